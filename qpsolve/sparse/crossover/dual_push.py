"""From optimal multipliers to basic ones, where the active constraints are dependent.

An active constraint that had to be basic must have a zero multiplier. Moving π along its row of B⁻¹
takes the multiplier there and keeps x optimal, unless another one reaches zero first: the two then
change places. x never moves.

This is the dual phase of Megiddo (1991), "On finding primal- and dual-optimal bases".
"""

from math import inf

from qpsolve.linalg.arrays import Ints
from qpsolve.linalg.vector import WorkVector
from qpsolve.model.states import AT_LOWER, AT_UPPER, SUPERBASIC
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import GO_ON, OPTIMAL, SINGULAR, STALLED
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.basis.refactorization import NOT_DUE

# By which a multiplier may cross zero for the sake of a larger pivot, and the entry of the pivot row that is
# too small to be one. Both are larger where the simplex method follows, and mends what they let pass.
FINAL_TOLERANCE = 1e-12
FINAL_SMALLEST_PIVOT = 1e-9
TOLERANCE = 1e-9
SMALLEST_PIVOT = 1e-7

FREE_PIVOT = 1e-7  # a superbasic variable with a larger one shows that the row was not dependent after all
TRIAL_SHARE = 0.2  # of the work limit, from which the rate of the pushes is known well enough
PUSH_WORK = 100  # what a push costs however sparse it is


class DualPush(Loop):
    """`basis.d` holds the multipliers."""

    def __init__(self, basis: Basis, pending: Ints, sides: Ints, is_final: bool) -> None:
        Loop.__init__(self, 0)
        self.basis = basis
        self.pending = pending  # the basic variables with nonzero multipliers
        self.done = 0  # how many of them have been pushed
        self.sides = sides  # by variable, the state that it had before it became basic
        self.is_final = is_final  # whether the multipliers are the answer, those of fixed variables too
        self.tolerance = FINAL_TOLERANCE if is_final else TOLERANCE
        self.smallest_pivot = FINAL_SMALLEST_PIVOT if is_final else SMALLEST_PIVOT
        self.work_limit = inf
        self.work_at_start = basis.work()
        self.rho = WorkVector(basis.m)  # B⁻ᵀe_r
        self.column = WorkVector(basis.m)  # B⁻¹a_q
        self.pivot_row = WorkVector(basis.size)

    def work(self) -> int:
        return self.basis.work()

    def advance(self) -> int:
        if self.done == len(self.pending):
            return OPTIMAL
        if self.is_too_dear():
            return STALLED
        if self.basis.refactorization_reason != NOT_DUE:
            self.basis.factorize()
            if self.basis.lu.repaired and self.is_final:
                return SINGULAR
        j = self.pending[self.done]
        self.done += 1
        row = self.basis.row_of[j]
        if row < 0:  # a repair of the basis has taken it out
            return GO_ON
        d = self.basis.d[j]
        self.basis.lu.btran_leaving(row, self.rho)
        if self.is_final:
            self.basis.matrix.price_all(self.rho, self.pivot_row)
        else:
            self.basis.matrix.price(self.rho, self.pivot_row)
        self.basis.other_work += PUSH_WORK + 6 * self.pivot_row.count
        entering = self.blocker(d)
        step = d if entering < 0 else self.basis.d[entering] / self.pivot_row.value[entering]
        step = step if step * d > 0.0 else 0.0
        for k in range(self.pivot_row.count):
            other = self.pivot_row.index[k]
            if self.basis.row_of[other] < 0 and self.basis.state[other] != SUPERBASIC:
                self.basis.d[other] -= step * self.pivot_row.value[other]
        self.basis.d[j] -= step
        if entering >= 0:
            self.basis.d[entering] = 0.0
            self.basis.matrix.load_column(entering, self.column)
            self.basis.lu.ftran_entering(self.column)
            side = AT_UPPER if self.sides[j] == AT_UPPER else AT_LOWER
            self.basis.exchange(row, entering, self.column.value[row], side)
        return GO_ON

    def is_too_dear(self) -> bool:
        """Once a part of the work limit is spent: whether all the pushes would pass it, at this rate."""
        spent: float = self.basis.work() - self.work_at_start
        return (
            spent > TRIAL_SHARE * self.work_limit and spent * len(self.pending) > self.work_limit * self.done
        )

    def blocker(self, d: float) -> int:
        """Harris's two passes over the multipliers that approach zero as this one does."""
        sign: float = 1.0 if d > 0.0 else -1.0
        longest: float = abs(d)
        for k in range(self.pivot_row.count):
            j = self.pivot_row.index[k]
            rate = sign * self.basis.move[j] * self.pivot_row.value[j]
            room = self.basis.move[j] * self.basis.d[j]
            if rate > self.smallest_pivot and max(room, 0.0) + self.tolerance < longest * rate:
                longest = (max(room, 0.0) + self.tolerance) / rate
        best, best_rate = -1, self.smallest_pivot
        for k in range(self.pivot_row.count):
            j = self.pivot_row.index[k]
            if self.basis.state[j] == SUPERBASIC and abs(self.pivot_row.value[j]) > FREE_PIVOT:
                return j
            rate = sign * self.basis.move[j] * self.pivot_row.value[j]
            room = self.basis.move[j] * self.basis.d[j]
            if longest < abs(d) and rate > best_rate and room <= longest * rate:
                best, best_rate = j, rate
        return best
