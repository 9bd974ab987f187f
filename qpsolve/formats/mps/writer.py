"""Free-format MPS, with every digit, and wherever there is one in the form on which all readers agree."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from qpsolve.formats.common.spelling import (
    WRITTEN_INFINITY,
    filled_sections,
    losses,
    renamings,
    respelled,
    set_names,
)
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.text.errors import InputError, printable

UNSAFE = re.compile(r"\s|^[$*'\"]|^$")  # what a reader would split, or take for a comment or a marker
# Some readers take these for a section or a set, wherever they stand.
RESERVED = set("NAME OBJSENSE ROWS COLUMNS RHS RANGES BOUNDS BND QUADOBJ QSECTION ENDATA".split())


def safe_name(name: str) -> str:
    return UNSAFE.sub("_", printable(name)) + ("_" if name.upper() in RESERVED else "")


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


def bound_forms(
    lower: float, upper: float, integer: bool, semicontinuous: bool
) -> Iterator[tuple[str, float | None]]:
    if semicontinuous:
        yield ("MI", None) if math.isinf(lower) else ("LO", lower)
        yield "SI" if integer else "SC", min(upper, WRITTEN_INFINITY)
    elif lower == upper:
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
        self.columns = respelled(problem.variable_names, safe_name)
        *self.rows, self.objective = respelled(
            [*problem.constraint_names, problem.origin.objective_name], safe_name
        )
        self.forms = list(map(row_form, problem.row_lower.tolist(), problem.row_upper.tolist()))
        has_free_row = any(form.kind == "N" for form in self.forms)  # which a reader would optimize
        self.has_objective = problem.kind != "FP" or not problem.m or has_free_row
        lost = {
            **renamings(problem, self.columns + self.rows, "free-format MPS"),
            **losses(problem, "MPS"),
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
        yield from filled_sections(
            ("RANGES", self.row_values("RANGES", [form.width for form in self.forms])),
            ("BOUNDS", self.bound_lines()),
            ("SOS", self.set_lines()),
            ("QUADOBJ", self.hessian_lines()),
            ("INDICATORS", self.indicator_lines()),
        )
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
        semicontinuous = np.isin(range(self.problem.n), self.problem.semicontinuous).tolist()
        switches = {self.columns[j] for j in self.problem.indicators[:, 1].tolist()}
        for name, *bounds in zip(self.columns, lower, upper, self.integer, semicontinuous, strict=True):
            if name in switches:  # SCIP takes no other for the binary of an indicator
                yield f" BV BND {name}\n"
                if bounds == [0, 1, True, False]:
                    continue
            for kind, value in bound_forms(*bounds):
                yield f" {kind} BND {name}\n" if value is None else f" {kind} BND {name} {value!r}\n"

    def set_lines(self) -> Iterator[str]:
        names = respelled(set_names(self.problem), safe_name)
        for name, (kind, members, weights) in zip(names, self.problem.sos, strict=True):
            yield f" S{kind} {name}\n"
            for j, weight in zip(members.tolist(), weights.tolist(), strict=True):
                yield f"    {self.columns[j]} {weight!r}\n"

    def indicator_lines(self) -> Iterator[str]:
        for i, j, value in self.problem.indicators.tolist():
            yield f" IF {self.rows[i]} {self.columns[j]} {value}\n"

    def hessian_lines(self) -> Iterator[str]:
        if self.problem.hessian is not None:
            H = sparse(self.problem.hessian)
            columns, rows = H.entry_columns().tolist(), H.indices.tolist()
            for j, i, value in zip(columns, rows, H.data.tolist(), strict=True):
                if i >= j:
                    yield f"    {self.columns[j]} {self.columns[i]} {value!r}\n"
