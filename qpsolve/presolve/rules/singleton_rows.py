"""A row with one entry is a bound on its variable. Safe with a Hessian and with integers.

Brearley, Mitra and Williams (1975). If the variable ends on that bound, the row takes over its multiplier.
"""

from qpsolve.model.states import BASIC
from qpsolve.presolve.postsolve import Rule


class SingletonRows(Rule):
    def sweep(self) -> None:
        for k in range(self.n, self.n + self.matrix.m):
            if self.matrix.count[k] == 1 and self.matrix.is_due(k):
                e = self.matrix.head[k]
                j, a = self.matrix.column[e], self.matrix.value[e]
                lower, upper = self.matrix.lower[k], self.matrix.upper[k]
                noise = self.matrix.rounding_in(k, 0.0)
                self.matrix.remove_row(k - self.n)
                tightened_sides = self.matrix.tighten_by_row(j, a, lower, upper, noise)
                self.stack.push(tightened_sides, 0.0)
                self.stack.push(j, a)
                self.stack.push(k, 0.0)
                self.end_record()

    def undo(self) -> None:
        k = self.stack.pop()
        j = self.stack.pop()
        a = self.stack.popped_value
        tightened_sides = self.stack.pop()
        self.stack.state[k] = BASIC
        self.stack.transfer_bound(j, tightened_sides, k, a)
