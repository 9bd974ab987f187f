"""The unregularized KKT equations of a working set, and what a point misses of them.

The unknowns are x and -y. Those of the free variables and the active rows are `live`; the others are held.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, floats
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC


class Equations:
    def __init__(self, matrix: SparseMatrix, curvature: Floats, n: int, point: Floats) -> None:
        """`matrix` lacks its diagonal, which is `curvature`."""
        size = len(point)
        self.matrix = matrix
        self.curvature = curvature
        self.n = n
        self.size = size
        self.point = point
        self.live = floats(size)  # 1 or 0
        self.rhs = floats(size)
        self.product = floats(size)  # of the whole matrix with the point
        self.terms = floats(size)  # 1 + the size of the terms in each equation
        self.residual = floats(size)

    def load(self, states: Ints, c: Floats, lower: Floats, upper: Floats) -> None:
        self.states = states
        self.c = c
        self.lower, self.upper = lower, upper
        for k in range(self.size):
            is_active: bool = states[k] != BASIC
            if k < self.n:
                self.live[k] = 0.0 if is_active else 1.0
                self.rhs[k] = -c[k]
                if is_active:
                    self.point[k] = self.target(k)
            else:
                self.live[k] = 1.0 if is_active else 0.0
                self.rhs[k] = self.target(k) if is_active else 0.0
                if not is_active:
                    self.point[k] = 0.0

    def target(self, k: cython.int) -> float:
        return self.upper[k] if self.states[k] == AT_UPPER else self.lower[k]

    def move(self, step: Floats) -> None:
        for k in range(self.size):
            self.point[k] += step[k]

    def measure(self) -> float:
        """Return the largest residual, relative to its terms."""
        self.matrix.transposed_with_terms(self.point, self.product, self.terms)
        worst: float = 0.0
        for k in range(self.size):
            diagonal = self.curvature[k] * self.point[k]
            self.product[k] += diagonal
            self.terms[k] += 1.0 + abs(self.rhs[k]) + abs(diagonal)
            self.residual[k] = (self.rhs[k] - self.product[k]) * self.live[k]
            error: float = abs(self.residual[k]) / self.terms[k]
            if error > worst or error != error:
                worst = error
        return worst

    def value(self, k: cython.int) -> float:
        if self.states[k] != BASIC:
            return self.target(k)
        return self.point[k] if k < self.n else self.product[k]

    def multiplier(self, k: cython.int) -> float:
        if self.states[k] == BASIC:
            return 0.0
        return self.c[k] + self.product[k] if k < self.n else -self.point[k]

    def answer(self) -> tuple[Floats, Floats]:
        """The values and the multipliers of the point that was last measured."""
        result = np.empty((2, self.size))
        both: cython.double[:, ::1] = result
        for k in range(self.size):
            both[0, k], both[1, k] = self.value(k), self.multiplier(k)
        return result[0], result[1]

    def faults(self, tolerance: float) -> tuple[Mask, Mask, Mask]:
        """Items below their bounds, above them, and held with the wrong sign."""
        result = np.zeros((3, self.size), np.uint8)
        found: cython.uchar[:, ::1] = result
        for k in range(self.size):
            value, multiplier = self.value(k), self.multiplier(k)
            room: float = tolerance * (1.0 + abs(value) if k < self.n else self.terms[k])
            noise: float = tolerance * (self.terms[k] if k < self.n else 1.0)
            found[0, k] = value < self.lower[k] - room
            found[1, k] = value > self.upper[k] + room
            if self.states[k] == AT_LOWER:
                found[2, k] = multiplier < -noise
            elif self.states[k] == AT_UPPER:
                found[2, k] = multiplier > noise
        masks = result.view(np.bool_)
        return masks[0], masks[1], masks[2]
