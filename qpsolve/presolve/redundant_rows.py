"""Rows that the variables' bounds already satisfy, the empty ones among them.

Safe with a Hessian and with integers. A row that those bounds cannot satisfy is infeasible.
"""

from qpsolve.model.states import BASIC
from qpsolve.presolve.trail import Rule

CLEARLY = 100.0  # times the tolerance; a smaller violation is left to the solver to judge


class RedundantRows(Rule):
    def sweep(self) -> None:
        for i in range(self.problem.m):
            k = self.n + i
            if not self.problem.is_due(k) or not self.problem.measure(i):
                continue
            lower, upper = self.problem.lower[k], self.problem.upper[k]
            least, most = self.problem.least_of(i), self.problem.most_of(i)
            below, above = self.problem.slack_for(lower), self.problem.slack_for(upper)
            if not self.problem.count[k]:
                below, above = CLEARLY * below, CLEARLY * above
            if least >= lower - below and most <= upper + above:
                self.problem.remove_row(i)
                self.trail.push(k, 0.0)
                self.close()
            elif least > upper + CLEARLY * above or most < lower - CLEARLY * below:
                self.problem.failed = True

    def undo(self) -> None:
        self.trail.state[self.trail.pop()] = BASIC
