"""What every layout provides. A layout makes lines; `printout` decides which are written, and where."""

from collections.abc import Iterable

from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.options.settings import Settings
from qpsolve.runtime.events import DenseIteration, Event, SparseIteration, Stage


class Layout:
    def __init__(self, problem: Problem, settings: Settings) -> None:
        self.problem, self.settings = problem, settings
        self.sign = -1.0 if problem.maximize else 1.0  # backends minimize
        self.heading_due = True

    def opening(self) -> Iterable[str]:
        raise NotImplementedError

    def event(self, event: Event) -> Iterable[str]:
        raise NotImplementedError

    def tables(self, result: Result) -> Iterable[str]:
        raise NotImplementedError

    def headed(self, heading: str, line: str, gap: int = 2) -> list[str]:
        """A log line, under its heading if it is the first for a while."""
        lines = [*[""] * gap, heading, line] if self.heading_due else [line]
        self.heading_due = False
        return lines

    def stage_lines(self, stage: Stage, width: int) -> list[str]:
        line = f" {'Node' if stage.counts_nodes else 'Itn'} {stage.iteration:{width}d} -- {stage.message}"
        return ["", line] if self.heading_due else [line]

    def shown_value(self, record: SparseIteration | DenseIteration) -> float:
        return self.sign * record.value + 0.0 if record.is_objective else record.value

    def start_label(self) -> str:
        return "WARM start" if self.settings.warm_start and self.settings.sizes.has_states else "COLD start"
