"""Gaussian elimination on a copy of some equations, to find those that the others reduce to nothing.

A column with two entries of one size, such as an arc of a network, makes its rows count alike in any
dependency. Those rows are joined first, by union-find with signs, and only their sums are copied. Then each
pass over the columns takes the stable pivots whose Markowitz cost is below a limit, which grows. The factors
are not kept.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Ints, floats, ints
from qpsolve.presolve.linked import LinkedMatrix
from qpsolve.presolve.matrix import PresolveMatrix
from qpsolve.presolve.thresholds import CANCELLED_ENTRY, ENTRY_WORK, ROUNDING

PIVOT_THRESHOLD = 0.1  # of the largest entry in its column, which bounds the multipliers
FIRST_COST_LIMIT = 4.0
COST_GROWTH = 2.0  # of that limit, from one pass to the next
WORK_PER_FIND = 20_000  # is added to the limit for each dependent row, since they seldom come alone
MAX_GROWTH = 3  # of the number of entries, which bounds the memory,
FREE_FILL = 200_000  # beyond so many, which take too little to matter
MUCH_LONGER = 8  # than the pivot row: such a row is searched by columns, so that its length costs nothing


class Elimination(LinkedMatrix):
    """Rows and columns keep the numbers that they have in `source`."""

    def __init__(self, source: PresolveMatrix, entries: int, work_limit: int) -> None:
        LinkedMatrix.__init__(self, source.m, source.n, entries)
        self.source = source
        self.most_entries = MAX_GROWTH * entries + FREE_FILL
        self.last_work = source.work + work_limit  # in the source's count
        self.place = ints(self.n)  # by column: its entry in the row that is being changed, if that has one
        self.columns = ints(self.n)  # those that still have entries
        # By row
        self.parent = np.arange(self.m, dtype=np.int32)  # the row that it has joined
        self.sign = np.ones(self.m)  # with which it is added to that one
        self.latest = ints(self.m)  # its entry in the column that is being copied, if it has one
        self.is_pivot = ints(self.m)
        self.rhs = floats(self.m)
        self.rounding = floats(self.m)  # that its right-hand side may hold
        self.weight = floats(self.m)  # the sum of 1 + |rhs| over the multiples of rows that make it up
        self.is_rounded = ints(self.m)  # whether any of its entries is inexact; kept only with integers

    def copy_rows(self, is_wanted: Ints, counts: Ints) -> None:
        """`counts` are those of the wanted rows' entries in each column."""
        for j in range(self.n):
            if counts[j] == 2:
                self.join_by(j, is_wanted)
        for i in range(self.m):
            if is_wanted[i]:
                root, rhs = self.root_of(i), self.source.lower[self.n + i]
                self.is_pivot[i] = root != i
                self.rhs[root] += self.sign[i] * rhs
                self.rounding[root] += self.source.noise[self.n + i] + ROUNDING * abs(rhs)
                self.weight[root] += 1.0 + abs(rhs)
        for j in range(self.n):
            e = self.source.head[j] if counts[j] else -1
            while e >= 0:
                i = self.source.row[e]
                if is_wanted[i]:
                    root = self.parent[i]
                    found = self.if_at(self.latest[root], root, j)
                    self.add_entry(root, j, found, self.sign[i], self.source.value[e])
                    if found < 0:
                        self.latest[root] = self.head[j]
                e = self.source.next_in_column[e]

    def join_by(self, j: cython.int, is_wanted: Ints) -> None:
        """So that this column cancels. The longer row is the root, which is the one that may be dropped."""
        first, last = -1, -1
        e = self.source.head[j]
        while e >= 0:
            if is_wanted[self.source.row[e]]:
                first, last = last, e
            e = self.source.next_in_column[e]
        a, b = self.source.value[first], self.source.value[last]
        i, k = self.source.row[first], self.source.row[last]
        root, other = self.root_of(i), self.root_of(k)
        if root != other and abs(a) == abs(b):
            if self.source.count[self.n + root] < self.source.count[self.n + other]:
                root, other = other, root
            self.sign[other] = -self.sign[i] * self.sign[k] * (a / b)
            self.parent[other] = root

    def root_of(self, i: cython.int) -> int:
        """It becomes the parent of every row on the way."""
        root, sign = i, 1.0
        while self.parent[root] != root:
            sign *= self.sign[root]
            root = self.parent[root]
        while i != root:
            following, rest = self.parent[i], sign * self.sign[i]
            self.parent[i], self.sign[i] = root, sign
            i, sign = following, rest
        return root

    def if_at(self, e: cython.int, i: cython.int, j: cython.int) -> int:
        """e if it is entry (i, j), and otherwise -1."""
        return e if e < self.used and self.row[e] == i and self.column[e] == j else -1

    def is_dependent(self, i: cython.int) -> bool:
        """For a row that was copied."""
        return not (self.count[self.n + i] or self.is_pivot[i] or self.is_rounded[i])

    def eliminate(self) -> None:
        """Until nothing is left, or the work or the fill is too much. The work is charged to the source."""
        cost_limit = FIRST_COST_LIMIT
        left = self.n
        for j in range(self.n):
            self.columns[j] = j
        while left:
            listed, left = left, 0
            for place in range(listed):
                j = self.columns[place]
                if not self.count[j]:
                    continue
                e = self.pivot_in(j, cost_limit)
                if e >= 0:
                    self.pivot_on(e)
                else:
                    self.columns[left] = j
                    left += 1
                self.source.work += self.work
                self.work = 0
                if (
                    self.source.work > self.last_work
                    or self.entries > self.most_entries
                    or self.source.is_halted()
                ):
                    return
            cost_limit *= COST_GROWTH

    def pivot_in(self, j: cython.int, cost_limit: float) -> int:
        """The stable entry with the shortest row, or -1 if even that costs too much."""
        self.work += self.count[j]
        largest: float = 0.0
        e = self.head[j]
        while e >= 0:
            largest = max(largest, abs(self.value[e]))
            e = self.next_in_column[e]
        best, shortest = -1, self.n + 1
        e = self.head[j]
        while e >= 0:
            length = self.count[self.n + self.row[e]]
            if length < shortest and abs(self.value[e]) > PIVOT_THRESHOLD * largest:
                best, shortest = e, length
            e = self.next_in_column[e]
        return best if (shortest - 1.0) * (self.count[j] - 1.0) <= cost_limit else -1

    def pivot_on(self, pivot: cython.int) -> None:
        i, j = self.row[pivot], self.column[pivot]
        a = self.value[pivot]
        self.discard(pivot)
        while self.head[j] >= 0:
            e = self.head[j]
            target, factor = self.row[e], -self.value[e] / a
            if self.source.has_integers and (
                self.is_rounded[i] or not self.is_exact(self.value[e], factor, a, 0.0)
            ):
                self.is_rounded[target] = True
            self.discard(e)
            self.add_row(target, factor, i)
            if not self.count[self.n + target]:
                self.last_work += WORK_PER_FIND
        while self.head[self.n + i] >= 0:
            self.discard(self.head[self.n + i])
        self.is_pivot[i] = True

    def add_row(self, target: cython.int, factor: float, i: cython.int) -> None:
        self.rhs[target] += factor * self.rhs[i]
        self.rounding[target] += abs(factor) * self.rounding[i]
        self.weight[target] += abs(factor) * self.weight[i]
        is_indexed: bool = self.count[self.n + target] <= MUCH_LONGER * self.count[self.n + i]
        if is_indexed:
            self.index_row(target)
        e = self.head[self.n + i]
        while e >= 0:
            j = self.column[e]
            found = self.if_at(self.place[j], target, j) if is_indexed else self.find(target, j)
            self.add_entry(target, j, found, factor, self.value[e])
            e = self.next_in_row[e]
        self.work += ENTRY_WORK * self.count[self.n + i]

    def index_row(self, i: cython.int) -> None:
        e = self.head[self.n + i]
        while e >= 0:
            self.place[self.column[e]] = e
            e = self.next_in_row[e]
        self.work += self.count[self.n + i]

    def add_entry(self, i: cython.int, j: cython.int, e: cython.int, factor: float, a: float) -> None:
        """Entry (i, j), which is e or else missing, gains factor × a."""
        old = self.value[e] if e >= 0 else 0.0
        total = old + factor * a
        if abs(total) < CANCELLED_ENTRY * abs(old):
            total = 0.0
        if self.source.has_integers and not self.is_exact(old, factor, a, total):
            self.is_rounded[i] = True
        if e < 0:
            self.link(i, j, total)
        elif total == 0.0:
            self.discard(e)
        else:
            self.value[e] = total

    def is_exact(self, old: float, factor: float, a: float, total: float) -> bool:
        return total == old + factor * a and self.source.outward.error_of(old, factor, a) == 0.0
