"""A dense vector that lists its nonzeros, so that work on it costs its count and not its length."""

from __future__ import annotations

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, floats, ints
from qpsolve.linalg.thresholds import CANCELLED, NOISE

RELATIVE_NOISE = 10.0 * NOISE  # of a vector's largest element: what is smaller is only rounding
SCATTER_COST = 4  # of clearing an element through the index, beside clearing one in a sweep
TRIANGULAR_SOLVES = 4  # with L, U, Uᵀ and Lᵀ


class WorkVector:
    """`value` is zero outside `index[:count]`. Both have one spare slot, which branch-free loops write to.

    Such a loop writes each candidate to index[count], and then adds 0 or 1 to the count.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self.count = 0
        self.value = floats(size + 1)
        self.index = ints(size + 1)
        self.mean_work = floats(TRIANGULAR_SOLVES)  # on this vector, which predicts how dense the next is

    @staticmethod
    def from_array(array: Floats) -> WorkVector:
        vector: WorkVector = WorkVector(len(array))
        np.asarray(vector.value)[: len(array)] = array
        vector.reindex()
        return vector

    def toarray(self) -> Floats:
        return np.array(self.value)[: self.size]

    def clear(self) -> None:
        if SCATTER_COST * self.count > self.size:
            for i in range(self.size):
                self.value[i] = 0.0
        else:
            for k in range(self.count):
                self.value[self.index[k]] = 0.0
        self.count = 0

    def put(self, i: cython.int, value: float) -> None:
        """Set an element that is not listed yet."""
        self.value[i] = value
        self.index[self.count] = i
        self.count += 1

    def add(self, i: cython.int, amount: float) -> None:
        old = self.value[i]
        self.index[self.count] = i
        self.count += 1 if old == 0.0 else 0
        self.value[i] = old + amount if old + amount != 0.0 else CANCELLED

    def set_unit(self, i: cython.int) -> None:
        self.clear()
        self.put(i, 1.0)

    def copy_from(self, other: WorkVector) -> None:
        self.clear()
        for k in range(other.count):
            i = other.index[k]
            self.index[k], self.value[i] = i, other.value[i]
        self.count = other.count

    def copy_to(self, out: Floats, factor: float) -> None:
        """out ← factor × this, without what is only rounding beside its largest element."""
        noise = RELATIVE_NOISE * self.largest()
        for i in range(self.size):
            out[i] = factor * self.value[i] if abs(self.value[i]) > noise else 0.0

    def reindex(self) -> None:
        """List the nonzeros afresh, after `value` was written directly."""
        count = 0
        for i in range(self.size):
            self.index[count] = i
            count += 1 if self.value[i] != 0.0 else 0
        self.count = count

    def drop_noise(self) -> None:
        count = 0
        noise = NOISE
        for k in range(self.count):
            i = self.index[k]
            if abs(self.value[i]) > noise:
                self.index[count] = i
                count += 1
            else:
                self.value[i] = 0.0
        self.count = count

    def squared_norm(self) -> float:
        return self.dot(self)

    def largest(self) -> float:
        largest: float = 0.0
        for k in range(self.count):
            largest = max(largest, abs(self.value[self.index[k]]))
        return largest

    def dot(self, other: WorkVector) -> float:
        total = 0.0
        for k in range(self.count):
            i = self.index[k]
            total += self.value[i] * other.value[i]
        return total
