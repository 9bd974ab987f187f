"""Writing a problem in either format."""

import contextlib
import os
from typing import TextIO

from qpsolve.formats.lp.writer import Writer as LpWriter
from qpsolve.formats.mps.writer import Writer as MpsWriter
from qpsolve.model.problem import Problem, check_is_problem
from qpsolve.text.errors import InputError, quoted
from qpsolve.text.output import replacing
from qpsolve.text.source import PathLike

FORMATS = ("mps", "lp")


def write(problem: Problem, path: PathLike | TextIO, format: str | None = None) -> list[str]:
    """Write a problem to a path or an open file. Return a warning for each thing that the format cannot hold.

    `format` is "mps" or "lp". By default it is "lp" for a name that ends in .lp, and otherwise "mps".
    """
    check_is_problem(problem)
    if format is None:
        name = os.fspath(path) if isinstance(path, os.PathLike) else getattr(path, "name", path)
        format = "lp" if str(name).lower().endswith(".lp") else "mps"
    if str(format).lower() not in FORMATS:
        raise InputError(f"format cannot be {quoted(str(format))}; choose from {', '.join(FORMATS)}")
    if format.lower() == "lp":
        writer: LpWriter | MpsWriter = LpWriter(problem.with_hessian())
    else:
        writer = MpsWriter(problem.with_hessian())
    with replacing(path) if isinstance(path, str | os.PathLike) else contextlib.nullcontext(path) as file:
        file.writelines(writer.lines())
    if problem.factor is not None:
        writer.warnings.append("the least-squares data is multiplied out into a Hessian")
    if not problem.n:
        writer.warnings.append("the problem has no variables, so the file cannot be read back")
    return writer.warnings
