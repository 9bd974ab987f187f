"""Lifted cover cuts. A cover C weighs more than the knapsack's capacity, by its excess λ.

With only binaries in it and no continuous term, at most |C| - 1 of it fit. Cap its weights at the level at
which they would just fit, and let S(h) sum the h largest. Any item heavier than S(h) displaces h of them
(Letchford and Souli, 2019).

With a continuous term s, the cut is  Σ_C min(a, λ) (1 - z) + s ≥ λ + Σ φ(a) z  (Marchand and Wolsey, 1999).
Here S(h) sums the h largest weights above λ, and φ climbs by λ, with slope 1, just before each S(h). After
variable bounds have been substituted, this is a lifted flow cover.

Both liftings are superadditive, so they hold for general integers. Inside a cover, a general integer counts
as so many binaries.
"""

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.heap import Heap
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.cuts.bound_kinds import ON_BOUND
from qpsolve.mip.cuts.knapsack import Knapsack

MARGIN = 1e-7  # relative, by which a weight must exceed another to count as larger
LEAST_EXCESS = 1e-6  # relative
LIGHTEST = 1e-9  # weight of a member
WEIGHT_PREFERENCE = 1e-6  # breaks ties between the values of candidates
MOST_COPIES = 200  # that general integers add to a cover
TERM_WORK = 15


class Cover:
    def __init__(self, knapsack: Knapsack) -> None:
        capacity = len(knapsack.a) + MOST_COPIES
        self.knapsack = knapsack
        self.order = Heap(capacity)
        self.members = ints(capacity)  # heaviest first; a general integer once for each of its units
        self.size = 0
        self.is_binary = True  # whether all members are
        self.excess = 0.0
        self.sums = floats(capacity + 1)

    def strengthen(self) -> bool:
        """Write a cut, if there is a cover."""
        self.knapsack.point.charge(TERM_WORK * self.knapsack.integers)
        if not self.make_weights_positive() or not self.choose_members():
            return False
        self.sort_members()
        if self.is_binary and self.knapsack.count == self.knapsack.integers:
            self.lift_pure()
            return True
        return self.lift_mixed()

    def make_weights_positive(self) -> bool:
        for k in range(self.knapsack.integers):
            if self.knapsack.a[k] < 0.0:
                if not self.knapsack.can_flip(k):
                    return False
                self.knapsack.flip(k)
        return self.knapsack.rhs > 0.0

    def choose_members(self) -> bool:
        """The integers nearest to their upper bounds, until they overflow."""
        rhs = self.knapsack.rhs
        self.order.count = 0
        for k in range(self.knapsack.integers):
            a = self.knapsack.a[k]
            if self.knapsack.value[k] > ON_BOUND and a > LIGHTEST and self.knapsack.width[k] <= MOST_COPIES:
                gap: float = self.knapsack.width[k] - self.knapsack.value[k]
                self.order.push(gap - WEIGHT_PREFERENCE * a / (a + rhs), k)
        self.size = 0
        self.is_binary = True
        self.excess = -rhs
        least_excess = LEAST_EXCESS * (1.0 + rhs)
        while self.order.count and self.excess <= least_excess:
            k = self.order.pop()
            copies: cython.int = int(self.knapsack.width[k])
            if copies != self.knapsack.width[k] or self.size + copies > len(self.members):
                return False
            self.is_binary = self.is_binary and copies == 1
            for _ in range(copies):
                self.members[self.size] = k
                self.size += 1
                self.excess += self.knapsack.a[k]
        self.excess -= EPS * self.size * (rhs + abs(self.excess))
        return self.excess > least_excess

    def sort_members(self) -> None:
        self.order.count = 0
        for h in range(self.size):
            self.order.push(-self.weight(h), self.members[h])
        for h in range(self.size):
            self.members[h] = self.order.pop()

    def weight(self, h: cython.int) -> float:
        return self.knapsack.a[self.members[h]]

    def sums_below(self, weight: float, most: cython.int) -> int:
        """The largest h ≤ most with S(h) < weight, or 0."""
        h: cython.int = 0
        while h < most:
            middle = (h + most + 1) >> 1
            if self.sums[middle] < weight:
                h = middle
            else:
                most = middle - 1
        return h

    def lift_pure(self) -> None:
        level = self.level()
        margin = MARGIN * (1.0 + self.knapsack.rhs)
        for h in range(self.size):
            self.sums[h + 1] = self.sums[h] + min(self.weight(h), level)
        for k in range(self.knapsack.count):
            self.knapsack.cut[k] = self.sums_below(self.knapsack.a[k] - margin, self.size)
        for h in range(self.size):
            self.knapsack.cut[self.members[h]] = max(self.knapsack.cut[self.members[h]], 1.0)
        self.knapsack.cut_rhs = self.size - 1.0

    def level(self) -> float:
        excess = self.excess
        for h in range(1, self.size):
            saved = h * (self.weight(h - 1) - self.weight(h))
            if saved >= excess:
                return self.weight(h - 1) - excess / h
            excess -= saved
        return self.knapsack.rhs / self.size

    def lift_mixed(self) -> bool:
        """The cut is divided by λ."""
        excess = self.excess
        heavy: cython.int = 0
        while heavy < self.size and self.weight(heavy) > excess:
            self.sums[heavy + 1] = self.sums[heavy] + self.weight(heavy)
            heavy += 1
        if not heavy:
            return False
        error = 4.0 * EPS * self.size * (self.knapsack.rhs + excess)  # of any of the sums
        for k in range(self.knapsack.integers):
            h = self.sums_below(self.knapsack.a[k], heavy - 1)
            climbed: float = self.knapsack.a[k] - self.sums[h + 1] + excess - error
            self.knapsack.cut[k] = h + max(climbed, 0.0) / excess
        for k in range(self.knapsack.integers, self.knapsack.count):
            self.knapsack.cut[k] = self.knapsack.a[k] / excess
        self.knapsack.cut_rhs = error / excess - 1.0
        for h in range(self.size):
            share: float = min(self.weight(h) / excess, 1.0)
            self.knapsack.cut[self.members[h]] = share
            self.knapsack.cut_rhs = self.knapsack.raised(self.knapsack.cut_rhs, share)
        return True
