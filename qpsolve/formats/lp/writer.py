"""LP format, with every digit, in the forms that HiGHS, SCIP and GLPK all read where they know the model."""

import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from qpsolve.formats.common.spelling import (
    WRITTEN_INFINITY,
    filled_sections,
    kept_apart,
    losses,
    renamings,
    respelled,
    set_names,
)
from qpsolve.formats.lp.tokens import FIRST_OF_TWO_WORDS, INFINITIES, SECTIONS
from qpsolve.linalg.arrays import Ints
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.text.errors import counted, printable

FORBIDDEN = re.compile(r"[^A-Za-z0-9!\"#$%&()/,.;?@_`'{}|~]")
FORBIDDEN_START = re.compile(r"[0-9./;(]|$")
RESERVED = {*SECTIONS, *FIRST_OF_TWO_WORDS, *INFINITIES, "nan", "free"}
SQUARE_TO_ROUND = str.maketrans("[]", "()")
LONGEST_NAME = 255  # characters, in CPLEX and GLPK
LONGEST_STEM = 240  # of a name that is changed, which leaves room for a number that keeps it apart
SUFFIXES = {">=": "_lo", "<=": "_up"}  # of the two rows of a range
LINE_WIDTH = 100  # characters after which a line is broken


def safe_name(name: str) -> str:
    safe = FORBIDDEN.sub("_", name.translate(SQUARE_TO_ROUND) if "[" in name else name)
    if FORBIDDEN_START.match(safe) or safe.lower() in RESERVED:
        safe = "_" + safe
    return safe if safe == name and len(name) <= LONGEST_NAME else safe[:LONGEST_STEM]


def number(value: float) -> str:
    return repr(value + 0.0).removesuffix(".0")


def signed(value: float) -> str:
    return f"{'-' if value < 0 else '+'}{number(abs(value))}"


def wrapped(words: Iterable[str]) -> Iterator[str]:
    """Indented lines, since a word in the first column may be taken for a header."""
    line = ""
    for word in words:
        if line.strip() and len(line) + len(word) >= LINE_WIDTH:
            yield line + "\n"
            line = "  "
        line += " " + word
    if line:
        yield line + "\n"


def comparisons(lower: float, upper: float) -> list[tuple[str, float]]:
    """One for each row that is written. A free row has a lower side that every solver takes for none."""
    if lower == upper:
        return [("=", lower)]
    sides = [
        (sign, side) for sign, side, no in ((">=", lower, -math.inf), ("<=", upper, math.inf)) if side != no
    ]
    return sides or [(">=", lower)]


def bound_form(name: str, lower: float, upper: float) -> str | None:
    if lower == upper:
        return f"{name} = {number(lower)}"
    if upper != math.inf:
        return f"{number(lower)} <= {name} <= {number(upper)}"
    if lower == -math.inf:
        return f"{name} free"
    return f"{name} >= {number(lower)}" if lower else None


class Row(NamedTuple):
    """As it is written."""

    source: int  # the problem's row
    name: str
    condition: str  # such as `b = 1 ->`, or empty
    comparison: str
    side: float


