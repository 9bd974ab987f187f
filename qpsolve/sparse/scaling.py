"""Factors that bring row[i] × a_ij × column[j] close to 1.

`geometric` is the manual's scaling (Fourer, 1982), and `run` then makes each column's largest entry 1.
`equilibrate` only makes the largest entry of each row and column 1, which saves the simplex methods about
one iteration in eight; it falls back on geometric passes for a matrix that this leaves badly scaled.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, floats
from qpsolve.linalg.csc import SparseMatrix

FEWEST_PASSES, MOST_PASSES = 3, 10
DAMPING = 1e-4  # entries below this fraction of their line's largest do not pull its scale
SMALL_ENTRY, MOST_SMALL_ENTRIES = 1e-3, 0.2  # more than this share of such entries is badly scaled


def power_of_two(values: Floats) -> Floats:
    """The nearest ones: scaling by them is exact, so bounds come back unchanged."""
    return np.exp2(np.rint(np.log2(values)))


class Scaler:
    def __init__(self, A: SparseMatrix) -> None:
        self.A = A
        self.row, self.column = np.ones(A.rows), np.ones(A.columns)
        self.row_smallest, self.row_largest = floats(A.rows), floats(A.rows)
        self.smallest = self.largest = self.ratio = 0.0

    def unrounded_scales(self) -> Floats:
        """The units of the variables and then of the rows."""
        return np.clip(np.concatenate((self.column, 1 / np.asarray(self.row))), 2.0**-200, 2.0**200)

    def scales(self) -> Floats:
        return power_of_two(self.unrounded_scales())

    def run(self, tolerance: float) -> list[tuple[float, float, float]]:
        passes = self.geometric(tolerance)
        self.balance_columns(1.0)
        return passes

    def geometric(self, tolerance: float) -> list[tuple[float, float, float]]:
        """Return the smallest entry, the largest entry and the largest column ratio of each pass."""
        passes: list[tuple[float, float, float]] = []
        previous = inf
        for number in range(1, MOST_PASSES + 1):
            self.balance_rows(DAMPING)
            self.balance_columns(DAMPING)
            passes.append((self.smallest, self.largest, self.ratio))
            if number >= FEWEST_PASSES and self.ratio >= tolerance * previous:
                break
            previous = self.ratio
        return passes

    def equilibrate(self, tolerance: float) -> list[tuple[float, float, float]]:
        passes = []
        self.balance_rows(1.0)
        self.balance_columns(1.0)
        if self.small_entries() > MOST_SMALL_ENTRIES * self.A.nnz:
            passes = self.run(tolerance)
            self.balance_rows(1.0)
            self.balance_columns(1.0)
        return [*passes, (self.smallest, self.largest, self.ratio)]

    def rows_only(self) -> list[tuple[float, float, float]]:
        """Integers keep their units. The geometric mean keeps a big-M row's small entries in view."""
        self.balance_rows(DAMPING * DAMPING)
        return []

    def equilibrate_with(self, H: SparseMatrix) -> list[tuple[float, float, float]]:
        """Ruiz's method on the symmetric matrix [H Aᵀ; A 0]."""
        largest_in: cython.double[::1] = floats(self.A.columns)
        for _ in range(MOST_PASSES):
            self.row_largest[:] = 0.0
            for j in range(self.A.columns):
                largest: float = 0.0
                for e in range(H.start[j], H.start[j + 1]):
                    largest = max(largest, abs(H.value[e]) * self.column[H.index[e]] * self.column[j])
                for e in range(self.A.start[j], self.A.start[j + 1]):
                    i = self.A.index[e]
                    size = abs(self.A.value[e]) * self.row[i] * self.column[j]
                    largest, self.row_largest[i] = max(largest, size), max(self.row_largest[i], size)
                largest_in[j] = largest
            for j in range(self.A.columns):
                self.column[j] /= math.sqrt(largest_in[j]) if largest_in[j] > 0.0 else 1.0
            for i in range(self.A.rows):
                self.row[i] /= math.sqrt(self.row_largest[i]) if self.row_largest[i] > 0.0 else 1.0
        return []

    def small_entries(self) -> int:
        count = 0
        for j in range(self.A.columns):
            for e in range(self.A.start[j], self.A.start[j + 1]):
                size = abs(self.A.value[e]) * self.row[self.A.index[e]] * self.column[j]
                count += 1 if size < SMALL_ENTRY else 0
        return count

    def balance_rows(self, damping: float) -> None:
        for i in range(self.A.rows):
            self.row_smallest[i], self.row_largest[i] = inf, 0.0
        for j in range(self.A.columns):
            for e in range(self.A.start[j], self.A.start[j + 1]):
                i, size = self.A.index[e], abs(self.A.value[e]) * self.column[j]
                self.row_smallest[i] = min(self.row_smallest[i], size)
                self.row_largest[i] = max(self.row_largest[i], size)
        for i in range(self.A.rows):
            largest = self.row_largest[i]
            if largest > 0.0:
                other: float = max(self.row_smallest[i], damping * largest)
                self.row[i] = 1.0 / (math.sqrt(other) * math.sqrt(largest))

    def balance_columns(self, damping: float) -> None:
        self.smallest, self.largest, self.ratio = inf, 0.0, 1.0
        for j in range(self.A.columns):
            smallest: float = inf
            largest: float = 0.0
            for e in range(self.A.start[j], self.A.start[j + 1]):
                size = abs(self.A.value[e]) * self.row[self.A.index[e]]
                smallest, largest = min(smallest, size), max(largest, size)
            if largest > 0.0:
                other: float = max(smallest, damping * largest)
                self.column[j] = 1.0 / (math.sqrt(other) * math.sqrt(largest))
                self.smallest = min(self.smallest, smallest * self.column[j])
                self.largest = max(self.largest, largest * self.column[j])
                self.ratio = max(self.ratio, largest / smallest)
