"""H02CEF's printout: E04NKF's, with a group of integer options and a log of nodes."""

import math
from collections.abc import Iterable

from qpsolve.model.result import relative_gap
from qpsolve.options.settings import Settings
from qpsolve.report.layout import Group
from qpsolve.report.sparse import SparseLayout
from qpsolve.report.sparse_monitor import SparseMonitor
from qpsolve.runtime.events import Event, NodeReport, SearchStatistics, Stage

HEADING = "      Nodes     Open Depth       Incumbent           Bound      Gap"


class IntegerLayout(SparseLayout):
    def parameter_groups(self) -> dict[str, Group]:
        s = self.settings
        groups = super().parameter_groups()

        def limit(name: str) -> float | str:
            return getattr(s, name) if s.is_chosen(getattr(Settings, name)) else "None"

        has_strategy = s.policy.plain_search or s.is_chosen(Settings.branching_strategy)
        strategy = s.branching_strategy if has_strategy else "Auto"
        integer: Group = [
            [("Integer variables", len(self.problem.integers)), ("Branching strategy", strategy)],
            [("Maximum depth", limit("maximum_depth")), ("Cutoff", limit("cutoff"))],
            [("Node limit", limit("node_limit")), ("Solution limit", limit("solution_limit"))],
            [("Relative gap", s.relative_gap), ("Random seed", s.random_seed)],
        ]
        if s.is_chosen(Settings.absolute_gap):  # only then, so that older references keep their lines
            integer.append([("Absolute gap", s.absolute_gap)])
        last = groups.pop("Miscellaneous.")
        return groups | {"Integer parameters.": integer, "Miscellaneous.": last}

    def event(self, event: Event) -> Iterable[str]:
        if isinstance(event, NodeReport):
            return self.headed(HEADING, [self.node_line(event)])
        if isinstance(event, Stage) and event.counts_nodes:
            return self.stage_lines(event, width=5)
        return []

    def node_line(self, node: NodeReport) -> str:
        def objective(value: float) -> str:
            return f"{self.sign * value + 0.0:15.6E}" if math.isfinite(value) else f"{'None':>15}"

        counts = f"{'*' if node.improved else ' '}{node.nodes:9d} {node.open_nodes:8d} {node.depth:5d}"
        line = f" {counts} {objective(node.incumbent)} {objective(node.bound)}"
        gap = relative_gap(node.incumbent, node.bound)
        return f"{line} {gap:8.1E}" if math.isfinite(gap) else line


class IntegerMonitor(IntegerLayout, SparseMonitor):
    """With --routine, each node's line follows the long lines of its iterations."""

    def event(self, event: Event) -> Iterable[str]:
        if isinstance(event, SearchStatistics):
            lines = (
                f" {part:28}{calls:12d}{work:16d}{successes:12d}"
                for part, calls, work, successes in event.parts
            )
            return ["", f" {'Part':28}{'Calls':>12}{'Work':>16}{'Successes':>12}", *lines]
        if isinstance(event, NodeReport) and self.settings.policy.logs_every_node:
            self.heading_due = True
            return ["", HEADING, self.node_line(event)]
        if isinstance(event, NodeReport) or (isinstance(event, Stage) and event.counts_nodes):
            return IntegerLayout.event(self, event)
        return SparseMonitor.event(self, event)
