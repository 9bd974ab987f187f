"""The cuts of one round, and the choice among them: deep, sparse, and not parallel to each other."""

import math

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, floats, ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.heap import Heap
from qpsolve.linalg.line_storage import LineStorage
from qpsolve.linalg.vector import WorkVector

MOST_PARALLEL = 0.9  # cosine between two chosen cuts


class Candidates:
    def __init__(self, n: int, capacity: int, longest: int) -> None:
        self.n, self.count, self.longest = n, 0, longest
        self.cuts, self.order = LineStorage(capacity, 16 * capacity), Heap(capacity)
        self.rhs, self.norm, self.dense = floats(capacity), floats(capacity), floats(n)

    def add(self, cut: WorkVector, rhs: float, efficacy: float) -> None:
        k = self.count
        if k == len(self.rhs) or cut.count > self.longest:
            return
        self.cuts.open(k, cut.count)
        for place in range(cut.count):
            self.cuts.append(k, cut.index[place], cut.value[cut.index[place]])
        self.rhs[k], self.norm[k] = rhs, math.sqrt(cut.squared_norm())
        self.order.push(-efficacy / (1.0 + 0.01 * cut.count), k)
        self.count += 1

    def choose(self, most_cuts: cython.int, most_entries: cython.longlong) -> tuple[SparseMatrix, Floats]:
        """The rows and the upper bounds of the chosen cuts."""
        chosen: cython.int[::1] = ints(most_cuts)
        count: cython.int = 0
        while self.order.count and count < most_cuts and most_entries > 0:
            k = self.order.pop()
            if self.order.count % 64 == 63:
                checkpoint()
            if self.is_new(k, chosen, count):
                chosen[count] = k
                count += 1
                most_entries -= self.cuts.end[k] - self.cuts.start[k]
        picked = np.asarray(chosen)[:count]
        starts, ends = np.asarray(self.cuts.start)[picked], np.asarray(self.cuts.end)[picked]
        owner = np.repeat(np.arange(count), ends - starts)
        places = np.arange(len(owner)) + (ends - np.cumsum(ends - starts))[owner]
        columns, values = np.asarray(self.cuts.index)[places], np.asarray(self.cuts.value)[places]
        rows = SparseMatrix.from_entries((count, self.n), owner, columns, values)
        return rows, np.asarray(self.rhs)[picked]

    def is_new(self, k: cython.int, chosen: Ints, count: cython.int) -> bool:
        for e in range(self.cuts.start[k], self.cuts.end[k]):
            self.dense[self.cuts.index[e]] = self.cuts.value[e]
        new: bool = True
        for place in range(count):
            other, product = chosen[place], 0.0
            for e in range(self.cuts.start[other], self.cuts.end[other]):
                product += self.cuts.value[e] * self.dense[self.cuts.index[e]]
            if product > MOST_PARALLEL * self.norm[k] * self.norm[other]:
                new = False
                break
        for e in range(self.cuts.start[k], self.cuts.end[k]):
            self.dense[self.cuts.index[e]] = 0.0
        return new
