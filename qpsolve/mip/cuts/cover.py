"""Lifted cover cuts for a knapsack of binaries (Letchford and Souli, 2019).

A cover C weighs more than the capacity, so at most |C| - 1 of it fit. Cap its weights at the level ā at
which they would just fit, and let S(h) sum the h largest. Any item heavier than S(h) displaces h of them.
"""

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.heap import Heap
from qpsolve.mip.cuts.knapsack import Knapsack

MARGIN = 1e-7  # relative, by which a weight must exceed another to count as larger


class Cover:
    def __init__(self, knapsack: Knapsack) -> None:
        size = knapsack.basis.size
        self.knapsack, self.size = knapsack, 0
        self.order, self.members, self.sums = Heap(size), ints(size), floats(size + 1)

    def strengthen(self) -> bool:
        if not self.make_binary():
            return False
        excess = self.choose_members()
        if excess <= 0.0:
            return False
        level, margin = self.level(excess), MARGIN * (1.0 + self.knapsack.rhs)
        self.sums[0] = 0.0
        for h in range(self.size):
            self.sums[h + 1] = self.sums[h] + min(self.knapsack.a[self.members[h]], level)
        for k in range(self.knapsack.count):
            displaced, most = 0, self.size if k < self.knapsack.integers else 0
            while displaced < most:
                middle = (displaced + most + 1) >> 1
                if self.knapsack.a[k] > self.sums[middle] + margin:
                    displaced = middle
                else:
                    most = middle - 1
            self.knapsack.cut[k] = displaced
        for h in range(self.size):
            self.knapsack.cut[self.members[h]] = max(self.knapsack.cut[self.members[h]], 1.0)
        self.knapsack.cut_rhs = self.size - 1.0
        return True

    def make_binary(self) -> bool:
        """Make every weight positive, which leaves no place for a continuous term."""
        if self.knapsack.count > self.knapsack.integers:
            return False
        for k in range(self.knapsack.integers):
            if not self.knapsack.can_flip(k) and self.knapsack.a[k] < 0.0:
                return False
            if self.knapsack.a[k] < 0.0:
                self.knapsack.flip(k)
        return self.knapsack.rhs > 0.0

    def choose_members(self) -> float:
        """The binaries nearest to 1 until they overflow, heaviest first. Return by how much they do."""
        self.order.count = self.size = 0
        for k in range(self.knapsack.integers):
            if self.knapsack.width[k] == 1.0 and self.knapsack.value[k] > 1e-6 and self.knapsack.a[k] > 1e-9:
                self.order.push(-self.knapsack.value[k] - 1e-6 * self.knapsack.a[k] / self.knapsack.rhs, k)
        excess, margin = -self.knapsack.rhs, 10.0 * MARGIN * (1.0 + self.knapsack.rhs)
        while self.order.count and excess <= margin:
            self.members[self.size] = self.order.pop()
            excess += self.knapsack.a[self.members[self.size]]
            self.size += 1
        self.order.count = 0
        for h in range(self.size):
            self.order.push(-self.knapsack.a[self.members[h]], self.members[h])
        for h in range(self.size):
            self.members[h] = self.order.pop()
        return excess if excess > margin else 0.0

    def level(self, excess: float) -> float:
        for h in range(1, self.size):
            level = self.knapsack.a[self.members[h - 1]]
            saved = h * (level - self.knapsack.a[self.members[h]])
            if saved >= excess:
                return level - excess / h
            excess -= saved
        return self.knapsack.rhs / self.size
