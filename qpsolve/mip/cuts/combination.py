"""A sum of multiples of rows that knows how wrong it can be."""

import cython

from qpsolve.linalg.arrays import Floats, floats
from qpsolve.linalg.thresholds import EPS
from qpsolve.linalg.vector import WorkVector

CANCELLATION = 1e-13  # a coefficient this small beside its own terms is dropped


class Combination:
    """`reach[j]` is the size of variable j, by which an error in its coefficient is multiplied."""

    def __init__(self, reach: Floats) -> None:
        self.vector = WorkVector(len(reach))
        self.reach = reach
        self.terms = floats(len(reach))  # the sizes of what was added to each coefficient
        self.dropped = 0.0  # the error from coefficients that are gone

    def clear(self) -> None:
        for k in range(self.vector.count):
            self.terms[self.vector.index[k]] = 0.0
        self.vector.clear()
        self.dropped = 0.0

    def add(self, j: cython.int, amount: float) -> None:
        self.vector.add(j, amount)
        self.terms[j] += abs(amount)

    def drop_cancelled(self) -> None:
        count = 0
        for k in range(self.vector.count):
            j = self.vector.index[k]
            if abs(self.vector.value[j]) > CANCELLATION * self.terms[j] and self.terms[j] > 0.0:
                self.vector.index[count] = j
                count += 1
            else:
                self.dropped += (abs(self.vector.value[j]) + 4.0 * EPS * self.terms[j]) * self.reach[j]
                self.vector.value[j] = self.terms[j] = 0.0
        self.vector.count = count

    def error(self) -> float:
        """In its value at any point within reach."""
        total = 0.0
        for k in range(self.vector.count):
            j = self.vector.index[k]
            total += self.terms[j] * self.reach[j]
        return self.dropped + 4.0 * EPS * total
