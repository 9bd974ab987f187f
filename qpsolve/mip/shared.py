"""What all the solves of one search share: the incumbent, the counts, the limits and the node log."""

import math
from dataclasses import dataclass, field

from qpsolve.linalg.chance import Chance
from qpsolve.mip.incumbent import Incumbent
from qpsolve.mip.monitor import Monitor
from qpsolve.mip.parameters import FIRST_LOG_INTERVAL, LONGEST_LOG_INTERVAL
from qpsolve.mip.statistics import Statistics
from qpsolve.model.result import relative_gap
from qpsolve.options.settings import Settings
from qpsolve.runtime.control import Control
from qpsolve.runtime.events import NodeReport, Stage
from qpsolve.runtime.stops import GO_ON, HALTED, OPTIMAL, SOLUTION_LIMIT, STEP_TOO_LARGE


@dataclass
class SharedState:
    settings: Settings
    control: Control
    incumbent: Incumbent
    monitor: Monitor | None = None
    sign: float = 1.0  # -1 if the user maximizes
    nodes: int = 0
    open_nodes: int = 0
    depth: int = 0
    iterations: int = 0
    bound: float = -math.inf
    halted: bool = False
    exceeded_step: bool = False  # the check of a point went further than the user allows
    was_refused: bool = False  # a point was passed over because the search had to stop
    follows_rays: bool = False  # the problem has disjunctions, which a ray of its relaxation may break
    logged_node: int = -1
    work_since_line: float = 0.0
    interval: float = FIRST_LOG_INTERVAL
    statistics: Statistics = field(default_factory=Statistics)

    def __post_init__(self) -> None:
        self.chance = Chance(self.settings.random_seed)

    def reason_to_stop(self) -> int:
        if relative_gap(self.incumbent.value, self.bound) <= self.settings.relative_gap:
            return OPTIMAL
        if self.incumbent.value - self.bound <= self.settings.absolute_gap:
            return OPTIMAL
        if self.incumbent.found >= self.settings.solution_limit:
            return SOLUTION_LIMIT
        if self.exceeded_step:
            return STEP_TOO_LARGE
        return HALTED if self.halted else self.control.reason_to_stop() or GO_ON

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, min(bound, self.incumbent.target))

    def announce(self, message: str) -> None:
        if self.control.listener is not None:
            self.control.listener([Stage(self.nodes, message, counts_nodes=True)])

    def log(self, improved: bool = False) -> None:
        self.work_since_line, self.logged_node = 0.0, self.nodes
        if self.control.listener is not None:
            value = self.incumbent.value
            report = NodeReport(
                self.nodes, self.open_nodes, self.depth, value, min(self.bound, value), improved
            )
            self.control.listener([report])

    def log_node(self) -> None:
        """H02CEF logs every node, once."""
        if self.logged_node != self.nodes:
            self.log()

    def count_work(self, work: float) -> None:
        self.work_since_line += work
        if self.work_since_line >= self.interval:
            self.interval = min(1.5 * self.interval, LONGEST_LOG_INTERVAL)
            self.log()
