"""A few lines in place of the printout."""

import math
from collections.abc import Iterator

import numpy as np

from qpsolve.model.matrices import entries
from qpsolve.model.pieces import disjunction_counts
from qpsolve.model.result import Result
from qpsolve.report.outcome import kind_of
from qpsolve.text.errors import counted, printable

LABEL_WIDTH = 12


def summary_lines(result: Result, read_seconds: float | None = None) -> Iterator[str]:
    """With integers the gap is that to the bound, and otherwise the final check's."""
    gap = result.residuals.gap if result.nodes is None and result.success else result.gap
    reading = "" if read_seconds is None else f", after {read_seconds:.3f} to read"
    figures = {
        "Problem": f"{printable(result.problem.name)} ({kind_of(result)})".lstrip(),
        "Size": sizes(result),
        "Method": result.method,
        "Status": result.status,
        "Objective": figure(result.objective, ".12g"),
        "Gap": figure(gap, ".2g"),
        "Iterations": result.iterations,
        "Nodes": result.nodes,
        "Seconds": f"{result.seconds:.3f}{reading}",
    }
    return (f"{label:<{LABEL_WIDTH}}{text}" for label, text in figures.items() if text is not None)


def sizes(result: Result) -> str:
    problem = result.problem
    variables = counted(problem.n, "variable")
    if len(problem.integers):
        variables += f" ({len(problem.integers)} integer)"
    nonzeros = int(np.count_nonzero(entries(problem.A)))
    others = "".join(f", {counted(count, kind[:-1])}" for kind, count in disjunction_counts(problem).items())
    return f"{variables}, {counted(problem.m, 'constraint')}, {counted(nonzeros, 'nonzero')}{others}"


def figure(value: float | None, form: str) -> str:
    return format(value + 0.0, form) if value is not None and math.isfinite(value) else "none"
