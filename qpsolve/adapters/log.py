"""A log of a few dozen lines at most for an LP or a QP, and of the node log's for a search."""

import math
from typing import TextIO

from qpsolve.dispatch.progress import Progress
from qpsolve.model.result import Result
from qpsolve.report.summary import summary_lines

SPACING = 1.5  # a line is due once the iterations have grown by this factor


class ShortLog:
    def __init__(self, file: TextIO) -> None:
        self.file = file
        self.lines = 0
        self.next_due = 0.0

    def add(self, progress: Progress) -> None:
        if progress.bound is not None:
            self.write_line(("Nodes", "Incumbent", "Bound"), progress, progress.bound)
        elif progress.number >= self.next_due:
            self.next_due = SPACING * progress.number + 1
            self.write_line(("Iterations", "Objective", "Infeasibility"), progress, progress.infeasibility)

    def write_line(self, headings: tuple[str, str, str], progress: Progress, last: float) -> None:
        if not self.lines:
            self.write(*headings)
        self.lines += 1
        figures = ("" if math.isnan(value) else f"{value + 0.0:.9g}" for value in (progress.objective, last))
        self.write(str(progress.number), *figures)

    def write(self, *cells: str) -> None:
        self.file.write("{:>10}{:>18}{:>18}".format(*cells).rstrip() + "\n")
        self.file.flush()

    def end(self, result: Result) -> None:
        self.file.write("\n" * bool(self.lines) + "".join(f"{line}\n" for line in summary_lines(result)))
        self.file.flush()
