"""What Print Level 20 adds to E04NKF's monitoring file: the matrix, each factorization, and the crash."""

from collections.abc import Iterator

import numpy as np

from qpsolve.model.matrices import entries
from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.runtime.events import Crash, Factorization
from qpsolve.text.errors import printable

STATUS_WORDS = {
    "optimal": "Optimal soln",
    "weak": "Weak soln",
    "feasible": "Feasble soln",
    "unbounded": "Unbounded",
    "infeasible": "Infeasible",
    "iteration_limit": "Excess itns",
}
BASIS_LINES = (
    ("Factorize", "Demand", "Iteration"),
    ("Nonlinear", "Linear", "Slacks", "Elems", "Density"),
    ("Compressns", "Merit", "lenL", "lenU", "Increase"),
    ("m", "Ut", "Lt", "bp", "d1", "d2"),
    ("Lmax", "Bmax", "Umax", "Umin", "Growth"),
)
REPAIR_LINES = (("Factorize", "Iteration"), *BASIS_LINES[2:4], ("Lmax", "BSmax"))  # for (B S)ᵀ


def labelled(label: str, value: float | int | str) -> str:
    """A column of 19."""
    text = f"{value:.1E}" if isinstance(value, float) else str(value)
    return f"  {label} {text:>{16 - len(label)}}"


def figure_lines(figures: dict[str, float | int | str], lines: tuple[tuple[str, ...], ...]) -> list[str]:
    return ["".join(labelled(label, figures[label]) for label in labels)[1:] for labels in lines]


def matrix_lines(problem: Problem) -> Iterator[str]:
    objective = np.full(int(problem.has_linear_term), np.inf)  # it counts as a free row
    lower, upper = np.append(problem.all_lower, -objective), np.append(problem.all_upper, objective)
    has_lower, has_upper = np.isfinite(lower), np.isfinite(upper)
    fixed = lower == upper
    kinds = {
        "Normal": has_lower != has_upper,
        "Free": ~has_lower & ~has_upper,
        "Fixed": fixed,
        "Bounded": has_lower & has_upper & ~fixed,
    }
    yield from ("", " Matrix statistics", " -----------------")
    yield " " * 8 + "".join(f"{title:>10}" for title in ("Total", *kinds))
    for title, part in ("Rows", slice(problem.n, None)), ("Columns", slice(problem.n)):
        counts = "".join(f" {kind[part].sum():9d}" for kind in kinds.values())
        yield f" {title:<7}{len(lower[part]):10d}{counts}"
    for title, values, places in (
        ("Matrix", entries(problem.A), problem.n * problem.m),
        ("Objective", problem.c, problem.n),
    ):
        sizes = np.abs(values[values != 0])
        yield ""
        yield f" {title} elements {len(sizes):d}    Density {100 * len(sizes) / max(places, 1):.3f}%"
        if len(sizes):
            yield f" Biggest {sizes.max():.4E}    Smallest {sizes.min():.4E}"


def factorization_lines(event: Factorization) -> list[str]:
    lu = event.figures
    is_repair = event.reason < 0
    rows = lu["rows"]
    elements = lu["entries"]
    fill = lu["lower_entries"] + lu["upper_entries"] - elements
    figures = {
        "Factorize": "BS" if is_repair else event.number,
        "Demand": event.reason,
        "Iteration": event.iteration,
        "Nonlinear": event.nonlinear,
        "Linear": rows - event.nonlinear - event.slacks,
        "Slacks": event.slacks,
        "Elems": elements,
        "Density": f"{100 * elements / max(rows, 1) ** 2:.2f}",
        "Compressns": lu["enlargements"],
        "Merit": f"{lu['merit']:.2f}",
        "lenL": lu["lower_entries"],
        "lenU": lu["upper_entries"],
        "Increase": f"{100 * fill / max(elements, 1):.2f}",
        "m": rows,
        "Ut": lu["column_singletons"],
        "Lt": lu["row_singletons"],
        "bp": rows - lu["column_singletons"] - lu["row_singletons"],
        "d1": lu["columns_when_fairly_dense"],
        "d2": lu["columns_when_dense"],
        "Lmax": lu["largest_multiplier"],
        "Bmax": lu["largest_entry"],
        "BSmax": lu["largest_entry"],
        "Umax": lu["largest_upper"],
        "Umin": lu["smallest_pivot"],
        "Growth": lu["largest_upper"] / (lu["largest_entry"] or 1.0),
    }
    return ["", *figure_lines(figures, REPAIR_LINES if is_repair else BASIS_LINES)]


def crash_lines(crash: Crash) -> list[str]:
    lines = ("Slacks", "Free cols", "Preferred"), ("Unit", "Double", "Triangle", "Pad")
    return ["", " Crash", " -----", *figure_lines(dict(zip(lines[0] + lines[1], crash, strict=True)), lines)]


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
