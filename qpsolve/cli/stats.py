"""`qpsolve stats`"""

from collections.abc import Iterator
from typing import Any

import click
import numpy as np

from qpsolve.cli.command import Command
from qpsolve.cli.flags import FILE, check_has_problem, reading_flags
from qpsolve.cli.paths import check_paths
from qpsolve.cli.request import planned
from qpsolve.cli.tables import show_table
from qpsolve.dispatch.plan import Convexity, Plan, convexity_where_feasible
from qpsolve.linalg.arrays import Floats
from qpsolve.model.matrices import entries
from qpsolve.model.problem import Problem


@click.command("stats", Command, short_help="Show a problem's sizes, ranges and convexity.")
@click.argument("file", type=FILE, required=False)
@click.option("--plot", type=FILE, metavar="FILE", help="Draw the sparsity pattern as .png, .svg or .pdf.")
@reading_flags
def command(file: str | None, plot: str | None, **reading: Any) -> None:
    """Describe the problem in FILE, and name the backend that it would get."""
    check_has_problem(file, reading["observations"])
    check_paths({"file": file, "plot": plot, **reading})
    plan = planned(file, reading)
    if plot is not None:
        from qpsolve.report.plots import plot_pattern

        plot_pattern(plan.problem, plot)
    show_table(("", ""), list(facts(plan)))


def facts(plan: Plan) -> Iterator[tuple[str, str]]:
    problem = plan.problem
    integers = problem.integers
    yield "Name", problem.name
    kind = f"integer {problem.kind}" if problem.is_discrete else problem.kind
    yield "Type", f"{kind}, {'maximize' if problem.maximize else 'minimize'}"
    yield "Variables", by_bounds(problem.lower, problem.upper, "fixed")
    if len(integers):
        binary = (problem.lower[integers] == 0) & (problem.upper[integers] == 1)
        yield "Integers", f"{len(integers)} ({binary.sum()} binary)"
    if len(problem.semicontinuous):
        semi_integers = np.isin(problem.semicontinuous, integers).sum()
        yield "Semi-continuous", f"{len(problem.semicontinuous)} ({semi_integers} integer)"
    if problem.sos:
        kinds = np.bincount([one.kind for one in problem.sos], minlength=3)
        longest = max(len(one.indices) for one in problem.sos)
        yield (
            "Ordered sets",
            f"{len(problem.sos)} ({kinds[1]} SOS1, {kinds[2]} SOS2), the longest of {longest}",
        )
    if len(problem.indicators):
        yield "Indicators", str(len(problem.indicators))
    yield "Constraints", by_bounds(problem.row_lower, problem.row_upper, "equal")
    for name, matrix in ("Matrix", problem.A), ("Hessian", problem.hessian), ("Data", problem.factor):
        if matrix is not None:
            density = np.count_nonzero(entries(matrix)) / max(matrix.shape[0] * matrix.shape[1], 1)
            yield name, f"{magnitudes(entries(matrix))}; density {100 * density:.3g}%"
    yield "Costs", magnitudes(problem.c)
    yield "Bounds", magnitudes(np.concatenate((problem.lower, problem.upper)))
    yield "Row bounds", magnitudes(np.concatenate((problem.row_lower, problem.row_upper)))
    yield "Convex", convexity(problem)
    yield "Backend", f"{plan.settings.routine.backend}, in the layout of {plan.settings.routine.name.upper()}"


def convexity(problem: Problem) -> str:
    if Convexity(problem)():
        return "yes"
    return "only within the constraints" if convexity_where_feasible(problem) else "no"


def by_bounds(lower: Floats, upper: Floats, equal: str) -> str:
    """The count, and how it divides. `equal` is the word for those whose two bounds are the same."""
    # An index into the four words: the number of finite bounds, and one more if they are equal
    sides = np.isfinite(lower).astype(int) + np.isfinite(upper) + (lower == upper)
    counts = zip(np.bincount(sides, minlength=4), ("free", "one-sided", "two-sided", equal), strict=True)
    kinds = ", ".join(f"{count} {kind}" for count, kind in counts if count)
    return f"{len(lower)} ({kinds})" if kinds else "0"


def magnitudes(values: Floats) -> str:
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return f"{sizes.size} nonzero, from {sizes.min():.3g} to {sizes.max():.3g}" if sizes.size else "0 nonzero"
