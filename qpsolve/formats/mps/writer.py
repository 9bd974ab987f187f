"""Free-format MPS, with every digit, and wherever there is one in the form on which all readers agree."""

import contextlib
import math
import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TextIO

import numpy as np

from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem, check_is_problem
from qpsolve.text.errors import InputError, counted, printable
from qpsolve.text.output import replacing
from qpsolve.text.source import PathLike

UNSAFE = re.compile(r"\s|^[$*'\"]|^$")  # what a reader would split, or take for a comment or a marker
# Some readers take these for a section or a set, wherever they stand.
RESERVED = set("NAME OBJSENSE ROWS COLUMNS RHS RANGES BOUNDS BND QUADOBJ QSECTION ENDATA".split())


def write(problem: Problem, path: PathLike | TextIO) -> list[str]:
    """Write a problem as MPS. Return a warning for each thing that the format cannot hold."""
    check_is_problem(problem)
    writer = Writer(problem.with_hessian())
    with replacing(path) if isinstance(path, str | os.PathLike) else contextlib.nullcontext(path) as file:
        file.writelines(writer.lines())
    if problem.factor is not None:
        writer.warnings.append("the least-squares data is multiplied out into a Hessian")
    return writer.warnings


def safe_names(names: Sequence[str]) -> list[str]:
    """Names that need no change keep their spelling."""
    safe = []
    taken = set()
    given = set(names)
    copies = 0
    for name in names:
        stem = UNSAFE.sub("_", printable(name)) + ("_" if name.upper() in RESERVED else "")
        new = stem
        while new in taken or (new != name and new in given):
            copies += 1
            new = f"{stem}_{copies}"
        safe.append(new)
        taken.add(new)
    return safe


class RowForm(NamedTuple):
    kind: str
    rhs: float = 0.0
    width: float = 0.0  # for RANGES; 0 is none


def row_form(lower: float, upper: float) -> RowForm:
    """Of G and L, the one from which a reader recovers both bounds."""
    if lower == upper:
        return RowForm("E", lower)
    if math.isinf(lower):
        return RowForm("N") if math.isinf(upper) else RowForm("L", upper)
    width = 0.0 if math.isinf(upper) else upper - lower
    return RowForm("G", lower, width) if abs(lower) <= abs(upper) else RowForm("L", upper, width)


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
            row = problem.describe(problem.n + int(crossed.argmax()))
            raise InputError(f"MPS cannot hold the crossed bounds of {row}")
        self.problem = problem
        self.integer = np.isin(range(problem.n), problem.integers).tolist()  # whether each column is
        self.columns = safe_names(problem.variable_names)
        *self.rows, self.objective = safe_names([*problem.constraint_names, problem.origin.objective_name])
        self.forms = list(map(row_form, problem.row_lower.tolist(), problem.row_upper.tolist()))
        has_free_row = any(form.kind == "N" for form in self.forms)  # which a reader would optimize
        self.has_objective = problem.kind != "FP" or not problem.m or has_free_row
        given = problem.variable_names + problem.constraint_names
        renamed = sum(old != new for old, new in zip(given, self.columns + self.rows, strict=True))
        lost = {
            f"{counted(renamed, 'name')} had to be changed for free-format MPS": renamed,
            "MPS cannot hold the branching order of the integers": (np.diff(problem.integers) < 0).any(),
            "MPS cannot hold the data file's start and options": problem.origin.routine,
            "the constant is the negated RHS of the objective row, on which readers differ": problem.constant,
        }
        self.warnings = [warning for warning, applies in lost.items() if applies]

    def lines(self) -> Iterator[str]:
        yield f"NAME {UNSAFE.sub('_', printable(self.problem.name or 'PROBLEM'))}\n"
        if self.problem.maximize:
            yield "OBJSENSE\n    MAX\n"
        yield "ROWS\n"
        if self.has_objective:
            yield f" N  {self.objective}\n"
        yield from (f" {form.kind}  {name}\n" for form, name in zip(self.forms, self.rows, strict=True))
        yield "COLUMNS\n"
        yield from self.entry_lines()
        yield "RHS\n"
        if self.problem.constant and self.has_objective:
            yield f"    RHS {self.objective} {-self.problem.constant!r}\n"
        yield from self.row_values("RHS", [form.rhs for form in self.forms])
        for title, lines in (
            ("RANGES", self.row_values("RANGES", [form.width for form in self.forms])),
            ("BOUNDS", self.bound_lines()),
            ("QUADOBJ", self.hessian_lines()),
        ):
            if first := next(lines, None):
                yield f"{title}\n{first}"
                yield from lines
        yield "ENDATA\n"

    def entry_lines(self) -> Iterator[str]:
        A = sparse(self.problem.A)
        marked = False  # between integer markers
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
        if marked:
            yield "    MARKER 'MARKER' 'INTEND'\n"

    def row_values(self, label: str, values: Sequence[float]) -> Iterator[str]:
        for name, value in zip(self.rows, values, strict=True):
            if value:
                yield f"    {label} {name} {value!r}\n"

    def bound_lines(self) -> Iterator[str]:
        lower, upper = self.problem.lower.tolist(), self.problem.upper.tolist()
        for name, *bounds in zip(self.columns, lower, upper, self.integer, strict=True):
            for kind, value in bound_forms(*bounds):
                yield f" {kind} BND {name}\n" if value is None else f" {kind} BND {name} {value!r}\n"

    def hessian_lines(self) -> Iterator[str]:
        if self.problem.hessian is not None:
            H = sparse(self.problem.hessian)
            columns, rows = H.entry_columns().tolist(), H.indices.tolist()
            for j, i, value in zip(columns, rows, H.data.tolist(), strict=True):
                if i >= j:
                    yield f"    {self.columns[j]} {self.columns[i]} {value!r}\n"
