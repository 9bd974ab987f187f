"""Factors that bring row[i] × a_ij × column[j] close to 1.

`geometric` is the manual's scaling: each pass divides the rows, and then the columns, by the geometric mean
of their smallest and largest entries. `equilibrate` only makes the largest entry of each row and column 1,
which saves the simplex methods about one iteration in eight; it falls back on geometric passes for a matrix
that this leaves badly scaled. `equilibrate_with` is Ruiz's method, for a QP.

Fourer (1982), "Solving staircase linear programs by the simplex method, 1: Inversion".
Ruiz (2001), "A scaling algorithm to equilibrate both rows and columns norms in matrices".
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, floats, nearest_power_of_two
from qpsolve.linalg.csc import SparseMatrix

FEWEST_PASSES = 3
MOST_PASSES = 10
DAMPING = 1e-4  # entries below this fraction of their line's largest do not pull its scale
BY_LARGEST = 1.0  # the damping with which only the largest entry counts
SMALL_ENTRY = 1e-3  # after equilibration
MOST_SMALL_ENTRIES = 0.2  # a matrix with a larger share of small entries is badly scaled
SMALLEST_SCALE = 2.0**-200  # these two keep products of scales from underflow and overflow
LARGEST_SCALE = 2.0**200

Passes = list[tuple[float, float, float]]  # for the log: smallest entry, largest entry, largest column ratio


class Scaler:
    def __init__(self, A: SparseMatrix) -> None:
        self.A = A
        self.row = np.ones(A.rows)  # the factors
        self.column = np.ones(A.columns)
        self.row_smallest, self.row_largest = floats(A.rows), floats(A.rows)  # workspace
        self.smallest, self.largest = 0.0, 0.0  # entries, after the last pass over the columns
        self.ratio = 0.0  # the worst of a column's largest entry to its smallest, in that pass

    def unrounded_scales(self) -> Floats:
        """The units of the variables and then of the rows."""
        return np.clip(np.concatenate((self.column, 1 / np.asarray(self.row))), SMALLEST_SCALE, LARGEST_SCALE)

    def scales(self) -> Floats:
        return nearest_power_of_two(self.unrounded_scales())

    def geometric_then_columns(self, tolerance: float) -> Passes:
        passes = self.geometric(tolerance)
        self.balance_columns(BY_LARGEST)
        return passes

    def geometric(self, tolerance: float) -> Passes:
        """Until a pass fails to bring the column ratio below `tolerance` times the last one."""
        passes: Passes = []
        previous = inf
        for number in range(1, MOST_PASSES + 1):
            self.balance_rows(DAMPING)
            self.balance_columns(DAMPING)
            passes.append((self.smallest, self.largest, self.ratio))
            if number >= FEWEST_PASSES and self.ratio >= tolerance * previous:
                break
            previous = self.ratio
        return passes

    def equilibrate(self, tolerance: float) -> Passes:
        passes = []
        self.balance_rows(BY_LARGEST)
        self.balance_columns(BY_LARGEST)
        if self.small_entries() > MOST_SMALL_ENTRIES * self.A.nnz:
            passes = self.geometric_then_columns(tolerance)
            self.balance_rows(BY_LARGEST)
            self.balance_columns(BY_LARGEST)
        return [*passes, (self.smallest, self.largest, self.ratio)]

    def rows_only(self) -> Passes:
        """Integers keep their units. The geometric mean keeps a big-M row's small entries in view."""
        self.balance_rows(DAMPING * DAMPING)
        return []

    def equilibrate_with(self, H: SparseMatrix) -> Passes:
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
                    largest = max(largest, size)
                    self.row_largest[i] = max(self.row_largest[i], size)
                largest_in[j] = largest
            for j in range(self.A.columns):
                if largest_in[j] > 0.0:
                    self.column[j] /= math.sqrt(largest_in[j])
            for i in range(self.A.rows):
                if self.row_largest[i] > 0.0:
                    self.row[i] /= math.sqrt(self.row_largest[i])
        return []

    def small_entries(self) -> int:
        count = 0
        for j in range(self.A.columns):
            for e in range(self.A.start[j], self.A.start[j + 1]):
                size = abs(self.A.value[e]) * self.row[self.A.index[e]] * self.column[j]
                if size < SMALL_ENTRY:
                    count += 1
        return count

    def balance_rows(self, damping: float) -> None:
        for i in range(self.A.rows):
            self.row_smallest[i], self.row_largest[i] = inf, 0.0
        for j in range(self.A.columns):
            for e in range(self.A.start[j], self.A.start[j + 1]):
                i = self.A.index[e]
                size = abs(self.A.value[e]) * self.column[j]
                self.row_smallest[i] = min(self.row_smallest[i], size)
                self.row_largest[i] = max(self.row_largest[i], size)
        for i in range(self.A.rows):
            largest = self.row_largest[i]
            if largest > 0.0:
                other: float = max(self.row_smallest[i], damping * largest)
                self.row[i] = 1.0 / (math.sqrt(other) * math.sqrt(largest))

    def balance_columns(self, damping: float) -> None:
        self.smallest, self.largest = inf, 0.0
        self.ratio = 1.0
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
