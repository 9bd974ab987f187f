"""From the records of an MPS file to a `Problem`: which sets count, and what ranges and bounds mean."""

import re
from collections.abc import Sequence

import numpy as np

from qpsolve.formats.mps.dialect import Dialect
from qpsolve.formats.mps.records import BOUND_KINDS, ROW_KINDS, Table
from qpsolve.formats.mps.sections import Sections
from qpsolve.linalg.arrays import Floats, Ints, Mask
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.arguments import SYMMETRY_TOLERANCE
from qpsolve.model.matrices import asymmetry
from qpsolve.model.problem import Origin, Problem
from qpsolve.text.errors import InputError, located, quoted, suggestion

PULP_SENSE = re.compile(rb"\s*\*\s*SENSE:\s*Max", re.IGNORECASE)


def bound_kinds(*names: str) -> Mask:
    return np.array([kind in names for kind in BOUND_KINDS])


SETS_LOWER = bound_kinds("LO", "LI", "FX", "FR", "MI", "BV")
SETS_UPPER = bound_kinds("UP", "UI", "FX", "FR", "PL", "BV")
MAKES_INTEGER = bound_kinds("LI", "UI", "BV")
TAKES_VALUE = bound_kinds("LO", "UP", "FX", "LI", "UI")


def repeats(keys: np.ndarray) -> Mask:
    """Which keys have occurred earlier."""
    order = np.argsort(keys, kind="stable")
    repeated = np.zeros(len(keys), bool)
    repeated[order[1:]] = keys[order[1:]] == keys[order[:-1]]
    return repeated


def pair_keys(first: Ints, second: Ints) -> np.ndarray:
    return first.astype(np.int64) << 32 | second


