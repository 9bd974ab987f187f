"""E04NKF's monitoring file: long iteration lines, scales, and the row and column listings."""

from collections.abc import Iterable, Iterator

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.model.result import Result
from qpsolve.report import fields
from qpsolve.report.items import Items, items_with_objective, objective_place
from qpsolve.report.layout import DETAILS_LEVEL
from qpsolve.report.sparse import SparseLayout, width_of_names
from qpsolve.report.sparse_statistics import crash_lines, factorization_lines, matrix_lines, name_lines
from qpsolve.runtime.events import Crash, Event, Factorization, Scaling, SparseIterations, Stage
from qpsolve.text.columns import Exponential, Line, Names, Whole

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
        if isinstance(event, SparseIterations):
            return self.long_lines(event)
        if isinstance(event, Stage):
            return self.stage_lines(event, width=6)
        self.heading_due = True
        if isinstance(event, Factorization):
            return factorization_lines(event)
        if isinstance(event, Scaling):
            return self.scaling_lines(event)
        return crash_lines(event) if isinstance(event, Crash) else []

    def numbers_of(self, indices: Floats) -> Floats:
        """Columns count from 1, and rows from n + 1 with the objective among them. 0 is none."""
        place = objective_place(self.problem)
        return indices + 1 if place is None else indices + 1 + (indices >= self.problem.n + place)

    def long_lines(self, records: SparseIterations) -> list[str]:
        changes = records.entering, records.leaving_superbasic, records.leaving_basic
        dj = np.where(records.is_objective, self.sign, 1.0) * records.reduced_cost
        heading = LOG_HEADING
        line = Line(
            Whole(records.iteration, 7),
            Whole(records.segment, 3),
            Exponential(dj + 0.0, 9, 1),
            *(Whole(self.numbers_of(indices), 7) for indices in changes),
            Exponential(records.step, 9, 1),
            Exponential(records.pivot, 9, 1),
            Whole(records.ninf, 6),
            Exponential(self.shown_values(records), 16, 6),
            Whole(records.lower_entries, 8),
            Whole(records.upper_entries, 8),
            Whole(records.enlargements, 4),
        )
        if self.problem.kind == "QP":
            heading += " Norm rg  Ns Cond Hz"
            line = Line(
                line,
                Exponential(records.gradient_norm, 8, 1),
                Whole(records.superbasics, 4),
                Exponential(records.condition, 8, 1),
            )
        return self.headed(heading, line.blocks(len(records.iteration)), gap=1)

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
            numbers = self.numbers_of(np.arange(float(first), first + len(scales))) - first
            cells = [f" {number:8.0f} {scale:9.2E}" for number, scale in zip(numbers, scales, strict=True)]
            for k in range(0, len(cells), SCALES_PER_LINE):
                yield "".join(cells[k : k + SCALES_PER_LINE])

    def tables(self, result: Result) -> Iterator[str]:
        variables, rows = items_with_objective(result)
        n, m = len(variables.names), len(rows.names)
        width = width_of_names(variables, rows)
        if result.problem.kind == "FP":  # the manual shows no multipliers of the sum of infeasibilities
            variables = variables._replace(multipliers=np.zeros(n))
            rows = rows._replace(multipliers=np.zeros(m))
        if self.settings.print_level >= DETAILS_LEVEL:
            yield from name_lines(result)
        yield from ("", "", " Section 1 - Rows", "")
        yield listing_heading("Row", width, "Slack Activity", "Dual Activity", "i")
        slacks = np.where(np.isinf(rows.slacks), rows.values, rows.slacks)
        yield from listing_lines(rows, width, second=slacks, first_number=n + 1, first_count=1)
        yield from ("", "", " Section 2 - Columns", "")
        yield listing_heading("Column", width, "Obj Gradient", "Reduced Gradnt", "m+j")
        gradient = result.problem.gradient(result.x)
        yield from listing_lines(variables, width, second=gradient, first_number=1, first_count=m + 1)


def listing_heading(name: str, width: int, second: str, last: str, count: str) -> str:
    titles = "Activity", second, "Lower Bound", "Upper Bound", last
    return f"  Number {name:<{width}} State" + "".join(f"{title:>16}" for title in titles) + f"{count:>8}"


def listing_lines(
    items: Items, width: int, second: Floats, first_number: int, first_count: int
) -> Iterator[str]:
    """`second` is the figure after the activity. Each line starts with a number, and ends with a count."""
    places = np.arange(float(len(items.names)))
    return Line(
        Whole(first_number + places, 8),
        " ",
        Names(items.names, width),
        fields.key_and_state(items, "sparse"),
        fields.number_or_point(items.values, 16, 7),
        fields.number_or_point(second, 16, 7),
        fields.bound(items.lower, 16, 7),
        fields.bound(items.upper, 16, 7),
        fields.number_or_point(items.multipliers, 16, 7),
        Whole(first_count + places, 8),
    ).blocks(len(places))
