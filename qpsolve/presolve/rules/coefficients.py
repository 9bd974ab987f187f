"""In a one-sided row, an integer's coefficient need be no larger than the most that the row can overshoot.

Only with integers: the relaxation gets tighter, while the integer points stay the same. There is
nothing to undo in x, and the multipliers of an integer problem come from a later solve.
"""

from math import inf

import cython

from qpsolve.linalg.thresholds import EPS
from qpsolve.presolve.postsolve import Rule

WORTHWHILE = 1e-4  # relative reduction of a coefficient


class Coefficients(Rule):
    def sweep(self) -> None:
        for i in range(self.problem.m):
            k = self.n + i
            if self.problem.count[k] > 1 and self.problem.is_due(k) and self.problem.measure(i):
                if self.problem.least_of(i) >= self.problem.lower[k]:
                    self.tighten(i, 1.0, self.excess(self.problem.most_of(i), self.problem.upper[k]))
                elif self.problem.most_of(i) <= self.problem.upper[k]:
                    self.tighten(i, -1.0, self.excess(self.problem.lower[k], self.problem.least_of(i)))

    def excess(self, larger: float, smaller: float) -> float:
        return self.problem.outward.plus_product(larger, -1.0, smaller, 1.0)

    def tighten(self, i: cython.int, sign: float, overshoot: float) -> None:
        """sign × row ≤ limit. One step of such an integer from its worst bound makes the row redundant."""
        k = self.n + i
        if not 1e-6 < overshoot < inf:
            return
        limit, e = self.problem.upper[k] if sign > 0.0 else -self.problem.lower[k], self.problem.head[k]
        applied = self.applied
        while e >= 0:
            j, a = self.problem.column[e], sign * self.problem.value[e]
            if self.problem.integer[j] and abs(a) > overshoot * (1.0 + WORTHWHILE):
                new = overshoot if a > 0.0 else -overshoot
                bound = self.problem.extreme(e, sign)
                limit = self.problem.stored.plus_product(limit, -a, bound, 1.0)
                limit = self.problem.stored.plus_product(limit, new, bound, 1.0)
                self.problem.noise[k] += 8.0 * EPS * abs(a * bound)
                self.problem.value[e] = sign * new
                self.problem.touch(j)
                self.applied += 1
            e = self.problem.next_in_row[e]
        if self.applied > applied:
            self.problem.set_bounds(k, -inf if sign > 0.0 else -limit, limit if sign > 0.0 else inf)