class Assembly:
    def __init__(self, sections: Sections, dialect: Dialect) -> None:
        self.sections, self.dialect, self.file = sections, dialect, sections.source.name
        self.rows, self.columns = sections.data.rows.names(), sections.data.columns.names()
        self.kinds = sections.data.row_kinds.table().owner
        self.warnings = list(sections.source.warnings)
        self.set_names = {"RHS": "", "RANGES": "", "BOUNDS": ""}
        self.objective = self.objective_row()
        self.is_constraint = np.arange(len(self.rows)) != self.objective

    def problem(self) -> Problem:
        if not self.columns:
            raise InputError("the file has no columns", self.file, self.sections.scanner.line)
        c, A = self.coefficients()
        rhs, ranges = self.row_values("RHS"), self.row_values("RANGES")
        row_lower, row_upper = self.row_bounds(rhs, ranges)
        lower, upper, integers = self.column_bounds()
        problem = Problem(
            c if self.objective >= 0 else None,
            A,
            lower=lower,
            upper=upper,
            row_lower=row_lower[self.is_constraint],
            row_upper=row_upper[self.is_constraint],
            hessian=self.hessian(),
            integers=integers,
            constant=self.constant(rhs),
            maximize=self.maximize(),
            name=self.sections.name,
            variable_names=self.columns,
            constraint_names=[name for i, name in enumerate(self.rows) if i != self.objective],
        )
        if self.sections.line_after_end:
            self.warn("the text after ENDATA is ignored", self.sections.line_after_end)
        problem.origin = Origin(
            self.file,
            tuple(self.warnings),
            self.rows[self.objective] if self.objective >= 0 else "",
            self.objective if self.objective >= 0 else None,
            (self.set_names["RHS"], self.set_names["RANGES"], self.set_names["BOUNDS"]),
        )
        return problem

    def warn(self, message: str, line: int) -> None:
        self.warnings.append(located(message, self.file, line))

    def warn_about(self, cases: Table, names: Sequence[str], message: str) -> None:
        """One warning for all the cases, with the first one's name in place of {}."""
        if len(cases.line):
            more = f" (and {len(cases.line) - 1} more like it)" if len(cases.line) > 1 else ""
            self.warn(message.replace("{}", quoted(names[cases.target[0]])) + more, int(cases.line[0]))

    def objective_row(self) -> int:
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
        if self.sections.maximize is None and PULP_SENSE.match(self.sections.source.text[:200]):
            self.warn("maximizing, as the comment *SENSE:Maximize says; other solvers may not", 1)
            return True
        return bool(self.sections.maximize)

    def coefficients(self) -> tuple[Floats, SparseMatrix]:
        table, n = self.sections.data.coefficients.table(), len(self.columns)
        whole, repeated = SparseMatrix.counting_repeats(
            (len(self.rows), n), table.target, table.owner, table.value
        )
        if repeated:
            cases = table.where(repeats(pair_keys(table.owner, table.target)))
            column = quoted(self.columns[cases.owner[0]])
            self.warn_about(
                cases, self.rows, f"column {column} is given twice in row {{}}; the values are added"
            )
        c = np.zeros(n)
        if self.objective < 0:
            return c, whole
        is_cost = whole.indices == self.objective
        priced = np.searchsorted(whole.indptr, np.flatnonzero(is_cost), "right") - 1
        c[priced] = whole.data[is_cost]
        rows, starts = whole.indices[~is_cost], whole.indptr.copy()
        starts[1:] -= np.cumsum(c != 0, dtype=np.int32)
        return c, SparseMatrix(
            len(self.rows) - 1, starts, rows - (rows > self.objective), whole.data[~is_cost]
        )

    def chosen_set(self, section: str, table: Table) -> Mask:
        """Which records belong to the set that counts. Lines without a set name belong to every set."""
        names, wanted = self.sections.sets[section].names(), getattr(self.dialect, section.lower())
        if wanted is not None and wanted not in names:
            known = f"it has {', '.join(map(quoted, names[:10]))}" if names else "it has none"
            raise InputError(f"the file has no {section} set {quoted(wanted)}; {known}", self.file)
        chosen = 0 if wanted is None else names.index(wanted)
        self.set_names[section] = names[chosen] if names else ""
        counts = (table.owner == chosen) | (table.owner < 0)
        if wanted is None and len(names) > 1:
            self.warn(
                f"of {len(names)} {section} sets only the first, {quoted(names[0])}, is used, and not "
                f"{quoted(names[1])}; choose with --{section.lower()}",
                int(table.line[~counts][0]),
            )
        return counts

    def row_values(self, section: str) -> Table:
        table = self.sections.row_values[section].table()
        table = table.where(self.chosen_set(section, table))
        message = f"row {{}} is given twice in {section}; the last value is used"
        self.warn_about(table.where(repeats(table.target)), self.rows, message)
        unused = (self.kinds[table.target] == ROW_KINDS["N"]) & (table.value != 0)
        if section == "RHS":
            unused &= table.target != self.objective
        self.warn_about(table.where(unused), self.rows, f"{section} has no meaning for the free row {{}}")
        return table

    def constant(self, rhs: Table) -> float:
        given = rhs.where(rhs.target == self.objective)
        if not len(given.value) or given.value[-1] == 0:
            return 0.0
        value, line, name = float(given.value[-1]), int(given.line[-1]), quoted(self.rows[self.objective])
        if not np.isfinite(value):
            raise InputError(f"the RHS of the objective row {name} is infinite", self.file, line)
        if self.dialect.objective_rhs is None:
            self.warn(
                f"the RHS of the objective row {name} makes the objective's constant {-value:.15g}; "
                "solvers differ here, see --objective-rhs",
                line,
            )
        return {"add": value, "ignore": 0.0}.get(self.dialect.objective_rhs or "", -value)

    def row_bounds(self, rhs: Table, ranges: Table) -> tuple[Floats, Floats]:
        equal, less, greater = (self.kinds == ROW_KINDS[kind] for kind in "ELG")
        b, width = np.zeros(len(self.rows)), np.where(equal, 0.0, np.inf)
        b[rhs.target], width[ranges.target] = rhs.value, ranges.value
        ends_at_b, starts_at_b = less | (equal & (width < 0)), greater | (equal & (width >= 0))
        with np.errstate(invalid="ignore", over="ignore"):  # inf - inf is no bound
            lower, upper = np.fmax(b - np.abs(width), -np.inf), np.fmin(b + np.abs(width), np.inf)
        return (
            np.where(starts_at_b, b, np.where(ends_at_b, lower, -np.inf)),
            np.where(ends_at_b, b, np.where(starts_at_b, upper, np.inf)),
        )

    def column_bounds(self) -> tuple[Floats, Floats, Mask]:
        n = len(self.columns)
        table = self.sections.bounds.table().where(
            self.chosen_set("BOUNDS", self.sections.bound_sets.table())
        )
        self.warn_about(
            self.sections.data.late_columns.table(),
            self.columns,
            "column {} first appears in BOUNDS; it is created",
        )
        kind, binary = table.owner, table.owner == BOUND_KINDS["BV"]
        sets_lower, sets_upper = SETS_LOWER[kind], SETS_UPPER[kind]
        lower, upper = np.zeros(n), np.full(n, np.inf)
        lows = np.where(TAKES_VALUE[kind], table.value, np.where(binary, 0.0, -np.inf))
        highs = np.where(TAKES_VALUE[kind], table.value, np.where(binary, 1.0, np.inf))
        lower[table.target[sets_lower]], upper[table.target[sets_upper]] = lows[sets_lower], highs[sets_upper]

        repeated = np.zeros(len(kind), bool)
        for sets_side in sets_lower, sets_upper:
            repeated[sets_side] |= repeats(table.target[sets_side])
        self.warn_about(table.where(repeated), self.columns, "a bound of {} is given twice; the last is used")

        lower_stated = np.zeros(n, bool)
        lower_stated[table.target[sets_lower]] = True
        freed = table.where(sets_upper & (upper[table.target] < 0) & ~lower_stated[table.target])
        lower[freed.target] = -np.inf
        self.warn_about(freed, self.columns, "{} has a negative upper bound, so its lower bound is -infinity")
        return lower, upper, self.integers(table, upper)

    def integers(self, bounds: Table, upper: Floats) -> Mask:
        """Also gives marked columns without a BOUNDS line their upper bound."""
        marked = self.sections.data.marked.table()
        integer, bounded = np.zeros(len(upper), bool), np.zeros(len(upper), bool)
        integer[marked.target] = integer[bounds.target[MAKES_INTEGER[bounds.owner]]] = True
        bounded[bounds.target] = True
        if len(marked.target) and self.dialect.marker_bounds != "nonnegative":
            binary = marked.where(~bounded[marked.target] & ~repeats(marked.target))
            upper[binary.target] = 1.0
            if self.dialect.marker_bounds is None:
                message = "the integer {} has no bounds, so it is 0 or 1; see --marker-bounds"
                self.warn_about(binary, self.columns, message)
        return integer

    def hessian(self) -> SparseMatrix | None:
        for name, line in self.sections.quadratic_rows:
            if self.objective < 0 or name != self.rows[self.objective]:
                cause = (
                    f"QSECTION on row {quoted(name)} is not supported: only the objective may be quadratic"
                )
                raise InputError(cause, self.file, line)
        triangle, full = self.sections.triangle.table(), self.sections.full_matrix.table()
        if len(triangle.line) and len(full.line):
            line = int(max(triangle.line[0], full.line[0]))
            raise InputError(
                "the Hessian is given both as QMATRIX and as a triangle; keep one", self.file, line
            )
        if not len(triangle.line) and not len(full.line):
            return None
        hessian = self.checked_full_matrix(full) if len(full.line) else self.mirrored(triangle)
        return hessian if hessian.nnz else None

    def square(self, table: Table) -> SparseMatrix:
        n = len(self.columns)
        return SparseMatrix.from_entries((n, n), table.target, table.owner, table.value)

    def warn_of_repeats(self, table: Table, keys: np.ndarray) -> None:
        message = "a Hessian entry of {} is given twice; the values are added"
        self.warn_about(table.where(repeats(keys)), self.columns, message)

    def checked_full_matrix(self, table: Table) -> SparseMatrix:
        matrix = self.square(table)
        if place := asymmetry(matrix, SYMMETRY_TOLERANCE):
            first, second = (quoted(self.columns[j]) for j in place)
            line = table.line[
                np.isin(table.owner, place) & np.isin(table.target, place) & (table.owner != table.target)
            ]
            raise InputError(
                f"QMATRIX is not symmetric in {first} and {second}; give both triangles, or use QUADOBJ",
                self.file,
                int(line[0]),
            )
        self.warn_of_repeats(table, pair_keys(table.owner, table.target))
        return matrix

    def mirrored(self, table: Table) -> SparseMatrix:
        off = table.where(table.owner != table.target)
        both_triangles = (off.owner > off.target).any() and (off.owner < off.target).any()
        if both_triangles and asymmetry(self.square(off), 0.0) is None:
            message = "each Hessian entry such as that of {} is listed with its mirror; the pair counts once"
            self.warn_about(off.where(off.owner > off.target), self.columns, message)
            return self.checked_full_matrix(table)
        pair = np.minimum(table.owner, table.target), np.maximum(table.owner, table.target)
        self.warn_of_repeats(table, pair_keys(*pair))
        mirror = Table(off.target, off.owner, off.value, off.line)
        return self.square(Table._make(np.concatenate((table[k], mirror[k])) for k in range(len(table))))
