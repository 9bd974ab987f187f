"""E04NKF's monitoring file: long iteration lines, statistics, and the row and column listings."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from qpsolve.activeset.events import Crash, Event, Factorization, Scaling, SparseIteration, Stage
from qpsolve.model.matrices import entries
from qpsolve.model.result import Result
from qpsolve.report import fields
from qpsolve.report.sparse import Item, SparseLayout, listed_items, objective_place
from qpsolve.text.errors import printable

LOG_HEADING = (
    "    Itn pp       dj     +S     -S    -BS     Step    Pivot  Ninf  Sinf/Objective       L       U Ncp"
)
STATUS_WORDS = {
    "optimal": "Optimal soln",
    "weak": "Weak soln",
    "feasible": "Feasble soln",
    "unbounded": "Unbounded",
    "infeasible": "Infeasible",
    "iteration_limit": "Excess itns",
}


def figures(*pairs: tuple[str, float | int | str]) -> str:
    """Labelled figures, in columns of 19."""
    texts = (f"{value:.1E}" if isinstance(value, float) else str(value) for _, value in pairs)
    return "".join(
        f"  {label} {text:>{16 - len(label)}}" for (label, _), text in zip(pairs, texts, strict=True)
    )[1:]


class SparseMonitor(SparseLayout):
    def opening(self) -> Iterator[str]:
        yield from super().opening()
        if self.settings.print_level >= 20:
            yield from self.matrix_statistics()

    def matrix_statistics(self) -> Iterator[str]:
        problem = self.problem
        objective = np.full(int(problem.has_linear_term), np.inf)  # it counts as a free row
        lower, upper = np.append(problem.all_lower, -objective), np.append(problem.all_upper, objective)
        finite, fixed = np.isfinite(lower).astype(int) + np.isfinite(upper), lower == upper
        kinds = finite == 1, finite == 0, fixed, (finite == 2) & ~fixed
        yield from ("", " Matrix statistics", " -----------------")
        yield " " * 8 + "".join(f"{title:>10}" for title in ("Total", "Normal", "Free", "Fixed", "Bounded"))
        for title, part, total in (
            ("Rows", slice(problem.n, None), len(lower) - problem.n),
            ("Columns", slice(problem.n), problem.n),
        ):
            yield f" {title:<7}{total:10d}" + "".join(f" {kind[part].sum():9d}" for kind in kinds)
        for title, values, places in (
            ("Matrix", entries(problem.A), problem.n * problem.m),
            ("Objective", problem.c, problem.n),
        ):
            sizes = np.abs(values[values != 0])
            yield ""
            yield f" {title} elements {len(sizes):d}    Density {100 * len(sizes) / max(places, 1):.3f}%"
            if len(sizes):
                yield f" Biggest {sizes.max():.4E}    Smallest {sizes.min():.4E}"

    def event(self, event: Event) -> Iterable[str]:
        if isinstance(event, SparseIteration):
            return self.long_line(event)
        if isinstance(event, Stage):
            return self.stage_lines(event, 6)
        self.heading_due = True
        if isinstance(event, Factorization):
            return factorization_lines(event)
        if isinstance(event, Scaling):
            return self.scaling_lines(event)
        return crash_lines(event) if isinstance(event, Crash) else []

    def number_of(self, k: float) -> int:
        """Columns count from 1, and rows from n + 1 with the objective among them. 0 is none."""
        place = objective_place(self.problem)
        return int(k) + 1 + (place is not None and k >= self.problem.n + place)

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
            cells = [
                f" {self.number_of(first + k) - first:8d} {scale:9.2E}" for k, scale in enumerate(scales)
            ]
            yield from ("".join(cells[k : k + 6]) for k in range(0, len(cells), 6))

    def tables(self, result: Result) -> Iterator[str]:
        variables, rows, width = listed_items(result)
        n, m = len(variables), len(rows)
        if self.settings.print_level >= 20:
            yield from name_lines(result)
        yield from ("", "", " Section 1 - Rows", "")
        yield listing_heading("Row", width, "Slack Activity", "Dual Activity", "i")
        for i, item in enumerate(rows, 1):
            slack = item.value if math.isinf(item.slack) else item.slack
            yield listing_line(n + i, item, width, slack, i)
        yield from ("", "", " Section 2 - Columns", "")
        yield listing_heading("Column", width, "Obj Gradient", "Reduced Gradnt", "m+j")
        for j, (item, gradient) in enumerate(
            zip(variables, result.problem.gradient(result.x), strict=True), 1
        ):
            yield listing_line(j, item, width, gradient, m + j)


def factorization_lines(event: Factorization) -> list[str]:
    f = event.figures
    rows, elements = f["rows"], max(f["entries"], 1)
    if event.demand < 0:  # the factorization of (B S)ᵀ that chooses a basis
        return [
            "",
            figures(("Factorize", "BS"), ("Iteration", event.iteration), ("Compressns", f["enlargements"])),
            figures(
                ("Merit", f"{f['merit']:.2f}"), ("lenL", f["lower_entries"]), ("lenU", f["upper_entries"])
            ),
            figures(("m", rows), ("Lmax", f["largest_multiplier"]), ("BSmax", f["largest_entry"])),
        ]
    return [
        "",
        figures(("Factorize", event.number), ("Demand", event.demand), ("Iteration", event.iteration)),
        figures(
            ("Nonlinear", event.nonlinear),
            ("Linear", rows - event.nonlinear - event.slacks),
            ("Slacks", event.slacks),
            ("Elems", f["entries"]),
            ("Density", f"{100 * f['entries'] / max(rows, 1) ** 2:.2f}"),
        ),
        figures(
            ("Compressns", f["enlargements"]),
            ("Merit", f"{f['merit']:.2f}"),
            ("lenL", f["lower_entries"]),
            ("lenU", f["upper_entries"]),
            ("Increase", f"{100 * (f['lower_entries'] + f['upper_entries'] - f['entries']) / elements:.2f}"),
        ),
        figures(
            ("m", rows),
            ("Ut", f["column_singletons"]),
            ("Lt", f["row_singletons"]),
            ("bp", rows - f["column_singletons"] - f["row_singletons"]),
            ("d1", f["columns_when_fairly_dense"]),
            ("d2", f["columns_when_dense"]),
        ),
        figures(
            ("Lmax", f["largest_multiplier"]),
            ("Bmax", f["largest_entry"]),
            ("Umax", f["largest_upper"]),
            ("Umin", f["smallest_pivot"]),
            ("Growth", f["largest_upper"] / (f["largest_entry"] or 1.0)),
        ),
    ]


def crash_lines(crash: Crash) -> list[str]:
    return [
        "",
        " Crash",
        " -----",
        figures(("Slacks", crash.slacks), ("Free cols", crash.free), ("Preferred", crash.preferred)),
        figures(
            ("Unit", crash.unit), ("Double", crash.double), ("Triangle", crash.triangle), ("Pad", crash.pad)
        ),
    ]


def name_lines(result: Result) -> Iterator[str]:
    problem = result.problem
    status = STATUS_WORDS.get(result.detail) or STATUS_WORDS.get(result.status, "Error condn")
    named = {
        "Name": problem.name,
        "Status": f"{status} {'(Max)' if problem.maximize else '(Min)'}",
        "Objective": problem.origin.objective_name if problem.has_linear_term else "",
        **dict(zip(("RHS", "Ranges", "Bounds"), problem.origin.set_names, strict=True)),
    }
    yield from ("", "")
    yield from (f" {label:<12}{printable(text)}" for label, text in named.items())


def listing_heading(name: str, width: int, second: str, last: str, count: str) -> str:
    titles = "Activity", second, "Lower Bound", "Upper Bound", last
    return f"  Number {name:<{width}} State" + "".join(f"{title:>16}" for title in titles) + f"{count:>8}"


def listing_line(number: int, item: Item, width: int, second: float, count: int) -> str:
    return (
        f" {number:7d} {item.name:<{width}} {item.key:1} {item.state:>3}"
        f"{fields.number_or_point(item.value, 16, 7)}{fields.number_or_point(second, 16, 7)}"
        f"{fields.bound(item.lower, 16, 7)}{fields.bound(item.upper, 16, 7)}"
        f"{fields.number_or_point(item.multiplier, 16, 7)} {count:7d}"
    )
