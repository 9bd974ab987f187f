"""[A -I] by columns and by rows. The rows make yᵀ[A -I] cost only the rows in which y is nonzero."""

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import CANCELLED, NOISE
from qpsolve.linalg.vector import WorkVector

DENSE_ROW = 0.7  # entries summed per column, above which the nonzeros are listed afterwards
MANY_REPEATS = 1.25  # entries for each sum, below which too few sums can cancel to look for them


class ConstraintMatrix:
    """In each row the entries of priced columns (those that can enter the basis) come before `row_split`.

    `place_of` and `entry_at` link the two copies, so that a column changes sides in constant time per entry.
    """

    def __init__(self, A: SparseMatrix, spare_entries: int = 0) -> None:
        self.A = A  # as it was given, before any edit in place
        self.columns = A.with_slacks(spare_entries)
        self.entries = 0  # in use
        entries = self.columns.nnz
        self.row_start = ints(A.rows + 1)
        self.row_split = ints(A.rows)  # where each row's priced entries end
        self.row_end = ints(A.rows)  # workspace: where the others begin so far
        self.row_index = ints(entries)  # the column of each entry
        self.row_value = floats(entries)
        self.place_of = ints(entries)  # from an entry by columns to its place by rows
        self.entry_at = ints(entries)  # and back
        self.priced = ints(self.columns.columns) + 1  # a flag for each column
        self.work = 0
        self.copy_by_rows()

    def copy_by_rows(self) -> None:
        self.entries = self.columns.start[self.columns.columns]
        self.row_start[:] = 0
        for e in range(self.entries):
            self.row_start[self.columns.index[e] + 1] += 1
        for i in range(self.columns.rows):
            self.row_start[i + 1] += self.row_start[i]
            self.row_split[i] = self.row_start[i]
            self.row_end[i] = self.row_start[i + 1]
        for j in range(self.columns.columns):
            for e in range(self.columns.start[j], self.columns.start[j + 1]):
                i = self.columns.index[e]
                if self.priced[j]:
                    place = self.row_split[i]
                    self.row_split[i] += 1
                else:
                    self.row_end[i] -= 1
                    place = self.row_end[i]
                self.row_index[place], self.row_value[place] = j, self.columns.value[e]
                self.place_of[e], self.entry_at[place] = place, e

    def set_priced(self, j: cython.int, priced: bool) -> None:
        if self.priced[j] == priced:
            return
        self.priced[j] = priced
        for e in range(self.columns.start[j], self.columns.start[j + 1]):
            i = self.columns.index[e]
            here = self.place_of[e]
            there = self.row_split[i] if priced else self.row_split[i] - 1
            self.row_split[i] += 1 if priced else -1
            other = self.entry_at[there]
            self.row_index[here], self.row_value[here] = self.row_index[there], self.row_value[there]
            self.row_index[there], self.row_value[there] = j, self.columns.value[e]
            self.entry_at[here], self.place_of[other] = other, here
            self.entry_at[there], self.place_of[e] = e, there

    def load_column(self, j: cython.int, v: WorkVector) -> None:
        v.clear()
        first = self.columns.start[j]
        count = self.columns.start[j + 1] - first
        for k in range(count):
            i = self.columns.index[first + k]
            v.index[k], v.value[i] = i, self.columns.value[first + k]
        v.count = count

    def add_column(self, j: cython.int, factor: float, v: WorkVector) -> None:
        for e in range(self.columns.start[j], self.columns.start[j + 1]):
            v.add(self.columns.index[e], factor * self.columns.value[e])

    def dot_column(self, j: cython.int, v: WorkVector) -> float:
        total = 0.0
        for e in range(self.columns.start[j], self.columns.start[j + 1]):
            total += self.columns.value[e] * v.value[self.columns.index[e]]
        return total

    def price(self, y: WorkVector, product: WorkVector) -> None:
        """product ← yᵀ[A -I] on the priced columns. It may list entries that are only rounding."""
        product.clear()
        entries = 0
        for k in range(y.count):
            entries += self.row_split[y.index[k]] - self.row_start[y.index[k]]
        self.work += 2 * entries
        if entries > DENSE_ROW * product.size:
            for k in range(y.count):
                i = y.index[k]
                factor = y.value[i]
                for place in range(self.row_start[i], self.row_split[i]):
                    product.value[self.row_index[place]] += factor * self.row_value[place]
            product.reindex()
            return
        # Without a branch, for speed: every index is written, and kept only if its sum was zero.
        count = 0
        cancelled = CANCELLED  # keeps a listed sum from returning to zero
        for k in range(y.count):
            i = y.index[k]
            factor = y.value[i]
            for place in range(self.row_start[i], self.row_split[i]):
                j = self.row_index[place]
                old = product.value[j]
                product.index[count] = j
                count += 1 if old == 0.0 else 0
                product.value[j] = (old + factor * self.row_value[place]) + cancelled
        product.count = count
        if entries > MANY_REPEATS * count:
            self.drop_cancelled(product)

    def drop_cancelled(self, product: WorkVector) -> None:
        """In a network most sums cancel: those of the arcs that have both ends among the rows."""
        count = 0
        noise = NOISE
        for k in range(product.count):
            j = product.index[k]
            kept: cython.int = abs(product.value[j]) > noise  # 0 or 1, to spare a branch
            product.index[count] = j
            product.value[j] *= kept
            count += kept
        product.count = count

    def price_all(self, y: WorkVector, product: WorkVector) -> None:
        """As `price`, on all the columns."""
        product.clear()
        for k in range(y.count):
            i = y.index[k]
            for place in range(self.row_start[i], self.row_start[i + 1]):
                product.add(self.row_index[place], y.value[i] * self.row_value[place])
            self.work += 4 * (self.row_start[i + 1] - self.row_start[i])
