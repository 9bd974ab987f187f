"""A column whose reduced cost has the same sign for all possible multipliers is fixed at that bound.

A row's multiplier is bounded by its sense, and by each continuous singleton column without a bound on one
side. Empty columns are the simplest case. Safe with integers; a variable in the Hessian is left alone.
"""

from math import inf

import cython

from qpsolve.linalg.arrays import floats
from qpsolve.linalg.thresholds import HUGE
from qpsolve.model.states import AT_LOWER, AT_UPPER, HELD
from qpsolve.presolve.postsolve import PostsolveStack, Rule
from qpsolve.presolve.rules.fixed_columns import FixedColumns

CLEARLY = 1e-9  # of the terms of a reduced cost, if it rests on the bounds from singleton columns


class DominatedColumns(Rule):
    def __init__(self, trail: PostsolveStack, number: int, fixer: FixedColumns) -> None:
        Rule.__init__(self, trail, number)
        self.fixer, self.y_least, self.y_most = fixer, floats(trail.problem.m), floats(trail.problem.m)

    def sweep(self) -> None:
        self.bound_multipliers()
        for j in range(self.n):
            if self.problem.is_due(j) and not self.problem.curved[j]:
                lower, upper = self.problem.lower[j], self.problem.upper[j]
                # Without a cost nothing asks for a huge value, which would drown the rest of its rows.
                farthest = HUGE if self.problem.cost[j] == 0.0 else inf
                if lower > -farthest and self.never_pays(j, 1.0):
                    self.fix(j, lower, AT_LOWER)
                elif upper < farthest and self.never_pays(j, -1.0):
                    self.fix(j, upper, AT_UPPER)
                elif not self.problem.count[j] and self.problem.cost[j] == 0.0:
                    self.fix(j, min(max(lower, 0.0), upper), HELD)

    def fix(self, j: cython.int, value: float, state: cython.int) -> None:
        self.fixer.fix(j, value, state)
        self.applied += 1

    def bound_multipliers(self) -> None:
        for i in range(self.problem.m):
            self.y_least[i] = -inf if self.problem.upper[self.n + i] < inf else 0.0
            self.y_most[i] = inf if self.problem.lower[self.n + i] > -inf else 0.0
        for j in range(self.n):
            if self.problem.count[j] != 1 or self.problem.curved[j] or self.problem.integer[j]:
                continue
            i, a = self.problem.row[self.problem.head[j]], self.problem.value[self.problem.head[j]]
            if (self.problem.upper[j] if a > 0.0 else -self.problem.lower[j]) == inf:
                self.y_most[i] = min(self.y_most[i], self.problem.cost[j] / a)
            if (self.problem.lower[j] if a > 0.0 else -self.problem.upper[j]) == -inf:
                self.y_least[i] = max(self.y_least[i], self.problem.cost[j] / a)

    def never_pays(self, j: cython.int, sign: float) -> bool:
        """Whether sign × (reduced cost) cannot be negative."""
        least, e = sign * self.problem.cost[j], self.problem.head[j]
        terms: float = 0.0
        while e >= 0:
            i, a = self.problem.row[e], sign * self.problem.value[e]
            y = self.y_most[i] if a > 0.0 else self.y_least[i]
            if abs(y) == inf or self.y_least[i] > self.y_most[i]:
                return False
            # A bound of zero may come from a singleton too, which must not be used to remove itself.
            opposite = self.problem.lower[self.n + i] if a > 0.0 else -self.problem.upper[self.n + i]
            by_sense: bool = opposite == -inf
            least -= a * y
            terms += 0.0 if by_sense and y == 0.0 else abs(a * y) + 1e-300
            e = self.problem.next_in_column[e]
        return least >= 0.0 if terms == 0.0 else least > CLEARLY * terms
