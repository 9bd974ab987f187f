"""A singleton column without a cost, in an equality, is that row's slack: the row takes over its bounds.

Only for a continuous variable outside the Hessian. For column singletons in general, see Andersen and
Andersen (1995).
"""

import cython

from qpsolve.model.states import AT_LOWER, AT_UPPER, FIXED
from qpsolve.presolve.postsolve import PostsolveStack, Rule
from qpsolve.presolve.rules.free_columns import FreeColumns

SMALLEST_PIVOT = 1e-3  # beside the largest entry of its row


class SlackColumns(Rule):
    def __init__(self, stack: PostsolveStack, number: int, substituter: FreeColumns) -> None:
        Rule.__init__(self, stack, number)
        self.substituter = substituter

    def sweep(self) -> None:
        for j in range(self.n):
            if self.matrix.count[j] != 1 or self.matrix.quadratic[j] or self.matrix.integer[j]:
                continue
            if self.matrix.is_halted():
                return
            e = self.matrix.head[j]
            has_room: bool = self.matrix.lower[j] < self.matrix.upper[j]
            if self.matrix.is_equality(self.matrix.row[e]) and self.matrix.cost[j] == 0.0:
                if has_room and self.substituter.is_safe_pivot(e, 0.0, SMALLEST_PIVOT):
                    self.absorb(e)

    def absorb(self, pivot: cython.int) -> None:
        i, j = self.matrix.row[pivot], self.matrix.column[pivot]
        a = self.matrix.value[pivot]
        k = self.n + i
        rhs = self.matrix.lower[k]
        self.stack.push_row(i, pivot)
        self.stack.push(k, rhs)
        self.stack.push(j, a)
        self.end_record()
        lower = self.matrix.stored.plus_product(rhs, -a, self.matrix.extreme_bound(pivot, 1.0), -1.0)
        upper = self.matrix.stored.plus_product(rhs, -a, self.matrix.extreme_bound(pivot, -1.0), 1.0)
        self.matrix.remove_column(j)
        self.matrix.set_bounds(k, lower, upper)

    def undo(self) -> None:
        """The variable takes the row's state, on the opposite side if its entry is positive."""
        j = self.stack.pop()
        a = self.stack.popped_value
        k = self.stack.pop()
        rhs = self.stack.popped_value
        self.stack.x[j] = (rhs - self.stack.pop_dot(self.stack.x)) / a
        side = self.stack.side(k)
        if a > 0.0 and side == AT_LOWER:
            side = AT_UPPER
        elif a > 0.0 and side == AT_UPPER:
            side = AT_LOWER
        self.stack.state[j] = side
        self.stack.multiplier[j] = -a * self.stack.multiplier[k]
        self.stack.state[k] = FIXED
