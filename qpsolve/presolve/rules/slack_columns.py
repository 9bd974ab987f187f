"""A singleton column without a cost, in an equality, is that row's slack: the row takes over its bounds.

Only for a continuous variable outside the Hessian.
"""

import cython

from qpsolve.model.states import AT_LOWER, AT_UPPER, FIXED
from qpsolve.presolve.postsolve import PostsolveStack, Rule
from qpsolve.presolve.rules.free_columns import FreeColumns

SMALLEST_PIVOT = 1e-3  # beside the largest entry of its row


class SlackColumns(Rule):
    def __init__(self, trail: PostsolveStack, number: int, substituter: FreeColumns) -> None:
        Rule.__init__(self, trail, number)
        self.substituter = substituter

    def sweep(self) -> None:
        for j in range(self.n):
            if self.problem.count[j] != 1 or self.problem.curved[j] or self.problem.integer[j]:
                continue
            if self.problem.is_halted():
                return
            e = self.problem.head[j]
            has_room: bool = self.problem.lower[j] < self.problem.upper[j]
            if self.problem.is_equality(self.problem.row[e]) and self.problem.cost[j] == 0.0:
                if has_room and self.substituter.is_safe(e, 0.0, SMALLEST_PIVOT):
                    self.absorb(e)

    def absorb(self, pivot: cython.int) -> None:
        i, j, a = self.problem.row[pivot], self.problem.column[pivot], self.problem.value[pivot]
        k, rhs = self.n + i, self.problem.lower[self.n + i]
        self.trail.push_row(i, pivot)
        self.trail.push(k, rhs)
        self.trail.push(j, a)
        self.close()
        lower = self.problem.stored.plus_product(rhs, -a, self.problem.extreme(pivot, 1.0), -1.0)
        upper = self.problem.stored.plus_product(rhs, -a, self.problem.extreme(pivot, -1.0), 1.0)
        self.problem.remove_column(j)
        self.problem.set_bounds(k, lower, upper)

    def undo(self) -> None:
        j = self.trail.pop()
        a = self.trail.taken_value
        k = self.trail.pop()
        rhs = self.trail.taken_value
        self.trail.x[j] = (rhs - self.trail.pop_dot(self.trail.x)) / a
        side = self.trail.side(k)
        if a > 0.0 and (side == AT_LOWER or side == AT_UPPER):
            side = AT_LOWER + AT_UPPER - side
        self.trail.state[j], self.trail.multiplier[j] = side, -a * self.trail.multiplier[k]
        self.trail.state[k] = FIXED
