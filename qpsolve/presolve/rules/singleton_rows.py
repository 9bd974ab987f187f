"""A row with one entry is a bound on its variable. Safe with a Hessian and with integers."""

from qpsolve.model.states import BASIC
from qpsolve.presolve.postsolve import Rule


class SingletonRows(Rule):
    def sweep(self) -> None:
        for k in range(self.n, self.n + self.problem.m):
            if self.problem.count[k] == 1 and self.problem.is_due(k):
                e = self.problem.head[k]
                j, a = self.problem.column[e], self.problem.value[e]
                lower, upper, noise = (
                    self.problem.lower[k],
                    self.problem.upper[k],
                    self.problem.rounding_in(k, 0.0),
                )
                self.problem.remove_row(k - self.n)
                self.trail.push(self.problem.imply(j, a, lower, upper, noise), 0.0)
                self.trail.push(j, a)
                self.trail.push(k, 0.0)
                self.close()

    def undo(self) -> None:
        k = self.trail.pop()
        j = self.trail.pop()
        a = self.trail.taken_value
        self.trail.state[k] = BASIC
        self.trail.hand_over(j, self.trail.pop(), k, a)
