"""The cuts of one round, and the choice among them: deep, sparse, and not parallel to each other.

The efficacy of a cut is its Euclidean distance from the LP's point. The choice is greedy, by efficacy
discounted for length (Achterberg, 2007; Wesselmann and Suhl, 2012).
"""

import math

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, floats, ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.heap import Heap
from qpsolve.linalg.line_storage import LineStorage
from qpsolve.linalg.vector import WorkVector
from qpsolve.mip import parameters

FIRST_ENTRIES = 4096
CHECK_INTERVAL = 64  # cuts between looks at the clock


class Candidates:
    def __init__(self, n: int, capacity: int, longest: int) -> None:
        self.n = n
        self.longest = longest  # entries of a cut
        self.count = 0
        self.work = 0
        self.length_discount = parameters.CUT_LENGTH_DISCOUNT
        self.most_parallel = parameters.MOST_PARALLEL_CUTS
        self.order = Heap(capacity)
        self.chosen: list[int] = []  # counted in the order in which they were added

        # By cut
        self.cuts = LineStorage(capacity, FIRST_ENTRIES)
        self.rhs = floats(capacity)
        self.norm = floats(capacity)

        # The entries of the chosen cuts, linked by column
        self.last_entry = np.full(n, -1, np.int32)
        self.earlier_entry = ints(0)
        self.owner = ints(0)
        self.products = WorkVector(capacity)

    def add(self, cut: WorkVector, rhs: float, efficacy: float) -> None:
        """cut · x ≤ rhs."""
        k = self.count
        if k == len(self.rhs) or cut.count > self.longest:
            return
        self.cuts.open(k, cut.count)
        for place in range(cut.count):
            self.cuts.append(k, cut.index[place], cut.value[cut.index[place]])
        self.rhs[k] = rhs
        self.norm[k] = math.sqrt(cut.squared_norm())
        self.order.push(-efficacy / (1.0 + self.length_discount * cut.count), k)
        self.count += 1
        self.work += 4 * cut.count

    def add_columns(self, transposed: SparseMatrix, upper: Floats, efficacy: Floats, which: Ints) -> None:
        """Column k is a cut."""
        cut: WorkVector = WorkVector(self.n)
        for place in range(len(which)):
            k = which[place]
            cut.clear()
            for e in range(transposed.start[k], transposed.start[k + 1]):
                cut.put(transposed.index[e], transposed.value[e])
            self.add(cut, upper[k], efficacy[k])

    def choose(self, most_cuts: cython.int, most_entries: cython.longlong) -> tuple[SparseMatrix, Floats]:
        """The rows and the upper bounds of the chosen cuts, best first."""
        self.earlier_entry = ints(self.cuts.used)
        self.owner = ints(self.cuts.used)
        chosen = self.chosen
        while self.order.count and len(chosen) < most_cuts and most_entries > 0:
            k = self.order.pop()
            if self.order.count % CHECK_INTERVAL == CHECK_INTERVAL - 1:
                checkpoint()
            if not self.is_parallel_to_chosen(k):
                self.link(k)
                chosen.append(k)
                most_entries -= self.cuts.end[k] - self.cuts.start[k]
        picked = np.array(chosen, int)
        starts, ends = np.asarray(self.cuts.start)[picked], np.asarray(self.cuts.end)[picked]
        owner = np.repeat(np.arange(len(picked)), ends - starts)
        places = np.arange(len(owner)) + (ends - np.cumsum(ends - starts))[owner]
        columns, values = np.asarray(self.cuts.index)[places], np.asarray(self.cuts.value)[places]
        rows = SparseMatrix.from_entries((len(picked), self.n), owner, columns, values)
        return rows, np.asarray(self.rhs)[picked]

    def link(self, k: cython.int) -> None:
        for e in range(self.cuts.start[k], self.cuts.end[k]):
            self.owner[e] = k
            self.earlier_entry[e] = self.last_entry[self.cuts.index[e]]
            self.last_entry[self.cuts.index[e]] = e

    def is_parallel_to_chosen(self, k: cython.int) -> bool:
        self.products.clear()
        for e in range(self.cuts.start[k], self.cuts.end[k]):
            entry = self.last_entry[self.cuts.index[e]]
            while entry >= 0:
                self.products.add(self.owner[entry], self.cuts.value[e] * self.cuts.value[entry])
                entry = self.earlier_entry[entry]
                self.work += 2
        for place in range(self.products.count):
            other = self.products.index[place]
            if self.products.value[other] > self.most_parallel * self.norm[k] * self.norm[other]:
                return True
        return False
