"""Single rows, and paths of rows (Marchand and Wolsey, 2001).

A continuous variable between its bounds weakens any cut. So the one that is farthest from them is
cancelled with another tight row, and so on until there is a cut.
"""

from math import inf

import cython

from qpsolve.mip.cuts.aggregation import Aggregation
from qpsolve.mip.cuts.bound_kinds import COVERING, NEAREST, ON_BOUND, UPPER
from qpsolve.mip.cuts.thresholds import LARGEST_MULTIPLIER

LONGEST_PATH = 10  # rows
INEQUALITY_COST = 2.0  # beside an equation of the same length, since its slack joins the cut


class Paths(Aggregation):
    def separate_from(self, i: cython.int) -> None:
        if self.point.room[self.point.n + i] == inf:
            return
        self.begin_sum(i, 1.0)
        if not self.point.is_tight(i):
            is_near_upper: bool = self.point.nearest[self.point.n + i] == UPPER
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
        """In a tight row that is short, with some jitter so that rounds differ; or -1."""
        best = -1
        least = inf
        first = self.point.matrix.columns.start[j]
        end = self.point.matrix.columns.start[j + 1]
        for e in range(first, end):
            i = self.point.matrix.columns.index[e]
            if i >= self.point.model_rows or self.last_sum[i] == self.sum or not self.point.is_tight(i):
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
