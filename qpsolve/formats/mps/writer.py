"""Free-format MPS, in only those forms on which all readers agree, with every digit."""

import contextlib
import math
import os
import re
from collections.abc import Iterator, Sequence
from typing import TextIO

import numpy as np

from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.text.errors import InputError, counted, printable
from qpsolve.text.output import replacing
from qpsolve.text.source import PathLike

UNSAFE = re.compile(r"\s|^[$*'\"]|^$")  # what a reader would split, or take for a comment or a marker
# Some readers take these for a section or a set, wherever they stand.
RESERVED = {
    "NAME",
    "OBJSENSE",
    "ROWS",
    "COLUMNS",
    "RHS",
    "RANGES",
    "BOUNDS",
    "BND",
    "QUADOBJ",
    "QSECTION",
    "ENDATA",
}


def write(problem: Problem, path: PathLike | TextIO) -> list[str]:
    """Write a problem as MPS. Return a warning for each thing that the format cannot hold."""
    writer = Writer(problem.with_hessian())
    with replacing(path) if isinstance(path, str | os.PathLike) else contextlib.nullcontext(path) as file:
        file.writelines(writer.lines())
    return writer.warnings + ["the least-squares data is multiplied out into a Hessian"] * (
        problem.factor is not None
    )


def safe_names(names: Sequence[str]) -> list[str]:
    """Names that need no change keep their spelling."""
    safe, taken = [], set()
    given, copies = set(names), 0
    for name in names:
        new = stem = UNSAFE.sub("_", printable(name)) + "_" * (name.upper() in RESERVED)
        while new in taken or (new != name and new in given):
            copies += 1
            new = f"{stem}_{copies}"
        safe.append(new)
        taken.add(new)
    return safe


def row_form(lower: float, upper: float) -> tuple[str, float, float]:
    """The type, right-hand side and range. Of G and L, the one from which a reader recovers both bounds."""
    if lower == upper:
        return "E", lower, 0.0
    if math.isinf(lower):
        return ("N", 0.0, 0.0) if math.isinf(upper) else ("L", upper, 0.0)
    width = 0.0 if math.isinf(upper) else upper - lower
    return ("G", lower, width) if abs(lower) <= abs(upper) else ("L", upper, width)


def bound_forms(lower: float, upper: float, integer: bool) -> Iterator[tuple[str, float | None]]:
    if lower == upper:
        yield "FX", lower
    elif math.isinf(lower) and math.isinf(upper):
        yield "FR", None
    else:
        if lower or integer or upper < 0:
            yield ("MI", None) if math.isinf(lower) else ("LO", lower)
        if integer or math.isfinite(upper):
            yield ("PL", None) if math.isinf(upper) else ("UP", upper)


class Writer:
    def __init__(self, problem: Problem) -> None:
        if (crossed := problem.row_lower > problem.row_upper).any():
            raise InputError(
                f"MPS cannot hold the crossed bounds of {problem.describe(problem.n + int(crossed.argmax()))}"
            )
        self.problem, self.integer = problem, np.isin(range(problem.n), problem.integers).tolist()
        self.columns = safe_names(problem.variable_names)
        *self.rows, self.objective = safe_names([*problem.constraint_names, problem.origin.objective_name])
        self.forms = list(map(row_form, problem.row_lower.tolist(), problem.row_upper.tolist()))
        self.has_objective = (
            problem.kind != "FP" or not problem.m or any(form[0] == "N" for form in self.forms)
        )
        renamed = sum(
            map(str.__ne__, self.columns + self.rows, problem.variable_names + problem.constraint_names)
        )
        lost = {
            f"{counted(renamed, 'name')} had to be changed for free-format MPS": renamed,
            "MPS cannot hold the branching order of the integers": (np.diff(problem.integers) < 0).any(),
            "MPS cannot hold the data file's start and options": problem.origin.routine,
        }
        self.warnings = [warning for warning, applies in lost.items() if applies]

    def lines(self) -> Iterator[str]:
        yield f"NAME {UNSAFE.sub('_', printable(self.problem.name or 'PROBLEM'))}\n"
        yield "OBJSENSE\n    MAX\n" * self.problem.maximize
        yield "ROWS\n" + f" N  {self.objective}\n" * self.has_objective
        yield from (f" {form[0]}  {name}\n" for form, name in zip(self.forms, self.rows, strict=True))
        yield "COLUMNS\n"
        yield from self.entry_lines()
        yield "RHS\n" + f"    RHS {self.objective} {-self.problem.constant!r}\n" * bool(
            self.problem.constant and self.has_objective
        )
        yield from self.row_values("RHS", 1)
        for title, lines in (
            ("RANGES", self.row_values("RANGES", 2)),
            ("BOUNDS", self.bound_lines()),
            ("QUADOBJ", self.hessian_lines()),
        ):
            if first := next(lines, None):
                yield f"{title}\n{first}"
                yield from lines
        yield "ENDATA\n"

    def entry_lines(self) -> Iterator[str]:
        A, marked = sparse(self.problem.A), False
        starts = A.indptr.tolist()
        for j, (name, cost) in enumerate(zip(self.columns, self.problem.c.tolist(), strict=True)):
            if self.integer[j] != marked:
                marked = self.integer[j]
                yield f"    MARKER 'MARKER' '{'INTORG' if marked else 'INTEND'}'\n"
            part = slice(starts[j], starts[j + 1])
            if cost or part.start == part.stop:  # an empty column must appear too
                yield f"    {name} {self.objective if self.has_objective else self.rows[0]} {cost!r}\n"
            for i, value in zip(A.indices[part].tolist(), A.data[part].tolist(), strict=True):
                yield f"    {name} {self.rows[i]} {value!r}\n"
        yield "    MARKER 'MARKER' 'INTEND'\n" * marked

    def row_values(self, label: str, place: int) -> Iterator[str]:
        return (
            f"    {label} {name} {form[place]!r}\n"
            for form, name in zip(self.forms, self.rows, strict=True)
            if form[place]
        )

    def bound_lines(self) -> Iterator[str]:
        for name, *bounds in zip(
            self.columns, self.problem.lower.tolist(), self.problem.upper.tolist(), self.integer, strict=True
        ):
            for kind, value in bound_forms(*bounds):
                yield f" {kind} BND {name}\n" if value is None else f" {kind} BND {name} {value!r}\n"

    def hessian_lines(self) -> Iterator[str]:
        if self.problem.hessian is not None:
            H = sparse(self.problem.hessian)
            for j, i, value in zip(
                H.entry_columns().tolist(), H.indices.tolist(), H.data.tolist(), strict=True
            ):
                if i >= j:
                    yield f"    {self.columns[j]} {self.columns[i]} {value!r}\n"
