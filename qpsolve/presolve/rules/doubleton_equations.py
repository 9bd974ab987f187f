"""In a x + b y = r, the bounds of x pass to y, which leaves x free to be substituted out.

x must not be in the Hessian, and if it is an integer the equation must keep it whole.
"""

import cython

from qpsolve.model.states import FIXED
from qpsolve.presolve.postsolve import PostsolveStack, Rule
from qpsolve.presolve.rules.free_columns import FreeColumns

SMALLEST_PIVOT = 1e-3  # |a / b|


class DoubletonEquations(Rule):
    def __init__(self, trail: PostsolveStack, number: int, substituter: FreeColumns) -> None:
        Rule.__init__(self, trail, number)
        self.substituter = substituter

    def sweep(self) -> None:
        for i in range(self.problem.m):
            k = self.n + i
            if self.problem.count[k] == 2 and self.problem.is_equality(i) and self.problem.is_due(k):
                shorter = self.problem.head[k]
                longer = self.problem.next_in_row[shorter]
                x, y = self.problem.column[shorter], self.problem.column[longer]
                if self.problem.count[x] > self.problem.count[y]:
                    shorter, longer = longer, shorter
                if self.can_go(shorter):
                    self.eliminate(shorter, longer)
                elif self.can_go(longer):
                    self.eliminate(longer, shorter)

    def can_go(self, e: cython.int) -> bool:
        j, rhs = self.problem.column[e], self.problem.lower[self.n + self.problem.row[e]]
        return not self.problem.curved[j] and self.substituter.is_safe(e, rhs, SMALLEST_PIVOT)

    def eliminate(self, gone: cython.int, kept: cython.int) -> None:
        k, x, y = self.n + self.problem.row[gone], self.problem.column[gone], self.problem.column[kept]
        a, b, rhs = self.problem.value[gone], self.problem.value[kept], self.problem.lower[k]
        least = self.problem.stored.plus_product(rhs, -a, self.problem.extreme(gone, 1.0), -1.0)
        most = self.problem.stored.plus_product(rhs, -a, self.problem.extreme(gone, -1.0), 1.0)
        noise = self.problem.rounding_in(k, 0.02 * abs(rhs))
        self.trail.push(self.problem.imply(y, b, least, most, noise), 0.0)
        self.trail.push(x, a)
        self.trail.push(y, b)
        self.trail.push(k, 0.0)
        self.close()
        self.substituter.substitute(gone, rhs, FIXED)

    def undo(self) -> None:
        k = self.trail.pop()
        y = self.trail.pop()
        b = self.trail.taken_value
        x = self.trail.pop()
        ratio, reduced_cost = -b / self.trail.taken_value, self.trail.multiplier[y]
        if self.trail.hand_over(y, self.trail.pop(), x, ratio):
            self.trail.multiplier[k] += reduced_cost / b
