"""What every layout provides. A layout makes lines; `printout` decides which are written, and where."""

from collections.abc import Iterable

from qpsolve.activeset.events import Event, Stage
from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.options.settings import Settings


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


def stage_line(stage: Stage, width: int) -> str:
    return f" Itn {stage.iteration:{width}d} -- {stage.message}"
