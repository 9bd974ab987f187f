"""An upper triangular R with RᵀR = VᵀHV, kept up to date at O(size²) as the vectors V change.

If H = FᵀF, the rows of U can carry the orthogonal factor of F V = UᵀR.

Each change leaves R upper Hessenberg, and plane rotations make it triangular again: Gill, Golub, Murray and
Saunders (1974), Methods for modifying matrix factorizations.
"""

import math

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.dense.kernels import Kernels

ROWS_AT_ONCE = 8  # a sweep of column rotations passes over so many rows together, to stay in cache


class TriangularFactor:
    def __init__(self, capacity: int, kernels: Kernels, orthogonal_columns: int = 0) -> None:
        """`append` makes more room when the capacity is used up."""
        self.size = 0  # the number of vectors; only that leading block of R counts
        self.capacity = capacity
        self.kernels = kernels
        self.R = np.zeros((capacity + 1, capacity + 1))
        self.U = np.zeros((capacity + 1, orthogonal_columns))

    def load(self, R: Floats) -> None:
        self.size = len(R)
        np.asarray(self.R)[: self.size, : self.size] = R

    def diagonal(self) -> Floats:
        return np.diagonal(self.R)[: self.size].copy()

    def append(self, column: Floats, diagonal: float) -> None:
        if self.size == self.capacity:
            self.enlarge()
        k = self.size
        for i in range(k):
            self.R[i, k] = column[i]
            self.R[k, i] = 0.0
        self.R[k, k] = diagonal
        self.size += 1

    def enlarge(self) -> None:
        extra = self.capacity // 2 + 1
        self.capacity += extra
        with cython.gil:
            self.R = np.pad(self.R, (0, extra))
            self.U = np.pad(self.U, [[0, extra], [0, 0]])

    def delete(self, k: cython.int) -> None:
        """Take out vector k; the later ones move up."""
        last = self.size - 1
        for i in range(self.size):
            for j in range(max(k, i - 1), last):
                self.R[i, j] = self.R[i, j + 1]
        self.restore_triangle(k, last, last)
        self.size = last

    def add_multiples_of(self, k: cython.int, multiples: Floats, work: Floats) -> None:
        """Each vector j gains multiples[j] times vector k: a rank-one change, rotated into the first row."""
        for i in range(k + 1):
            work[i] = self.R[i, k]
        for i in range(k - 1, -1, -1):
            if work[i + 1] != 0.0:
                length = math.hypot(work[i], work[i + 1])
                c, s = work[i] / length, work[i + 1] / length
                self.kernels.rotate(self.R, i, self.R, i + 1, i, self.size, c, s)
                work[i] = length
        for j in range(self.size):
            self.R[0, j] += work[0] * multiples[j]
        self.restore_triangle(0, k, self.size)

    def rotate_and_drop_last(self, cosine: Floats, sine: Floats) -> None:
        """Follow a sweep of rotations through the vectors (0, 1), (1, 2), ..., and forget the last."""
        last = self.size - 1
        for block in range((last + ROWS_AT_ONCE) // ROWS_AT_ONCE):
            top = block * ROWS_AT_ONCE
            for k in range(max(top - 1, 0), last):
                c, s = cosine[k], sine[k]
                if s != 0.0:
                    for i in range(top, min(top + ROWS_AT_ONCE, k + 2)):
                        a, b = self.R[i, k], self.R[i, k + 1]
                        self.R[i, k], self.R[i, k + 1] = c * a + s * b, c * b - s * a
        self.kernels.work += last * last
        self.restore_triangle(0, last, last)
        self.size = last

    def restore_triangle(self, first: cython.int, last: cython.int, columns: cython.int) -> None:
        """Rotate rows to clear the subdiagonal of the columns first..last."""
        for k in range(first, last):
            a, b = self.R[k, k], self.R[k + 1, k]
            if b != 0.0:
                length = math.hypot(a, b)
                self.kernels.rotate(self.R, k, self.R, k + 1, k, columns, a / length, b / length)
                self.kernels.rotate(self.U, k, self.U, k + 1, 0, self.U.shape[1], a / length, b / length)
                self.R[k + 1, k] = 0.0

    def solve(self, v: Floats) -> None:
        self.kernels.solve_upper(self.R, self.size, v)

    def solve_transposed(self, v: Floats) -> None:
        self.kernels.solve_upper_transposed(self.R, self.size, v)

    def condition(self) -> float:
        return self.kernels.diagonal_ratio(self.R, self.size)
