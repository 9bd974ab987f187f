"""Gomory's mixed-integer cuts, from the rows of the simplex tableau whose basic integers are fractional.

A row is summed afresh from its multipliers. Any multiples of the rows make a valid equation, so errors of
the factorization can only weaken the cut.
"""

import math

import cython

from qpsolve.linalg.chance import Chance
from qpsolve.linalg.heap import Heap
from qpsolve.linalg.vector import WorkVector
from qpsolve.mip.cuts.bound_kinds import NEAREST_WITH_WHOLE_ROWS
from qpsolve.mip.cuts.generator import Generator
from qpsolve.mip.cuts.thresholds import LEAST_FRACTION

MOST_ROWS = 500
NEGLIGIBLE = 1e-9  # a multiplier, beside the largest
JITTER = 0.2  # added at most to a fraction, so that rounds differ


class Tableau:
    def __init__(self, generator: Generator, chance: Chance) -> None:
        self.generator = generator
        self.point = generator.point
        self.basis = generator.point.basis
        self.chance = chance
        self.order = Heap(self.basis.m)
        self.multipliers = WorkVector(self.basis.m)

    def separate(self) -> None:
        with cython.nogil:
            self.rank_rows()
            for _ in range(min(self.order.count, MOST_ROWS)):
                if self.point.must_stop():
                    break
                self.separate_row(self.order.pop())

    def rank_rows(self) -> None:
        for row in range(self.basis.m):
            j = self.basis.basic[row]
            value = self.point.x[j] * self.point.unit[j]
            fraction: float = abs(value - math.floor(value + 0.5))
            if fraction > LEAST_FRACTION:
                self.order.push(-fraction - JITTER * self.chance.uniform() + (j >= self.point.n), row)

    def separate_row(self, row: cython.int) -> None:
        self.multipliers.set_unit(row)
        self.basis.lu.btran(self.multipliers)
        self.generator.equation.clear()
        negligible = NEGLIGIBLE * self.multipliers.largest()
        for k in range(self.multipliers.count):
            i = self.multipliers.index[k]
            if abs(self.multipliers.value[i]) > negligible:
                self.point.add_row(i, self.multipliers.value[i], self.generator.equation)
        self.generator.equation.drop_cancelled()
        divisor = 1.0 / self.point.unit[self.basis.basic[row]]
        self.generator.generate(1.0, NEAREST_WITH_WHOLE_ROWS, divisor)
        self.generator.generate(-1.0, NEAREST_WITH_WHOLE_ROWS, divisor)
