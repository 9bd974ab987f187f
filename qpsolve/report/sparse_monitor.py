"""E04NKF's monitoring file: long iteration lines, scales, and the row and column listings."""

import math
from collections.abc import Iterable, Iterator

from qpsolve.model.result import Result
from qpsolve.report import fields
from qpsolve.report.items import Item, items_with_objective, objective_place
from qpsolve.report.layout import DETAILS_LEVEL
from qpsolve.report.sparse import SparseLayout, width_of_names
from qpsolve.report.sparse_statistics import crash_lines, factorization_lines, matrix_lines, name_lines
from qpsolve.runtime.events import Crash, Event, Factorization, Scaling, SparseIteration, Stage

LOG_HEADING = (
    "    Itn pp       dj     +S     -S    -BS     Step    Pivot  Ninf  Sinf/Objective       L       U Ncp"
)
SCALES_PER_LINE = 6


class SparseMonitor(SparseLayout):
    def opening(self) -> Iterator[str]:
        yield from super().opening()
        if self.settings.print_level >= DETAILS_LEVEL:
            yield from matrix_lines(self.problem)

    def event(self, event: Event) -> Iterable[str]:
        if isinstance(event, SparseIteration):
            return self.long_line(event)
        if isinstance(event, Stage):
            return self.stage_lines(event, width=6)
        self.heading_due = True
        if isinstance(event, Factorization):
            return factorization_lines(event)
        if isinstance(event, Scaling):
            return self.scaling_lines(event)
        return crash_lines(event) if isinstance(event, Crash) else []

    def number_of(self, k: float) -> int:
        """Columns count from 1, and rows from n + 1 with the objective among them. 0 is none."""
        place = objective_place(self.problem)
        follows_objective = place is not None and k >= self.problem.n + place
        return int(k) + (2 if follows_objective else 1)

    def long_line(self, record: SparseIteration) -> list[str]:
        changes = record.entering, record.leaving_superbasic, record.leaving_basic
        dj = self.sign * record.reduced_cost if record.is_objective else record.reduced_cost
        heading = LOG_HEADING
        line = (
            f" {record.iteration:6.0f} {record.segment:2.0f} {dj + 0.0:8.1E}"
            + "".join(f" {self.number_of(k):6d}" for k in changes)
            + f" {record.step:8.1E} {record.pivot:8.1E} {record.ninf:5.0f} {self.shown_value(record):15.6E}"
            + f" {record.lower_entries:7.0f} {record.upper_entries:7.0f} {record.enlargements:3.0f}"
        )
        if self.problem.kind == "QP":
            heading += " Norm rg  Ns Cond Hz"
            line += f" {record.gradient_norm:7.1E} {record.superbasics:3.0f} {record.condition:7.1E}"
        return self.headed(heading, line, gap=1)

    def scaling_lines(self, scaling: Scaling) -> Iterator[str]:
        yield from ("", " Scaling", " -------", " Pass     Min elem     Max elem  Max col ratio")
        for number, (smallest, largest, ratio) in enumerate(scaling.passes, 1):
            yield f" {number:4d} {min(smallest, largest):12.2E} {largest:12.2E} {ratio:14.2E}"
        n = len(scaling.scales) - scaling.rows
        for title, scales, first in (
            ("Row", scaling.scales[n:], self.problem.n),
            ("Column", scaling.scales[:n], 0),
        ):
            if len(scales):
                yield from ("", f" {title} scales, from {scales.min():.2E} to {scales.max():.2E}")
            numbers = (self.number_of(first + k) - first for k in range(len(scales)))
            cells = [f" {number:8d} {scale:9.2E}" for number, scale in zip(numbers, scales, strict=True)]
            for k in range(0, len(cells), SCALES_PER_LINE):
                yield "".join(cells[k : k + SCALES_PER_LINE])

    def tables(self, result: Result) -> Iterator[str]:
        variables, rows = items_with_objective(result)
        n, m = len(variables), len(rows)
        width = width_of_names(variables, rows)
        if result.problem.kind == "FP":  # the manual shows no multipliers of the sum of infeasibilities
            variables, rows = ([item._replace(multiplier=0.0) for item in part] for part in (variables, rows))
        if self.settings.print_level >= DETAILS_LEVEL:
            yield from name_lines(result)
        yield from ("", "", " Section 1 - Rows", "")
        yield listing_heading("Row", width, "Slack Activity", "Dual Activity", "i")
        for i, item in enumerate(rows, 1):
            slack = item.value if math.isinf(item.slack) else item.slack
            yield listing_line(n + i, item, width, second=slack, count=i)
        yield from ("", "", " Section 2 - Columns", "")
        yield listing_heading("Column", width, "Obj Gradient", "Reduced Gradnt", "m+j")
        gradient = result.problem.gradient(result.x)
        for j, item in enumerate(variables, 1):
            yield listing_line(j, item, width, second=gradient[j - 1], count=m + j)


def listing_heading(name: str, width: int, second: str, last: str, count: str) -> str:
    titles = "Activity", second, "Lower Bound", "Upper Bound", last
    return f"  Number {name:<{width}} State" + "".join(f"{title:>16}" for title in titles) + f"{count:>8}"


def listing_line(number: int, item: Item, width: int, second: float, count: int) -> str:
    """`second` is the figure after the activity, and `count` the number that ends the line."""
    return (
        f" {number:7d} {item.name:<{width}} {item.key:1} {item.state:>3}"
        f"{fields.number_or_point(item.value, 16, 7)}{fields.number_or_point(second, 16, 7)}"
        f"{fields.bound(item.lower, 16, 7)}{fields.bound(item.upper, 16, 7)}"
        f"{fields.number_or_point(item.multiplier, 16, 7)} {count:7d}"
    )
