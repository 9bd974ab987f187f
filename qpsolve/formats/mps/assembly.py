"""From the records of an MPS file to a `Problem`: which row is the objective, and which sets count."""

import re

import numpy as np

from qpsolve.formats.common.discrete import with_discrete_parts
from qpsolve.formats.common.table import Table, Warnings, repeated_pairs, repeats
from qpsolve.formats.mps.bounds import ColumnBounds, row_bounds
from qpsolve.formats.mps.dialect import Dialect
from qpsolve.formats.mps.hessian import hessian_in
from qpsolve.formats.mps.records import ROW_KINDS
from qpsolve.formats.mps.sections import Sections
from qpsolve.linalg.arrays import Floats, Mask
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.problem import Origin, Problem
from qpsolve.text.errors import InputError, quoted, suggestion

PULP_SENSE = re.compile(rb"\s*\*\s*SENSE:\s*Max", re.IGNORECASE)  # the comment with which PuLP begins
PULP_HEAD = 200  # bytes in which it is sought
MOST_NAMES = 10  # that a message lists


class Assembly:
    def __init__(self, sections: Sections, dialect: Dialect) -> None:
        self.sections = sections
        self.dialect = dialect
        self.file = sections.source.name
        self.rows = sections.data.rows.names()  # the objective among them
        self.columns = sections.data.columns.names()
        self.kinds = sections.data.row_kinds.table().owner  # of each row, as in ROW_KINDS
        self.warnings = Warnings(sections.source)
        self.set_names = {"RHS": "", "RANGES": "", "BOUNDS": ""}  # of the set that counts in each section
        self.objective = self.objective_row()

    def problem(self) -> Problem:
        if not self.columns:
            raise InputError("the file has no columns", self.file, self.sections.scanner.line)
        c, A = self.coefficients()
        rhs, ranges = self.row_values("RHS"), self.row_values("RANGES")
        row_lower, row_upper = row_bounds(self.kinds, rhs, ranges)
        is_constraint = np.arange(len(self.rows)) != self.objective
        bounds = self.column_bounds()
        problem = Problem(
            c if self.objective >= 0 else None,
            A,
            lower=bounds.lower,
            upper=bounds.upper,
            row_lower=row_lower[is_constraint],
            row_upper=row_upper[is_constraint],
            hessian=self.hessian(),
            integers=bounds.integer,
            constant=self.constant(rhs),
            maximize=self.maximize(),
            name=self.sections.name,
        )
        sets = self.sections.data.ordered_sets
        problem = with_discrete_parts(
            problem, bounds.semicontinuous, sets, self.indicators(), self.columns, self.warnings
        )
        if self.sections.line_after_end:
            self.warnings.add("the text after ENDATA is ignored", self.sections.line_after_end)
        constraints = self.rows.copy()
        objective_name = constraints.pop(self.objective) if self.objective >= 0 else ""
        problem.origin = Origin(
            file=self.file,
            warnings=tuple(self.warnings.messages),
            objective_name=objective_name,
            objective_row=self.objective if self.objective >= 0 else None,
            set_names=(self.set_names["RHS"], self.set_names["RANGES"], self.set_names["BOUNDS"]),
            sos_names=sets.names_of_all(),
        )
        return problem.named(self.columns, constraints)

    def objective_row(self) -> int:
        """-1 if there is none."""
        free = np.flatnonzero(self.kinds == ROW_KINDS["N"]).tolist()
        name, line = self.sections.objective_name or (None, 0)
        if self.dialect.objective is not None:
            name, line = self.dialect.objective, 0
        if name is None:
            return free[0] if free else -1
        names = [self.rows[i] for i in free]
        if name not in names:
            cause = f"the objective {quoted(name)} is not an N row{suggestion(name, names)}"
            raise InputError(cause, self.file, line)
        return free[names.index(name)]

    def maximize(self) -> bool:
        if self.sections.maximize is None and PULP_SENSE.match(self.sections.source.text[:PULP_HEAD]):
            self.warnings.add("maximizing, as the comment *SENSE:Maximize says; other solvers may not", 1)
            return True
        return bool(self.sections.maximize)

    def coefficients(self) -> tuple[Floats, SparseMatrix]:
        """The objective's row, and the matrix of the others."""
        table = self.sections.data.coefficients.table()
        m, n = len(self.rows), len(self.columns)
        matrix, repeated = SparseMatrix.counting_repeats((m, n), table.target, table.owner, table.value)
        if repeated:
            cases = table.where(repeated_pairs(table.owner, table.target))
            column = quoted(self.columns[cases.owner[0]])
            message = f"column {column} is given twice in row {{}}; the values are added"
            self.warnings.about(cases, self.rows, message)
        c = np.zeros(n)
        if self.objective < 0:
            return c, matrix
        is_cost = matrix.indices == self.objective
        c[matrix.entry_columns()[is_cost]] = matrix.data[is_cost]
        starts = matrix.indptr.copy()
        starts[1:] -= np.cumsum(c != 0, dtype=np.int32)
        rows = matrix.indices[~is_cost]
        rows -= rows > self.objective  # those below the objective move up by one
        return c, SparseMatrix(m - 1, starts, rows, matrix.data[~is_cost])

    def chosen_set(self, section: str, table: Table) -> Mask:
        """Which records belong to the set that counts. Lines without a set name belong to every set."""
        names = self.sections.sets[section].names()
        wanted = getattr(self.dialect, section.lower())
        if wanted is not None and wanted not in names:
            known = f"it has {', '.join(map(quoted, names[:MOST_NAMES]))}" if names else "it has none"
            raise InputError(f"the file has no {section} set {quoted(wanted)}; {known}", self.file)
        chosen = 0 if wanted is None else names.index(wanted)
        self.set_names[section] = names[chosen] if names else ""
        counts = (table.owner == chosen) | (table.owner < 0)
        if wanted is None and len(names) > 1:
            self.warnings.add(
                f"of {len(names)} {section} sets only the first, {quoted(names[0])}, is used, and not "
                f"{quoted(names[1])}; choose with --{section.lower()}",
                int(table.line[~counts][0]),
            )
        return counts

    def row_values(self, section: str) -> Table:
        table = self.sections.row_values[section].table()
        table = table.where(self.chosen_set(section, table))
        message = f"row {{}} is given twice in {section}; the last value is used"
        self.warnings.about(table.where(repeats(table.target)), self.rows, message)
        unused = (self.kinds[table.target] == ROW_KINDS["N"]) & (table.value != 0)
        if section == "RHS":
            unused &= table.target != self.objective
        self.warnings.about(table.where(unused), self.rows, f"{section} has no meaning for the free row {{}}")
        return table

    def constant(self, rhs: Table) -> float:
        given = rhs.where(rhs.target == self.objective)
        if not given.size or given.value[-1] == 0:
            return 0.0
        value = float(given.value[-1])
        line = int(given.line[-1])
        name = quoted(self.rows[self.objective])
        if not np.isfinite(value):
            raise InputError(f"the RHS of the objective row {name} is infinite", self.file, line)
        if self.dialect.objective_rhs is None:
            self.warnings.add(
                f"the RHS of the objective row {name} makes the objective's constant {-value:.15g}; "
                "solvers differ here, see --objective-rhs",
                line,
            )
        return {"negate": -value, "add": value, "ignore": 0.0}[self.dialect.objective_rhs or "negate"]

    def column_bounds(self) -> ColumnBounds:
        sections = self.sections
        records = sections.bounds.table().where(self.chosen_set("BOUNDS", sections.bound_sets.table()))
        message = "column {} first appears in BOUNDS; it is created"
        self.warnings.about(sections.data.late_columns.table(), self.columns, message)
        bounds = ColumnBounds(records, self.columns, self.warnings)
        bounds.add_marked(sections.data.marked.table(), self.dialect.marker_bounds)
        return bounds

    def indicators(self) -> Table:
        """With their rows numbered as the constraints are."""
        table = self.sections.indicators.table()
        if self.objective < 0 or not table.size:
            return table
        if (at_fault := table.where(table.owner == self.objective)).size:
            cause = f"the objective {quoted(self.rows[self.objective])} cannot have an indicator"
            raise InputError(cause, self.file, int(at_fault.line[0]))
        return table._replace(owner=table.owner - (table.owner > self.objective))

    def hessian(self) -> SparseMatrix | None:
        for name, line in self.sections.quadratic_rows:
            if self.objective < 0 or name != self.rows[self.objective]:
                cause = (
                    f"QSECTION on row {quoted(name)} is not supported: only the objective may be quadratic"
                )
                raise InputError(cause, self.file, line)
        triangle, full = self.sections.triangle.table(), self.sections.full_matrix.table()
        return hessian_in(triangle, full, self.columns, self.warnings)
