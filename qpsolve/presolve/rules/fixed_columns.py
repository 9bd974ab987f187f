"""Columns whose bounds are equal, and the fixing of a column for other rules.

Safe with integers, and with a Hessian: the fixed variable's cross terms become linear costs.
"""

import cython

from qpsolve.model.states import FIXED
from qpsolve.presolve.postsolve import Rule


class FixedColumns(Rule):
    def sweep(self) -> None:
        for j in range(self.n):
            if self.problem.is_due(j) and self.problem.lower[j] == self.problem.upper[j]:
                self.fix(j, self.problem.lower[j], FIXED)

    def fix(self, j: cython.int, value: float, state: cython.int) -> None:
        cost = self.problem.cost[j]
        self.problem.add_constant(cost, value, 0.0)
        self.fold_hessian(j, value)
        self.trail.push_column(j, -1)
        self.trail.push(state, cost)
        self.trail.push(j, value)
        self.close()
        e = self.problem.head[j]
        while e >= 0:
            self.problem.shift_row(self.problem.row[e], -self.problem.value[e], value)
            e = self.problem.next_in_column[e]
        self.problem.remove_column(j)

    def fold_hessian(self, j: cython.int, value: float) -> None:
        bottom = self.trail.top
        for e in range(self.problem.H.start[j], self.problem.H.start[j + 1]):
            k, h = self.problem.H.index[e], self.problem.H.value[e]
            if self.problem.active[k]:
                self.trail.push(k, h)
                if k == j:
                    half_slope_error = self.problem.outward.error_of(0.0, 0.5 * h, value)
                    self.problem.add_constant(0.5 * h * value, value, half_slope_error)
                self.problem.add_cost(k, h, value, 0.0)
                self.problem.curved[k] -= 1
                self.problem.touch(k)
        self.trail.push(self.trail.top - bottom, 0.0)

    def undo(self) -> None:
        j = self.trail.pop()
        self.trail.x[j] = self.trail.taken_value
        self.trail.state[j] = self.trail.pop()
        reduced_cost = self.trail.cost_weight * self.trail.taken_value
        reduced_cost -= self.trail.pop_dot(self.trail.multiplier)
        self.trail.multiplier[j] = reduced_cost + self.trail.cost_weight * self.trail.pop_dot(self.trail.x)