class Writer:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.by_rows = sparse(problem.A).T
        self.columns = respelled(problem.variable_names, safe_name)
        names = respelled(problem.constraint_names, safe_name)
        self.rows = self.written_rows(names)
        self.objective = respelled(
            [*(row.name for row in self.rows), problem.origin.objective_name], safe_name
        )[-1]
        sides = zip(problem.row_lower.tolist(), problem.row_upper.tolist(), strict=True)
        ranges = sum(len(comparisons(*pair)) > 1 for pair in sides)
        repeated = len(problem.indicators) - len(set(problem.indicators[:, 0].tolist()))
        lost = {
            **renamings(problem, self.columns + names, "LP format"),
            f"{counted(ranges, 'range')} had to be split into two rows for LP format": ranges,
            "a row with several indicators is written once for each": repeated,
            **losses(problem, "LP format"),
            "the objective has a constant, which GLPK does not read in LP format": problem.constant,
        }
        self.warnings = [warning for warning, applies in lost.items() if applies]

    def written_rows(self, names: list[str]) -> list[Row]:
        """One for each side of a range and each indicator. A row that stays whole keeps its name."""
        problem = self.problem
        conditions = defaultdict(list)
        for i, j, value in problem.indicators.tolist():
            conditions[i].append(f" {self.columns[j]} = {value} ->")
        rows = []
        for i, pair in enumerate(zip(problem.row_lower.tolist(), problem.row_upper.tolist(), strict=True)):
            sides = comparisons(*pair)
            for condition, (comparison, side) in itertools.product(conditions.get(i, [""]), sides):
                name = names[i] if len(sides) == 1 else names[i][:LONGEST_STEM] + SUFFIXES[comparison]
                rows.append(Row(i, name, condition, comparison, side))
        distinct = kept_apart([row.name for row in rows], [row.name != names[row.source] for row in rows])
        return [row._replace(name=name) for row, name in zip(rows, distinct, strict=True)]

    def lines(self) -> Iterator[str]:
        problem = self.problem
        if problem.name:
            yield f"\\ Problem name: {printable(problem.name)[:LONGEST_NAME]}\n"
        yield "Maximize\n" if problem.maximize else "Minimize\n"
        yield from wrapped(self.objective_terms())
        yield "Subject To\n"
        yield from self.row_lines()
        is_binary = np.zeros(problem.n, bool)
        is_binary[problem.integers] = True
        is_binary[problem.semicontinuous] = False
        is_binary &= (problem.lower == 0) & (problem.upper == 1)
        yield from filled_sections(
            ("Bounds", self.bound_lines(np.flatnonzero(~is_binary))),
            ("Binaries", self.list_lines(np.flatnonzero(is_binary))),
            ("Generals", self.list_lines(problem.integers[~is_binary[problem.integers]])),
            ("Semi-Continuous", self.list_lines(problem.semicontinuous)),
            ("SOS", self.set_lines()),
        )
        yield "End\n"

    def objective_terms(self) -> Iterator[str]:
        problem = self.problem
        yield f"{self.objective}:"
        costs = problem.c.tolist()
        for j in self.objective_columns():
            yield f"{signed(costs[j])} {self.columns[j]}"
        if problem.hessian is not None and (H := sparse(problem.hessian)).nnz:
            yield "+ ["
            for j, i, value in zip(
                H.entry_columns().tolist(), H.indices.tolist(), H.data.tolist(), strict=True
            ):
                if i == j:
                    yield f"{signed(value)} {self.columns[j]}^2"  # SCIP takes no blanks here
                elif i > j:
                    yield f"{signed(2 * value)} {self.columns[j]} * {self.columns[i]}"
            yield "]/2"
        if problem.constant:
            yield signed(problem.constant)

    def objective_columns(self) -> Iterable[int]:
        """Readers number variables as they appear, so costs of zero are written if the order needs them."""
        problem = self.problem
        costly = np.flatnonzero(problem.c)
        if len(costly) and problem.hessian is None and not len(problem.indicators):
            appearances = np.r_[costly, self.by_rows.indices]
            latest = np.maximum.accumulate(np.r_[-1, appearances])
            if latest[-1] == problem.n - 1 and np.diff(latest).max() == 1:
                return costly.tolist()
        return range(problem.n)

    def row_lines(self) -> Iterator[str]:
        starts = self.by_rows.indptr.tolist()
        for row in self.rows:
            part = slice(starts[row.source], starts[row.source + 1])
            entries = zip(self.by_rows.indices[part].tolist(), self.by_rows.data[part].tolist(), strict=True)
            terms = [f"{signed(value)} {self.columns[j]}" for j, value in entries] or [
                (f"+0 {self.columns[0]}" if self.columns else "0")
            ]
            side = row.side if math.isfinite(row.side) else math.copysign(WRITTEN_INFINITY, row.side)
            yield from wrapped([f"{row.name}:{row.condition}", *terms, f"{row.comparison} {number(side)}"])

    def bound_lines(self, columns: Ints) -> Iterator[str]:
        lower, upper = self.problem.lower.tolist(), self.problem.upper.tolist()
        for j in columns.tolist():
            if form := bound_form(self.columns[j], lower[j], upper[j]):
                yield f" {form}\n"

    def list_lines(self, columns: Ints) -> Iterator[str]:
        return wrapped(self.columns[j] for j in sorted(columns.tolist()))

    def set_lines(self) -> Iterator[str]:
        names = respelled(set_names(self.problem), safe_name)
        for name, (kind, members, weights) in zip(names, self.problem.sos, strict=True):
            pairs = zip(members.tolist(), weights.tolist(), strict=True)
            yield from wrapped([f"{name}: S{kind}::", *(f"{self.columns[j]}:{number(w)}" for j, w in pairs)])
