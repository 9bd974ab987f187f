"""Rows that the variables' bounds already satisfy, the empty ones among them.

Safe with a Hessian and with integers. A row that those bounds cannot satisfy is infeasible.
"""

from qpsolve.model.states import BASIC
from qpsolve.presolve.postsolve import Rule


class RedundantRows(Rule):
    def sweep(self) -> None:
        for i in range(self.problem.m):
            k = self.n + i
            if not self.problem.is_due(k) or not self.problem.measure(i):
                continue
            lower, upper = self.problem.lower[k], self.problem.upper[k]
            least, most = self.problem.least_of(i), self.problem.most_of(i)
            below = self.problem.rounding_in(k, self.problem.least_terms[i])
            above = self.problem.rounding_in(k, self.problem.most_terms[i])
            if least >= lower - below and most <= upper + above:
                self.problem.remove_row(i)
                self.trail.push(k, 0.0)
                self.close()
            elif self.problem.is_clearly_above(least, upper) or self.problem.is_clearly_above(lower, most):
                self.problem.failed = True

    def undo(self) -> None:
        self.trail.state[self.trail.pop()] = BASIC
