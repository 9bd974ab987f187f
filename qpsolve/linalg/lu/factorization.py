"""Sparse LU factors of a basis B, chosen from the columns of [A -I], with Forrest-Tomlin updates.

    R_k ... R_1 L⁻¹ B = U

L and U are permuted triangles, each kept by columns and by rows. `factorize` orders the basis so that
column i has its pivot in row i, so no solve permutes anything.

FTRAN solves B x = v, as x = U⁻¹ R_k ... R_1 L⁻¹ v. BTRAN solves Bᵀy = v, by the transposes in reverse order.

An update replaces column p of U by the spike R L⁻¹ a, and moves p to the end of the pivot order. The
old row p is then eliminated by a row eta R_k, whose multipliers are u_pp e_pᵀ U⁻¹. The spike is a partial
result of the entering column's FTRAN, and e_pᵀ U⁻¹ one of the leaving row's BTRAN.

Forrest and Tomlin (1972), Updated triangular factors of the basis to maintain sparsity in the product form
simplex method. Suhl and Suhl (1990), Computing sparse LU factorizations for large-scale linear programming
bases.
"""

from __future__ import annotations

import math
from typing import Any

import cython
import numpy as np

from qpsolve.linalg.arrays import Ints, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.line_storage import LineStorage
from qpsolve.linalg.lu.eta_index import EtaIndex
from qpsolve.linalg.lu.factor_builder import FactorBuilder
from qpsolve.linalg.lu.markowitz import Markowitz
from qpsolve.linalg.lu.pivots import Pivots
from qpsolve.linalg.lu.singletons import Singletons
from qpsolve.linalg.lu.triangle import Triangle
from qpsolve.linalg.thresholds import CANCELLED, NOISE
from qpsolve.linalg.vector import WorkVector

LARGEST_GROWTH = 1e5  # of U beside B; each factor of ten costs a digit in every solve
STRICTEST_THRESHOLD = 1.1  # on the multipliers: nearly partial pivoting, so growth is then accepted
PIVOT_AGREEMENT = 1e-8  # an update's pivot is known in two ways; beyond this the factors have decayed
ENTRIES_PER_ROW = 16  # the most storage that is set aside at first; it grows on demand
NEW_ROW_ROOM = 4  # in the row of U that an update empties, for the spikes of later ones
MANY_UPDATES = 100  # up to which FTRAN visits every eta, since an index of them would not pay
FEW_NONZEROS = 16  # rows, and entries of the etas, for each nonzero of a vector that uses the index
HYPERSPARSE_RELIEF = 16  # entries of the updates for each that a solve with such a vector meets

# Counted work
BUILD_ENTRY_WORK = 6  # for each entry of new factors
BUILD_ROW_WORK = 30  # and each of their rows
SPIKE_WORK = 10  # for each entry of an update's spike
ETA_WORK = 4  # and of its row eta

# Each triangular solve's place in `WorkVector.mean_work`
FTRAN_LOWER = 0
FTRAN_UPPER = 1
BTRAN_UPPER = 2
BTRAN_LOWER = 3


