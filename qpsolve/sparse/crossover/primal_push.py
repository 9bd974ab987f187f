"""From a point on the optimal face of an LP to a vertex of it.

A superbasic variable has a zero multiplier, so it moves to its nearer bound at no cost, unless a basic
variable meets a bound first: the two then change places. A free one moves to zero.

This is the primal phase of Megiddo (1991), "On finding primal- and dual-optimal bases".
"""

from math import inf

import cython

from qpsolve.linalg.arrays import Ints
from qpsolve.linalg.vector import WorkVector
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import GO_ON, OPTIMAL
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.basis.refactorization import NOT_DUE

TOLERANCE = 1e-9  # by which a basic variable may cross its bound for the sake of a larger pivot
SMALLEST_PIVOT = 1e-7  # a smaller one would spoil the basis; the simplex method mends what it lets pass
PUSH_WORK = 100  # what a push costs however sparse it is


class PrimalPush(Loop):
    """The values are only ever updated, since a basis on the way may magnify the barrier's residual."""

    def __init__(self, basis: Basis, pending: Ints) -> None:
        Loop.__init__(self, 0)
        self.basis = basis
        self.pending = pending  # the nonbasic variables that are off their bounds
        self.done = 0  # how many of them have been pushed
        self.column = WorkVector(basis.m)  # B⁻¹a_j

    def work(self) -> int:
        return self.basis.work()

    def advance(self) -> int:
        if self.basis.refactorization_reason != NOT_DUE:
            self.basis.factorize()
        if self.done == len(self.pending):
            return OPTIMAL
        j = self.pending[self.done]
        self.done += 1
        target = self.target(j)
        step: float = target - self.basis.x[j]
        if self.basis.state[j] == BASIC or step == 0.0:
            return GO_ON
        self.basis.matrix.load_column(j, self.column)
        self.basis.lu.ftran_entering(self.column)
        self.basis.other_work += PUSH_WORK + 6 * self.column.count
        row = self.blocker(step)
        if row < 0:
            self.basis.shift_values(self.column, step)
            self.basis.place(j, target)
            return GO_ON
        falls: bool = step * self.column.value[row] > 0.0
        step *= self.room(row, step) / abs(step * self.column.value[row])
        self.basis.shift_values(self.column, step)
        self.basis.x[j] += step
        self.basis.value[row] = self.basis.low[row] if falls else self.basis.high[row]
        self.basis.exchange(row, j, self.column.value[row], AT_LOWER if falls else AT_UPPER)
        return GO_ON

    def target(self, j: cython.int) -> float:
        lower, upper = self.basis.lower[j], self.basis.upper[j]
        if lower == -inf and upper == inf:
            return 0.0
        return lower if self.basis.x[j] - lower <= upper - self.basis.x[j] else upper

    def room(self, i: cython.int, step: float) -> float:
        """From a basic variable to the bound that such a step takes it towards."""
        if step * self.column.value[i] > 0.0:
            return max(self.basis.value[i] - self.basis.low[i], 0.0)
        return max(self.basis.high[i] - self.basis.value[i], 0.0)

    def blocker(self, step: float) -> int:
        """Harris's two passes: the row with the largest pivot among the first to block, or -1."""
        longest: float = abs(step)
        for k in range(self.column.count):
            i = self.column.index[k]
            rate: float = abs(self.column.value[i])
            if rate > SMALLEST_PIVOT and self.room(i, step) + TOLERANCE < longest * rate:
                longest = (self.room(i, step) + TOLERANCE) / rate
        if longest == abs(step):
            return -1
        best = -1
        best_rate: float = SMALLEST_PIVOT
        for k in range(self.column.count):
            i = self.column.index[k]
            rate = abs(self.column.value[i])
            if rate > best_rate and self.room(i, step) <= longest * rate:
                best, best_rate = i, rate
        return best
