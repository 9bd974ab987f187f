"""Columns whose bounds are equal, and the fixing of a column for other rules.

Safe with integers, and with a Hessian: the fixed variable's cross terms become linear costs.

Brearley, Mitra and Williams (1975); with a Hessian, Gould and Toint (2004).
"""

import cython

from qpsolve.model.states import FIXED
from qpsolve.presolve.postsolve import Rule


class FixedColumns(Rule):
    def sweep(self) -> None:
        for j in range(self.n):
            if self.matrix.is_due(j) and self.matrix.lower[j] == self.matrix.upper[j]:
                self.fix(j, self.matrix.lower[j], FIXED)

    def fix(self, j: cython.int, value: float, state: cython.int) -> None:
        cost = self.matrix.cost[j]
        self.matrix.add_constant(cost, value, 0.0)
        self.fold_hessian(j, value)
        self.stack.push_column(j, -1)
        self.stack.push(state, cost)
        self.stack.push(j, value)
        self.end_record()
        e = self.matrix.head[j]
        while e >= 0:
            self.matrix.shift_row(self.matrix.row[e], -self.matrix.value[e], value)
            e = self.matrix.next_in_column[e]
        self.matrix.remove_column(j)

    def fold_hessian(self, j: cython.int, value: float) -> None:
        """Move the variable's quadratic terms into the costs and the constant, and push its column of H."""
        bottom = self.stack.top
        for e in range(self.matrix.H.start[j], self.matrix.H.start[j + 1]):
            k, h = self.matrix.H.index[e], self.matrix.H.value[e]
            if self.matrix.active[k]:
                self.stack.push(k, h)
                if k == j:
                    half_slope_error = self.matrix.outward.error_of(0.0, 0.5 * h, value)
                    self.matrix.add_constant(0.5 * h * value, value, half_slope_error)
                self.matrix.add_cost(k, h, value, 0.0)
                self.matrix.quadratic[k] -= 1
                self.matrix.touch(k)
        self.stack.push(self.stack.top - bottom, 0.0)

    def undo(self) -> None:
        """z_j = c_j - (Aᵀy)_j + (Hx)_j

        From the top, the record is (j, value), (state, cost), the column of A, and the column of H.
        """
        j = self.stack.pop()
        self.stack.x[j] = self.stack.popped_value
        self.stack.state[j] = self.stack.pop()
        reduced_cost = self.stack.cost_weight * self.stack.popped_value
        reduced_cost -= self.stack.pop_dot(self.stack.multiplier)
        self.stack.multiplier[j] = reduced_cost + self.stack.cost_weight * self.stack.pop_dot(self.stack.x)
