"""In a x + b y = r, the bounds of x pass to y, which leaves x free to be substituted out.

x must not be in the Hessian, and if it is an integer the equation must keep it integral.

Andersen and Andersen (1995) do this for a singleton column x. Achterberg (2007) calls it aggregation.
"""

import cython

from qpsolve.model.states import FIXED
from qpsolve.presolve.postsolve import PostsolveStack, Rule
from qpsolve.presolve.rules.free_columns import FreeColumns

SMALLEST_PIVOT = 1e-3  # |a / b|, which limits the growth of the entries that the substitution changes
RHS_SHARE = 0.02  # r is one number and not a long sum, so it is allowed only this share of a sum's rounding


class DoubletonEquations(Rule):
    def __init__(self, stack: PostsolveStack, number: int, substituter: FreeColumns) -> None:
        Rule.__init__(self, stack, number)
        self.substituter = substituter

    def sweep(self) -> None:
        for i in range(self.matrix.m):
            k = self.n + i
            if self.matrix.count[k] == 2 and self.matrix.is_equality(i) and self.matrix.is_due(k):
                shorter = self.matrix.head[k]
                longer = self.matrix.next_in_row[shorter]
                x, y = self.matrix.column[shorter], self.matrix.column[longer]
                if self.matrix.count[x] > self.matrix.count[y]:
                    shorter, longer = longer, shorter
                if self.can_eliminate(shorter):
                    self.eliminate(shorter, longer)
                elif self.can_eliminate(longer):
                    self.eliminate(longer, shorter)

    def can_eliminate(self, e: cython.int) -> bool:
        j = self.matrix.column[e]
        rhs = self.matrix.lower[self.n + self.matrix.row[e]]
        return not self.matrix.quadratic[j] and self.substituter.is_safe_pivot(e, rhs, SMALLEST_PIVOT)

    def eliminate(self, gone: cython.int, kept: cython.int) -> None:
        """`gone` and `kept` are the entries of x and y."""
        k = self.n + self.matrix.row[gone]
        x, y = self.matrix.column[gone], self.matrix.column[kept]
        a, b = self.matrix.value[gone], self.matrix.value[kept]
        rhs = self.matrix.lower[k]
        low = self.matrix.stored.plus_product(rhs, -a, self.matrix.extreme_bound(gone, 1.0), -1.0)
        high = self.matrix.stored.plus_product(rhs, -a, self.matrix.extreme_bound(gone, -1.0), 1.0)
        noise = self.matrix.rounding_in(k, RHS_SHARE * abs(rhs))
        tightened_sides = self.matrix.tighten_by_row(y, b, low, high, noise)
        self.stack.push(tightened_sides, 0.0)
        self.stack.push(x, a)
        self.stack.push(y, b)
        self.stack.push(k, 0.0)
        self.end_record()
        self.substituter.substitute(gone, rhs, FIXED)

    def undo(self) -> None:
        """The substitution is undone already, with x basic. If y is on a bound from x, they change places."""
        k = self.stack.pop()
        y = self.stack.pop()
        b = self.stack.popped_value
        x = self.stack.pop()
        a = self.stack.popped_value
        tightened_sides = self.stack.pop()
        reduced_cost = self.stack.multiplier[y]
        if self.stack.transfer_bound(y, tightened_sides, x, -b / a):
            self.stack.multiplier[k] += reduced_cost / b
