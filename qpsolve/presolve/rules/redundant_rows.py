"""Rows that the variables' bounds already satisfy, the empty ones among them.

Safe with a Hessian and with integers. A row that those bounds cannot satisfy is infeasible.

Both tests rest on the row's minimum and maximum activity (Brearley, Mitra and Williams, 1975).
"""

from qpsolve.model.states import BASIC
from qpsolve.presolve.postsolve import Rule


class RedundantRows(Rule):
    def sweep(self) -> None:
        for i in range(self.matrix.m):
            k = self.n + i
            if not self.matrix.is_due(k) or not self.matrix.update_activities(i):
                continue
            lower, upper = self.matrix.lower[k], self.matrix.upper[k]
            minimum, maximum = self.matrix.min_activity(i), self.matrix.max_activity(i)
            below = self.matrix.rounding_in(k, self.matrix.min_terms[i])
            above = self.matrix.rounding_in(k, self.matrix.max_terms[i])
            if minimum >= lower - below and maximum <= upper + above:
                self.matrix.remove_row(i)
                self.stack.push(k, 0.0)
                self.end_record()
            elif self.matrix.is_clearly_above(minimum, upper) or self.matrix.is_clearly_above(lower, maximum):
                self.matrix.failed = True

    def undo(self) -> None:
        self.stack.state[self.stack.pop()] = BASIC
