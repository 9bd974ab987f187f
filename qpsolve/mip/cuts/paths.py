"""Single rows, and paths of rows (Marchand and Wolsey, 2001).

A continuous variable between its bounds weakens any cut. So the one that is farthest from them is
cancelled with another tight row, and so on until there is a cut.
"""

from math import inf

import cython

from qpsolve.linalg.arrays import ints
from qpsolve.linalg.chance import Chance
from qpsolve.mip.cuts.bound_kinds import COVERING, NEAREST, ON_BOUND, UPPER
from qpsolve.mip.cuts.generator import Generator

LONGEST_PATH = 10  # rows
LARGEST_MULTIPLIER = 1e4  # of a row, and the inverse of the smallest
INEQUALITY_COST = 2.0  # beside an equation of the same length, since its slack joins the cut


class Paths:
    def __init__(self, generator: Generator, chance: Chance) -> None:
        self.generator = generator
        self.point = generator.point
        self.equation = generator.equation
        self.chance = chance
        self.path = 0  # the number of the present one
        self.last_path = ints(self.point.basis.m)  # that each row was in

    def separate(self) -> None:
        """From a random row on, so that all get their turn even if the work runs out."""
        rows = self.point.model_rows
        first = self.chance.below(rows)
        with cython.nogil:
            for k in range(rows):
                if self.point.must_stop():
                    break
                self.follow((first + k) % rows)

    def follow(self, start: cython.int) -> None:
        if self.point.room[self.point.n + start] == inf:
            return
        self.path += 1
        self.equation.clear()
        self.join(start, 1.0)
        if not self.point.is_tight(start):
            is_near_upper: bool = self.point.nearest[self.point.n + start] == UPPER
            self.generate(1.0 if is_near_upper else -1.0)
            return
        for _ in range(LONGEST_PATH):
            from_above: bool = self.generate(1.0)
            from_below: bool = self.generate(-1.0)
            if from_above or from_below or not self.extend():
                return

    def generate(self, sign: float) -> bool:
        success: bool = self.generator.generate(sign, NEAREST, 0.0)
        if self.generator.knapsack.has_variable_bounds and self.generator.generate(sign, COVERING, 0.0):
            return True
        return success

    def join(self, i: cython.int, factor: float) -> None:
        self.last_path[i] = self.path
        self.point.add_row(i, factor, self.equation)
        self.equation.drop_cancelled()

    def extend(self) -> bool:
        best = -1
        factor = 0.0
        farthest = ON_BOUND
        for k in range(self.equation.vector.count):
            j = self.equation.vector.index[k]
            if j < self.point.n and self.point.unit[j] == 0.0 and self.point.room[j] > farthest:
                e = self.cancelling_entry(j)
                if e >= 0:
                    best = self.point.matrix.columns.index[e]
                    factor = -self.equation.vector.value[j] / self.point.matrix.columns.value[e]
                    farthest = self.point.room[j]
        if best >= 0:
            self.join(best, factor)
        return best >= 0

    def cancelling_entry(self, j: cython.int) -> int:
        """In a tight row that is short, with some luck so that rounds differ; or -1."""
        best = -1
        least = inf
        first = self.point.matrix.columns.start[j]
        end = self.point.matrix.columns.start[j + 1]
        for e in range(first, end):
            i = self.point.matrix.columns.index[e]
            if i >= self.point.model_rows or self.last_path[i] == self.path or not self.point.is_tight(i):
                continue
            multiplier: float = abs(self.equation.vector.value[j] / self.point.matrix.columns.value[e])
            cost = self.point.length(i) * self.chance.uniform()
            if self.point.lower[self.point.n + i] < self.point.upper[self.point.n + i]:
                cost *= INEQUALITY_COST
            if cost < least and 1.0 / LARGEST_MULTIPLIER < multiplier < LARGEST_MULTIPLIER:
                best = e
                least = cost
        self.point.charge(3 * (end - first))
        return best
