"""The variable bounds that the point violates, as cuts.

A row  Σ x_j ≤ u y  allows each x_j the whole of u y, although x_j ≤ u_j y holds for its own upper bound.
"""

import cython

from qpsolve.linalg.chance import Chance
from qpsolve.mip.cuts.bound_kinds import ON_BOUND, UPPER
from qpsolve.mip.cuts.generator import Generator


class VariableBounds:
    def __init__(self, generator: Generator, chance: Chance) -> None:
        self.generator = generator
        self.point = generator.point
        self.knapsack = generator.knapsack
        self.chance = chance

    def separate(self) -> None:
        first = self.chance.below(self.point.n)
        with cython.nogil:
            for k in range(self.point.n):
                j = (first + k) % self.point.n
                if self.point.room[j] < -ON_BOUND and self.point.nearest[j] > UPPER:
                    self.offer(j, self.point.nearest[j])

    def offer(self, j: cython.int, kind: cython.int) -> None:
        """-z ≤ 0, for the distance z from the bound, in units of its integer."""
        self.knapsack.count = 1
        self.knapsack.integers = 0
        self.knapsack.set_term(0, j, kind, 0.0)
        self.knapsack.cut[0] = -1.0 / abs(self.point.slope[j, kind & 1])
        self.knapsack.cut_rhs = 0.0
        self.generator.offer()
