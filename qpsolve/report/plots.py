"""Pictures, drawn by the optional matplotlib."""

import importlib.util
import io
import os
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.result import Result
from qpsolve.text.errors import InputError, printable
from qpsolve.text.output import check_writable, write_bytes

FORMATS = (".png", ".svg", ".pdf")
LONGEST_TITLE = 100  # characters that fit above a figure
MOST_MARKERS = 200  # from so many points on, markers would hide the line
# The side of a nonzero's square, in points: its share of the panel, but neither invisible nor huge
PANEL_SIDE = 200
SMALLEST_SQUARE = 0.6
LARGEST_SQUARE = 12


def check_plottable(path: str) -> None:
    if not path.lower().endswith(FORMATS):
        raise InputError(f"the name of a picture must end in one of {', '.join(FORMATS)}", path)
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError("--plot needs matplotlib; install qpsolve[plot]", path)
    check_writable(path)


def new_figure(title: str, panels: int) -> tuple[Any, Any]:
    from matplotlib.figure import Figure

    figure = Figure((7 if panels == 1 else 11, 4.5), layout="constrained")
    figure.suptitle(printable(title)[:LONGEST_TITLE], parse_math=False)
    return figure, figure.subplots(1, panels, squeeze=False)[0]


def save(figure: Any, path: str) -> None:
    picture = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a name in a script that the font lacks
        figure.savefig(picture, format=os.path.splitext(path)[1][1:].lower(), dpi=130)
    write_bytes(path, picture.getvalue())


def plot_course(result: Result, steps: Sequence[tuple[int, float, float, float | None]], path: str) -> None:
    """`steps` are the `Progress` reports of the solve."""
    searched = result.nodes is not None
    last = result.nodes or result.iterations, result.objective, np.nan, result.bound
    number, objective, infeasibility, bound = np.array([*steps, last], float).T
    has_phase_one = bool(np.isfinite(infeasibility).any())
    title = f"{result.problem.name or result.problem.kind}: {result.status.replace('_', ' ')}"
    figure, panels = new_figure(title, panels=2 if has_phase_one else 1)
    marker = "." if len(number) < MOST_MARKERS else None
    if has_phase_one:
        panels[0].plot(number, infeasibility, marker=marker, color="C3")
        panels[0].set_ylabel("Sum of infeasibilities")
    if searched:
        for values, label in (objective, "Incumbent"), (bound, "Bound"):
            panels[-1].step(number, values, where="post", marker=marker, label=label)
        panels[-1].legend()
    else:
        panels[-1].plot(number, objective, marker=marker)
    panels[-1].set_ylabel("Objective")
    for panel in panels:
        panel.set_xlabel("Nodes" if searched else "Iterations")
        panel.xaxis.get_major_locator().set_params(integer=True)
        panel.grid(alpha=0.3)
    save(figure, path)


def plot_pattern(problem: Problem, path: str) -> None:
    named = {"Constraints": problem.A, "Hessian": problem.hessian, "Least-squares data": problem.factor}
    matrices = {name: sparse(matrix) for name, matrix in named.items() if matrix is not None}
    figure, panels = new_figure(problem.name or problem.kind, len(matrices))
    for panel, (name, matrix) in zip(panels, matrices.items(), strict=True):
        size = float(np.clip(PANEL_SIDE / max(*matrix.shape, 1), SMALLEST_SQUARE, LARGEST_SQUARE))
        panel.plot(matrix.entry_columns() + 1, matrix.indices + 1, "s", ms=size, mew=0, rasterized=True)
        panel.set(xlim=(0.5, max(problem.n, 1) + 0.5), ylim=(max(matrix.rows, 1) + 0.5, 0.5))
        panel.set(title=f"{name}: {matrix.nnz:,} nonzeros", xlabel="Column", ylabel="Row")
        for axis in panel.xaxis, panel.yaxis:
            axis.get_major_locator().set_params(integer=True)
    save(figure, path)
