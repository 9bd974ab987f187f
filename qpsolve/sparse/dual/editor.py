"""Rows and columns taken and dropped in place, without the GIL and without allocating.

The LP is set up with spare ones. A spare row is empty and free, with its slack basic; a spare column is empty
and fixed at zero. No method ever pivots on either, so every size and every index stays as it is. Taking one
gives it entries, and dropping one makes it spare again.

New columns are nonbasic and leave the factors alone. Each new row adds one row operation to them. Only
dropping a row or a basic column calls for a factorization. The steepest-edge weights survive all of it.
"""

from math import inf

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.model.states import BASIC, FIXED
from qpsolve.sparse.basis.refactorization import FREQUENCY, NOT_DUE
from qpsolve.sparse.dual.simplex import DualSimplex

COMMIT_WORK = 6  # for each entry of the matrix
MOST_NEW_ROWS = 200  # in one commit; for more, a factorization is cheaper than their row operations


class Editor:
    """Rows and columns go by the number of their variable: j, or n + i. Nothing changes before `commit`."""

    def __init__(self, dual: DualSimplex, spare_rows: cython.int, spare_columns: cython.int) -> None:
        """The last so many rows and columns of the dual method's basis must be spare."""
        self.dual = dual
        self.basis = dual.basis
        self.matrix = self.basis.matrix
        self.spare_rows = ints(self.basis.m)  # a stack, as is the next
        self.spare_columns = ints(self.basis.n)
        self.rows_left = 0
        self.columns_left = 0
        for k in range(spare_rows):
            self.make_spare(self.basis.size - 1 - k)
        for k in range(spare_columns):
            self.make_spare(self.basis.n - 1 - k)

        # What waits for `commit`
        room = len(self.matrix.row_index) - self.matrix.entries
        self.new_entries = 0
        self.entry_row = ints(room)
        self.entry_column = ints(room)
        self.entry_value = floats(room)
        self.new_rows = 0
        self.taken_rows = ints(self.basis.m)
        self.drops = 0
        self.is_dropped = ints(self.basis.size)

        self.cursor = ints(self.basis.size)  # workspace

    def make_spare(self, j: cython.int) -> None:
        if j < self.basis.n:
            self.spare_columns[self.columns_left] = j
            self.columns_left += 1
        else:
            self.spare_rows[self.rows_left] = j
            self.rows_left += 1

    def has_room(self, rows: cython.int, columns: cython.int, entries: cython.longlong) -> bool:
        """Ask before taking anything."""
        free: cython.longlong = len(self.matrix.row_index) - self.matrix.entries
        fits: bool = self.new_entries + entries <= min(free, len(self.entry_row))
        return fits and rows <= self.rows_left and columns <= self.columns_left

    def take_row(self) -> int:
        """It stays free until the dual method's `change_bounds`."""
        self.rows_left -= 1
        self.taken_rows[self.new_rows] = self.spare_rows[self.rows_left]
        self.new_rows += 1
        return self.spare_rows[self.rows_left]

    def take_column(self) -> int:
        """It stays fixed at zero until the dual method's `change_bounds`."""
        self.columns_left -= 1
        return self.spare_columns[self.columns_left]

    def put(self, row: cython.int, column: cython.int, value: float) -> None:
        """The row or the column must have been taken since the last `commit`."""
        self.entry_row[self.new_entries] = row - self.basis.n
        self.entry_column[self.new_entries] = column
        self.entry_value[self.new_entries] = value
        self.new_entries += 1

    def drop(self, j: cython.int) -> None:
        self.is_dropped[j] = True
        self.drops += 1

    def commit(self) -> None:
        if not (self.new_entries or self.new_rows or self.drops):
            return
        if self.drops:
            self.retire_dropped()
        self.insert_entries()
        if self.drops:
            self.remove_dropped()
        self.matrix.copy_by_rows()
        self.basis.other_work += COMMIT_WORK * self.matrix.entries
        self.extend_factors()
        self.dual.values_stale = True

    def retire_dropped(self) -> None:
        """Give them the states of spare ones. A slack that becomes basic displaces some other variable."""
        self.dual.pricing.store_weights()
        self.basis.store_values()
        spoils_factors: bool = False
        for j in range(self.basis.size):
            if not self.is_dropped[j]:
                continue
            if j >= self.basis.n or self.basis.state[j] == BASIC:
                spoils_factors = True
            self.basis.cost[j], self.basis.gradient[j] = 0.0, 0.0
            self.dual.pricing.weight_of[j] = 1.0
            if j < self.basis.n:
                self.basis.lower[j], self.basis.upper[j] = 0.0, 0.0
                self.basis.assign(j, FIXED, 0.0)
            else:
                self.basis.lower[j], self.basis.upper[j] = -inf, inf
                self.basis.state[j] = BASIC
        if spoils_factors:
            self.basis.adopt_states()

    def insert_entries(self) -> None:
        """From the last column down, each moves up by the number of new entries before it."""
        if not self.new_entries:
            return
        self.cursor[:] = 0
        for k in range(self.new_entries):
            self.cursor[self.entry_column[k]] += 1
        shift = self.new_entries
        for j in range(self.basis.size - 1, -1, -1):
            end = self.matrix.columns.start[j + 1]
            self.matrix.columns.start[j + 1] = end + shift
            shift -= self.cursor[j]
            self.cursor[j] = end + shift
            if shift:
                for e in range(end - 1, self.matrix.columns.start[j] - 1, -1):
                    self.matrix.columns.index[e + shift] = self.matrix.columns.index[e]
                    self.matrix.columns.value[e + shift] = self.matrix.columns.value[e]
        for k in range(self.new_entries):
            e = self.cursor[self.entry_column[k]]
            self.cursor[self.entry_column[k]] += 1
            self.matrix.columns.index[e], self.matrix.columns.value[e] = (
                self.entry_row[k],
                self.entry_value[k],
            )
        self.new_entries = 0

    def remove_dropped(self) -> None:
        for j in range(self.basis.n):
            for e in range(self.matrix.columns.start[j], self.matrix.columns.start[j + 1]):
                if self.is_dropped[j] or self.is_dropped[self.basis.n + self.matrix.columns.index[e]]:
                    self.matrix.columns.value[e] = 0.0
        self.matrix.columns.drop_zeros()
        for j in range(self.basis.size):
            if self.is_dropped[j]:
                self.is_dropped[j] = False
                self.make_spare(j)
        self.drops = 0

    def extend_factors(self) -> None:
        count = self.new_rows
        self.new_rows = 0
        if not count or self.basis.refactorization_reason != NOT_DUE:
            return
        if count > MOST_NEW_ROWS or self.basis.lu.updates + count >= self.basis.lu.max_updates:
            self.basis.refactorization_reason = FREQUENCY
            return
        for k in range(count):
            self.basis.add_row_to_factors(self.taken_rows[k] - self.basis.n)
        for k in range(count):
            self.dual.pricing.compute_weight(self.taken_rows[k])