class LU:
    def __init__(self, matrix: SparseMatrix, max_updates: int) -> None:
        """The last columns of `matrix` must be -I."""
        size = matrix.rows
        entries = min(matrix.nnz, ENTRIES_PER_ROW * size)
        self.size = size
        self.first_slack = matrix.columns - size
        self.max_updates = max_updates
        self.largest_update_multiplier = np.inf  # an update with a larger one counts as unstable
        self.work = 0

        # The factorization
        self.pivots = Pivots(size, matrix.columns, entries)
        self.singletons = Singletons(matrix, self.pivots)
        self.markowitz = Markowitz(size, matrix.columns, entries, self.pivots)
        self.builder = FactorBuilder(size)
        self.reordered = ints(size)  # workspace for the basis in pivot-row order
        self.repaired = 0  # slacks that it put in

        # The factors
        self.lower = Triangle(FTRAN_LOWER, size, size, entries)
        self.upper = Triangle(FTRAN_UPPER, size, size + max_updates, 2 * entries)
        self.upper_transposed = Triangle(BTRAN_UPPER, size, size + max_updates, 4 * entries)
        self.lower_transposed = Triangle(BTRAN_LOWER, size, size, entries)
        self.lower_entries, self.upper_entries = 0, 0  # off the diagonal

        # The updates since then
        self.updates = 0
        self.added_entries = 0  # in their spikes and etas
        self.etas = LineStorage(max_updates, entries)  # line k holds the multipliers of R_k
        self.eta_row = ints(max_updates)  # the row that R_k changes
        self.eta_index = EtaIndex(size, max_updates)
        self.has_swept_etas = False  # whether an FTRAN since the last update did without that index
        self.spike = WorkVector(size)  # R L⁻¹ a, for the entering column a
        self.partial_btran = WorkVector(size)  # U⁻ᵀ e_p, for the leaving row p
        self.partial_btran_row = -1  # that p, or -1 if it is out of date

        # While the factors are frozen, updates go on top of them in product form.
        self.is_frozen = False
        self.trials: Any = None  # a `ProductForm`, from whoever freezes them

    def factorize(self, basic: Ints, count: cython.int) -> int:
        """Factorize the columns basic[:count], which may be too many, too few or dependent.

        On return basic[:size] is a nonsingular basis in pivot-row order: an independent subset of those
        columns, completed by slacks. Return the number of slacks put in.
        """
        self.choose_basis(basic, count)
        self.build_factors()
        return self.repaired

    def choose_basis(self, basic: Ints, count: cython.int) -> None:
        """The first half of `factorize`, for a caller that needs no solves."""
        while not self.eliminate(basic, count):
            stricter: float = math.sqrt(self.pivots.largest_multiplier)
            self.pivots.largest_multiplier = max(stricter, STRICTEST_THRESHOLD)
        self.repaired = self.size - self.pivots.count
        for i in range(self.size):
            step = self.pivots.step_of_row[i]
            self.reordered[i] = basic[self.pivots.column[step]] if step >= 0 else self.first_slack + i
            if step < 0:  # L⁻¹ leaves this slack as it is, so it simply comes last
                step = self.pivots.count
                self.pivots.count += 1
                self.pivots.row[step] = i
                self.pivots.pivot[step] = -1.0
                self.pivots.lower.open(step, 0)
        for i in range(self.size):
            basic[i] = self.reordered[i]

    def build_factors(self) -> None:
        self.builder.build_lower(self.pivots, self.lower, self.lower_transposed)
        self.builder.build_upper(self.pivots, self.upper, self.upper_transposed)
        self.lower_entries, self.upper_entries = self.lower.used, self.upper.used
        self.updates = 0
        self.eta_index.clear()
        self.etas.used = 0
        self.added_entries = 0
        self.partial_btran_row = -1
        self.pivots.work += BUILD_ENTRY_WORK * (self.lower_entries + self.upper_entries)
        self.pivots.work += BUILD_ROW_WORK * self.size
        self.work += self.pivots.work

    def eliminate(self, basic: Ints, count: cython.int) -> bool:
        """False if U grew so much that a stricter threshold is called for, as band matrices can make it."""
        self.pivots.restart(self.size, count)
        self.singletons.eliminate(basic, count)
        copied = self.pivots.upper.used
        self.markowitz.eliminate(self.singletons)
        largest: float = 0.0
        for e in range(copied, self.pivots.upper.used):
            largest = max(largest, abs(self.pivots.upper.value[e]))
        return (
            largest <= LARGEST_GROWTH * self.singletons.largest_entry
            or self.pivots.largest_multiplier <= STRICTEST_THRESHOLD
            or self.pivots.alarm.has_rung
        )

    def ftran(self, v: WorkVector) -> None:
        """FTRAN: v ← B⁻¹ v"""
        self.ftran_lower(v)
        self.work += self.upper.solve(v)
        if self.is_frozen:
            self.work += self.trials.ftran(v)

    def ftran_entering(self, v: WorkVector) -> None:
        """FTRAN of the column that the next `update` brings in, keeping its spike."""
        if self.is_frozen:
            self.ftran(v)
            self.spike.copy_from(v)
            return
        self.ftran_lower(v)
        self.spike.copy_from(v)
        self.work += self.upper.solve(v)

    def ftran_lower(self, v: WorkVector) -> None:
        """The first part of FTRAN: v ← R_k ... R_1 L⁻¹ v"""
        if self.lower_entries:
            self.work += self.lower.solve(v)
        if self.updates > MANY_UPDATES and FEW_NONZEROS * v.count < min(self.size, self.etas.used):
            self.work += self.eta_index.apply(self.etas, self.eta_row, self.updates, v)
            return
        self.has_swept_etas = True
        for k in range(self.updates):
            total = 0.0
            for e in range(self.etas.start[k], self.etas.end[k]):
                total += self.etas.value[e] * v.value[self.etas.index[e]]
            if total != 0.0:
                v.add(self.eta_row[k], total)
        self.work += self.etas.used + self.updates

    def btran(self, v: WorkVector) -> None:
        """BTRAN: v ← B⁻ᵀ v"""
        if self.is_frozen:
            self.work += self.trials.btran(v)
        self.work += self.upper_transposed.solve(v)
        self.btran_lower(v)

    def btran_leaving(self, row: cython.int, v: WorkVector) -> None:
        """BTRAN of a unit vector: v ← B⁻ᵀ e_row, keeping what an `update` of that row needs."""
        v.set_unit(row)
        if self.is_frozen:
            self.partial_btran_row = -1
            self.btran(v)
            return
        self.work += self.upper_transposed.solve(v)
        self.partial_btran.copy_from(v)
        self.partial_btran_row = row
        self.btran_lower(v)

    def btran_lower(self, v: WorkVector) -> None:
        """The last part of BTRAN: v ← L⁻ᵀ R_1ᵀ ... R_kᵀ v"""
        count = v.count
        for k in range(self.updates - 1, -1, -1):
            x = v.value[self.eta_row[k]]
            if abs(x) > NOISE:
                for e in range(self.etas.start[k], self.etas.end[k]):
                    # `WorkVector.add` without branches: CANCELLED keeps a listed element from being zero.
                    i = self.etas.index[e]
                    old = v.value[i]
                    v.index[count] = i
                    count += 1 if old == 0.0 else 0
                    v.value[i] = (old + x * self.etas.value[e]) + CANCELLED
                self.work += self.etas.end[k] - self.etas.start[k]
        v.count = count
        if self.lower_entries:
            self.work += self.lower_transposed.solve(v)
        else:
            v.drop_noise()

    def update(self, row: cython.int, alpha: float) -> bool:
        """Replace a column by the one last given to `ftran_entering`, whose solution has `alpha` in `row`.

        False means that the update was refused or unstable: factorize before the next solve.
        """
        if self.is_frozen:
            return self.trials.append(row, self.spike)
        if self.updates == self.max_updates:
            return False
        if self.partial_btran_row != row:
            self.partial_btran.set_unit(row)
            self.work += self.upper_transposed.solve(self.partial_btran)
        self.partial_btran_row = -1
        if not abs(self.partial_btran.dot(self.spike) - alpha) <= PIVOT_AGREEMENT * abs(alpha):
            return False
        old_pivot = 1.0 / self.upper.inverse_pivot[self.upper.position[row]]
        largest = self.append_eta(row, old_pivot)
        self.delete_pivot(row)
        self.append_pivot(row, old_pivot * alpha)
        self.added_entries += self.spike.count + self.partial_btran.count
        self.has_swept_etas = False
        self.work += SPIKE_WORK * self.spike.count + ETA_WORK * self.partial_btran.count
        return largest <= self.largest_update_multiplier

    def update_burden(self) -> int:
        """About how many of the updates' entries a solve has met, since the last update."""
        return self.added_entries if self.has_swept_etas else self.added_entries // HYPERSPARSE_RELIEF

    def append_eta(self, row: cython.int, factor: float) -> float:
        """Record x[row] += factor × (partial_btran · x, less that row). Return the largest multiplier."""
        k = self.updates
        self.etas.open(k, self.partial_btran.count)
        place = self.etas.start[k]
        largest: float = 0.0
        for listed in range(self.partial_btran.count):
            i = self.partial_btran.index[listed]
            if i != row:
                self.etas.index[place], self.etas.value[place] = i, factor * self.partial_btran.value[i]
                largest = max(largest, abs(self.etas.value[place]))
                place += 1
        self.etas.end[k] = self.etas.used = place
        self.eta_row[k] = row
        self.updates += 1
        return largest

    def delete_pivot(self, row: cython.int) -> None:
        """Take a row and its column out of both copies of U."""
        k = self.upper.position[row]
        for e in range(self.upper.start[k], self.upper.end[k]):
            self.upper_transposed.remove(self.upper_transposed.position[self.upper.index[e]], row)
        self.upper_entries -= self.upper.end[k] - self.upper.start[k]
        self.upper.row[k] = self.size
        k = self.upper_transposed.position[row]
        for e in range(self.upper_transposed.start[k], self.upper_transposed.end[k]):
            self.upper.remove(self.upper.position[self.upper_transposed.index[e]], row)
        self.upper_entries -= self.upper_transposed.end[k] - self.upper_transposed.start[k]
        self.upper_transposed.row[k] = self.size

    def append_pivot(self, row: cython.int, pivot: float) -> None:
        """Make the spike the last column of U."""
        self.upper.first -= 1
        k = self.upper.first
        self.upper.set_pivot(k, row, pivot, self.spike.count)
        self.upper_transposed.set_pivot(self.upper_transposed.last, row, pivot, NEW_ROW_ROOM)
        self.upper_transposed.last += 1
        self.upper_transposed.empty_from += 1
        place = self.upper.start[k]
        for listed in range(self.spike.count):
            i = self.spike.index[listed]
            value = self.spike.value[i]
            if i != row and abs(value) > NOISE:
                self.upper.index[place], self.upper.value[place] = i, value
                place += 1
                self.upper_transposed.append(self.upper_transposed.position[i], row, value)
        self.upper.end[k] = place
        self.upper_entries += place - self.upper.start[k]

    def add_row(self, row: cython.int, entries: WorkVector) -> None:
        """A row with a basic slack, and these entries in the basic columns, is one more row operation."""
        self.partial_btran.copy_from(entries)
        self.work += self.upper_transposed.solve(self.partial_btran)
        self.append_eta(row, -1.0)
        self.partial_btran_row = -1
        self.added_entries += self.partial_btran.count

    def statistics(self) -> dict[str, Any]:
        """Figures of the factorization just made, for the monitoring file."""
        triangular = self.singletons.column_singletons + self.singletons.row_singletons
        stored = self.pivots.upper.used
        diagonal = np.abs(self.pivots.pivot)
        row_steps = np.asarray(self.pivots.step_of_row)[np.asarray(self.pivots.upper.index)[:stored]]
        computed = np.abs(self.pivots.upper.value)[:stored][row_steps >= triangular]
        return {
            "rows": self.size,
            "entries": self.singletons.entries,
            "enlargements": self.markowitz.columns.enlargements + self.markowitz.rows.enlargements,
            "merit": self.markowitz.merit_sum / max(self.size, 1),
            "lower_entries": self.lower_entries,
            "upper_entries": self.upper_entries + self.size,
            "column_singletons": self.singletons.column_singletons,
            "row_singletons": self.singletons.row_singletons,
            "columns_when_fairly_dense": self.markowitz.columns_when_fairly_dense,
            "columns_when_dense": self.markowitz.columns_when_dense,
            "largest_multiplier": np.abs(self.lower.value)[: self.lower_entries].max(initial=0.0),
            "largest_entry": self.singletons.largest_entry,
            "largest_upper": max(computed.max(initial=0.0), diagonal[triangular:].max(initial=0.0)),
            "smallest_pivot": diagonal.min() if self.size else 0.0,
        }
