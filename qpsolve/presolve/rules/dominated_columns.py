"""A column whose reduced cost has the same sign for all possible multipliers is fixed at that bound.

A row's multiplier is bounded by its sense, and by each continuous singleton column without a bound on one
side. Empty columns are the simplest case. Safe with integers; a variable in the Hessian is left alone.

Brearley, Mitra and Williams (1975); Andersen and Andersen (1995). With the senses alone, this is dual fixing.
"""

from math import inf

import cython

from qpsolve.linalg.arrays import floats
from qpsolve.linalg.thresholds import HUGE
from qpsolve.model.states import AT_LOWER, AT_UPPER, HELD
from qpsolve.presolve.postsolve import PostsolveStack, Rule
from qpsolve.presolve.rules.fixed_columns import FixedColumns

MARGIN = 1e-9  # of its terms: what a reduced cost must exceed if it rests on bounds from singleton columns
TINY = 1e-300  # added to each such term, so that even one of zero calls for a strict inequality


class DominatedColumns(Rule):
    def __init__(self, stack: PostsolveStack, number: int, fixer: FixedColumns) -> None:
        Rule.__init__(self, stack, number)
        self.fixer = fixer
        self.y_lower, self.y_upper = floats(stack.matrix.m), floats(stack.matrix.m)  # on the row multipliers

    def sweep(self) -> None:
        self.bound_multipliers()
        for j in range(self.n):
            if self.matrix.is_due(j) and not self.matrix.quadratic[j]:
                lower, upper = self.matrix.lower[j], self.matrix.upper[j]
                # Without a cost nothing asks for a huge value, which would drown the rest of its rows.
                farthest = HUGE if self.matrix.cost[j] == 0.0 else inf
                if lower > -farthest and self.is_dominated(j, 1.0):
                    self.fix(j, lower, AT_LOWER)
                elif upper < farthest and self.is_dominated(j, -1.0):
                    self.fix(j, upper, AT_UPPER)
                elif not self.matrix.count[j] and self.matrix.cost[j] == 0.0:
                    self.fix(j, min(max(lower, 0.0), upper), HELD)

    def fix(self, j: cython.int, value: float, state: cython.int) -> None:
        self.fixer.fix(j, value, state)
        self.applied += 1

    def bound_multipliers(self) -> None:
        for i in range(self.matrix.m):
            self.y_lower[i] = -inf if self.matrix.upper[self.n + i] < inf else 0.0
            self.y_upper[i] = inf if self.matrix.lower[self.n + i] > -inf else 0.0
        for j in range(self.n):
            if self.matrix.count[j] != 1 or self.matrix.quadratic[j] or self.matrix.integer[j]:
                continue
            i, a = self.matrix.row[self.matrix.head[j]], self.matrix.value[self.matrix.head[j]]
            if (self.matrix.upper[j] if a > 0.0 else -self.matrix.lower[j]) == inf:
                self.y_upper[i] = min(self.y_upper[i], self.matrix.cost[j] / a)
            if (self.matrix.lower[j] if a > 0.0 else -self.matrix.upper[j]) == -inf:
                self.y_lower[i] = max(self.y_lower[i], self.matrix.cost[j] / a)

    def is_dominated(self, j: cython.int, sign: float) -> bool:
        """Whether sign × (reduced cost) cannot be negative."""
        minimum = sign * self.matrix.cost[j]
        terms: float = 0.0  # those that rest on singleton columns
        e = self.matrix.head[j]
        while e >= 0:
            i, a = self.matrix.row[e], sign * self.matrix.value[e]
            y = self.y_upper[i] if a > 0.0 else self.y_lower[i]
            if abs(y) == inf or self.y_lower[i] > self.y_upper[i]:
                return False
            # A bound of zero may come from a singleton too, which must not be used to remove itself.
            opposite = self.matrix.lower[self.n + i] if a > 0.0 else -self.matrix.upper[self.n + i]
            by_sense: bool = opposite == -inf
            minimum -= a * y
            if not (by_sense and y == 0.0):
                terms += abs(a * y) + TINY
            e = self.matrix.next_in_column[e]
        return minimum >= 0.0 if terms == 0.0 else minimum > MARGIN * terms
