"""From the records of a file in LP format to a `Problem`."""

import numpy as np

from qpsolve.formats.common.discrete import with_discrete_parts
from qpsolve.formats.common.spelling import WRITTEN_INFINITY, with_defaults
from qpsolve.formats.common.table import Table, Warnings, repeats
from qpsolve.formats.lp.declarations import DeclarationReader
from qpsolve.formats.lp.rows import RowReader
from qpsolve.formats.lp.slips import doubtful_name
from qpsolve.linalg.arrays import Floats, Mask
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.problem import Origin, Problem
from qpsolve.text.errors import InputError, quoted


class Assembly:
    def __init__(
        self, columns: list[str], rows: RowReader, declarations: DeclarationReader, warnings: Warnings
    ) -> None:
        self.columns = columns
        self.rows = rows
        self.declarations = declarations
        self.warnings = warnings
        self.n = len(columns)
        self.row_names = with_defaults(rows.names, "r")

    def problem(self, maximize: bool, name: str) -> Problem:
        rows = self.rows
        costs = rows.costs.table()
        entries = rows.coefficients.table()
        has_objective = costs.size or rows.products.count or rows.objective_constant
        lower, upper = self.column_bounds()
        row_lower, row_upper = rows.lower.table().value, rows.upper.table().value
        try:
            problem = Problem(
                np.bincount(costs.target, costs.value, self.n) if has_objective else None,
                SparseMatrix.from_entries((len(rows.names), self.n), *entries[:3]),
                lower=lower,
                upper=upper,
                row_lower=np.where(row_lower == -WRITTEN_INFINITY, -np.inf, row_lower),
                row_upper=np.where(row_upper == WRITTEN_INFINITY, np.inf, row_upper),
                hessian=self.hessian(),
                integers=self.listed("general") | self.listed("binary"),
                constant=rows.objective_constant,
                maximize=maximize,
                name=name,
            )
        except InputError as error:  # repeated terms have overflowed
            raise InputError(error.cause, self.warnings.file) from None
        sets = self.declarations.sets
        problem = with_discrete_parts(
            problem,
            self.listed("semi-continuous"),
            sets,
            rows.indicators.table(),
            self.columns,
            self.warnings,
        )
        self.warn_of_rows()
        self.warn_of_names()
        problem.origin = Origin(
            file=self.warnings.file,
            warnings=tuple(self.warnings.messages),
            objective_name=rows.objective_name or "obj",
            objective_row=0 if has_objective else None,
            sos_names=sets.names_of_all(),
        )
        return problem.named(self.columns, self.row_names)

    def columns_in(self, table: Table) -> Mask:
        columns = np.zeros(self.n, bool)
        columns[table.target] = True
        return columns

    def listed(self, section: str) -> Mask:
        return self.columns_in(self.declarations.lists[section].table())

    def column_bounds(self) -> tuple[Floats, Floats]:
        lowers, uppers = self.declarations.lower.table(), self.declarations.upper.table()
        lower, upper = self.bounds_on("lower", lowers, 0.0), self.bounds_on("upper", uppers, np.inf)
        message = "{} is Free just after its upper bound, which is kept as Cbc means it; others drop it"
        self.warnings.about(self.declarations.free_below.table(), self.columns, message)
        if uppers.size and upper.min() < 0:
            crossed = uppers.where((upper[uppers.target] < 0) & ~self.columns_in(lowers)[uppers.target])
            message = "{} has a negative upper bound, but its lower bound stays 0 unless -inf is given"
            self.warnings.about(crossed, self.columns, message)
        if (binaries := self.declarations.lists["binary"].table()).size:
            j = binaries.target
            is_wider = (lower[j] < 0) | ((upper[j] > 1) & self.columns_in(uppers)[j])
            message = "the binary {} has bounds beyond 0 and 1, which some solvers keep; here it is 0 or 1"
            self.warnings.about(binaries.where(is_wider), self.columns, message)
            lower[j], upper[j] = np.maximum(lower[j], 0.0), np.minimum(upper[j], 1.0)
        return lower, upper

    def bounds_on(self, side: str, given: Table, default: float) -> Floats:
        bounds = np.full(self.n, default)
        bounds[given.target] = given.value
        if given.size > 1 and given.size > np.count_nonzero(self.columns_in(given)):
            message = f"the {side} bound of {{}} is given twice; the last is used"
            self.warnings.about(given.where(repeats(given.target)), self.columns, message)
        return bounds

    def hessian(self) -> SparseMatrix | None:
        """A term b x * y of xᵀHx gives half of b to each of two entries."""
        if self.rows.unhalved_line:
            message = "these brackets have no / 2, so their terms count in full; most solvers refuse that"
            self.warnings.add(message, self.rows.unhalved_line)
        terms = self.rows.products.table()
        if not terms.size:
            return None
        first, second = np.minimum(terms.owner, terms.target), np.maximum(terms.owner, terms.target)
        is_off = first != second
        value = np.where(is_off, terms.value / 2, terms.value)
        hessian = SparseMatrix.from_entries(
            (self.n, self.n),
            np.r_[first, second[is_off]],
            np.r_[second, first[is_off]],
            np.r_[value, value[is_off]],
        )
        return hessian if hessian.nnz else None

    def warn_of_rows(self) -> None:
        message = "the constant among the terms of row {} is moved to the other side; some solvers drop it"
        self.warnings.about(self.rows.shifted.table(), self.row_names, message)
        given = self.rows.names
        if given != self.row_names:
            is_renamed = [old not in ("", new) for old, new in zip(given, self.row_names, strict=True)]
            renamed = self.rows.lower.table().where(np.array(is_renamed))
            self.warnings.about(
                renamed, self.row_names, "an earlier row has this name, so this one becomes {}"
            )

    def warn_of_names(self) -> None:
        late = self.declarations.late_columns.table()
        self.warnings.about(late, self.columns, "{} is in no row, nor in the objective; it is created")
        for meaning, doubts in self.declarations.doubts.items():
            message = (
                f"{{}} names a section and a variable, and is read as the {meaning}; indent the variables"
            )
            self.warnings.about(doubts.table(), self.columns, message)
        if (j := doubtful_name(self.columns)) is not None:
            tables = self.rows.costs.table(), self.rows.coefficients.table(), late
            line = min((line for table in tables for line in table.line[table.target == j][:1]), default=0)
            self.warnings.add(f"{quoted(self.columns[j])} is read as the name of a variable", int(line))
