"""What every layout provides. A layout makes lines; `printout` decides which are written, and where.

The lines of a table or a log come in blocks: one string holds many, with newlines between them.
"""

from collections.abc import Iterable

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.options.settings import Settings
from qpsolve.report.fields import Parameter
from qpsolve.runtime.events import DenseIterations, Event, SparseIterations, Stage

# The least Print Level at which each part appears. The final tables are also there below LOG_LEVEL.
LOG_LEVEL = 5
LOG_AND_TABLES_LEVEL = 10
DETAILS_LEVEL = 20  # in the monitoring file: the state of each iteration, or the statistics of the matrix
DIAGONALS_LEVEL = 30  # in the dense monitoring file: the diagonals of the triangular factors

Group = list[list[Parameter]]  # rows of the Parameters block that stand together


class Layout:
    counts_first = False  # the count of iterations comes before the tables, rather than last of all
    always_shows_rank = False  # of the objective's matrix, even without a log

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem = problem
        self.settings = settings
        self.sign = -1.0 if problem.maximize else 1.0  # backends minimize
        self.heading_due = True  # the next log line needs the heading above it

    def opening(self) -> Iterable[str]:
        """The Parameters block, and whatever else precedes the log."""
        raise NotImplementedError

    def event(self, event: Event) -> Iterable[str]:
        """What the log says of it, which may be nothing."""
        raise NotImplementedError

    def tables(self, result: Result) -> Iterable[str]:
        """The final states, values and multipliers."""
        raise NotImplementedError

    def headed(self, heading: str, lines: Iterable[str], gap: int = 2) -> list[str]:
        """Lines of the log, under their heading if they are the first for a while."""
        above = [""] * gap + [heading] if self.heading_due else []
        self.heading_due = False
        return [*above, *lines]

    def stage_lines(self, stage: Stage, width: int) -> list[str]:
        line = f" {'Node' if stage.counts_nodes else 'Itn'} {stage.iteration:{width}d} -- {stage.message}"
        return ["", line] if self.heading_due else [line]

    def shown_values(self, records: SparseIterations | DenseIterations) -> Floats:
        return np.where(records.is_objective, self.sign * records.value + 0.0, records.value)

    def start_label(self) -> str:
        return "WARM start" if self.settings.warm_start and self.settings.sizes.has_states else "COLD start"
