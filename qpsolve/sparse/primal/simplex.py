"""The two-phase primal simplex method.

While basic variables violate their bounds, the objective is the sum of those violations: the gradient
is -1 on a variable below its bounds, +1 on one above, and 0 elsewhere. After that it is the cost. A
variable that is within its bounds stays within them.
"""

from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.vector import WorkVector
from qpsolve.model.states import AT_LOWER, AT_UPPER
from qpsolve.runtime.expand import Expand
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import (
    GO_ON,
    INFEASIBLE,
    ITERATION_LIMIT,
    OPTIMAL,
    SINGULAR,
    STALLED,
    STEP_TOO_LARGE,
    UNBOUNDED,
)
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.basis.refactorization import INCONSISTENT, NOT_DUE, RESIDUAL
from qpsolve.sparse.primal.pricing import Pricing
from qpsolve.sparse.primal.ratio_test import RatioTest

SMALL_PIVOT = 1e-7  # beside the column's largest element; taken only when no other column will do
MOST_RESETS = 2  # of EXPAND at an apparent end, as in the manual


class Primal(Loop):
    def __init__(self, basis: Basis, pricing: Pricing) -> None:
        Loop.__init__(self, basis.size)
        self.basis, self.log, self.pricing, self.expand = basis, basis.log, pricing, Expand()
        self.ratio = RatioTest(basis, self.expand)
        self.column, self.change = WorkVector(basis.m), WorkVector(basis.m)
        self.check_frequency, self.expand_frequency, self.infinite_step = 60, 10_000, 1e20
        self.kind = "LP"
        self.ninf, self.entering, self.since_check = 0, -1, 0
        self.objective = self.sinf = self.sign = 0.0
        self.announced = self.was_feasible = False
        self.restart(1e-6, 1e-6)

    def restart(self, feasibility: float, optimality: float) -> None:
        """Go on from the basis as it now is, with these tolerances."""
        self.tolerance, self.pricing.tolerance = feasibility, optimality
        self.expand.restart(feasibility, self.expand_frequency)
        self.resets, self.best_merit, self.last_progress = 0, inf, self.log.iteration
        self.stale, self.fresh, self.desperate = True, False, False
        if self.pricing.rejections:
            self.pricing.forgive()

    def work(self) -> int:
        return self.basis.work()

    def must_pause(self) -> bool:
        return self.log.is_full()

    def advance(self) -> int:
        if self.stale or self.basis.refactorization_reason != NOT_DUE:
            self.recompute()
            if self.basis.is_singular():
                return SINGULAR
        stop = self.iterate()
        if OPTIMAL <= stop <= STEP_TOO_LARGE and not self.is_confirmed():
            return GO_ON
        return stop

    def iterate(self) -> int:
        entering = self.pricing.choose()
        if entering < 0:
            return self.none_can_enter()
        if self.log.iteration >= self.log.iteration_limit:
            return ITERATION_LIMIT
        if not self.prepare_column(entering):
            return self.reject_pivot(entering)
        bound = self.basis.upper[entering] if self.sign > 0.0 else self.basis.lower[entering]
        slope = abs(self.basis.d[entering]) if self.ninf else 0.0
        self.ratio.find(self.column, self.sign, abs(bound - self.basis.x[entering]), slope)
        if self.ratio.step == inf:
            return self.reject_pivot(entering) if self.ninf else UNBOUNDED
        if self.pivot_is_poor():
            return self.reject_pivot(entering)
        if not self.ninf and self.step_is_infinite():
            return STEP_TOO_LARGE
        self.move()
        self.exchange()
        return self.finish_iteration()

    # What is computed afresh

    def recompute(self) -> None:
        if self.basis.refactorization_reason != NOT_DUE:
            self.basis.factorize()
            self.since_check = 0
        self.basis.compute_values()
        self.count_infeasibilities()
        if not self.ninf:
            self.use_true_objective()
        self.pricing.recompute()
        self.stale, self.fresh = False, True
        if not self.announced or self.was_feasible != (self.ninf == 0):
            self.write_log()

    def count_infeasibilities(self) -> None:
        self.ninf, self.sinf = 0, 0.0
        for j in range(self.basis.size):
            self.basis.gradient[j] = 0.0
        for i in range(self.basis.m):
            sign = self.violation_sign(i)
            if sign != 0.0:
                self.basis.gradient[self.basis.basic[i]] = sign
                self.ninf += 1
                self.sinf += self.excess(i, sign)

    def use_true_objective(self) -> None:
        for j in range(self.basis.size):
            self.basis.gradient[j] = self.basis.cost[j]
        self.objective = self.basis.linear_objective()

    def violation_sign(self, row: cython.int) -> float:
        if self.basis.value[row] - self.basis.low[row] < -self.tolerance:
            return -1.0
        return 1.0 if self.basis.high[row] - self.basis.value[row] < -self.tolerance else 0.0

    def excess(self, row: cython.int, sign: float) -> float:
        """By how much a basic variable lies beyond its bound on that side."""
        return sign * (self.basis.value[row] - (self.basis.high[row] if sign > 0.0 else self.basis.low[row]))

    # One iteration

    def prepare_column(self, entering: cython.int) -> bool:
        """column ← B⁻¹a, which gives the reduced cost a second time. Return whether the two agree."""
        self.basis.matrix.load_column(entering, self.column)
        self.basis.lu.ftran_entering(self.column)
        d = self.basis.gradient[entering]
        for k in range(self.column.count):
            i = self.column.index[k]
            d -= self.basis.gradient[self.basis.basic[i]] * self.column.value[i]
        self.entering, self.sign = entering, 1.0 if self.basis.d[entering] < 0.0 else -1.0
        if -self.sign * d < 0.1 * abs(self.basis.d[entering]):
            return False
        self.basis.d[entering] = d
        return True

    def pivot_is_poor(self) -> bool:
        if self.ratio.row < 0 or (self.desperate and self.fresh):
            return False
        return abs(self.column.value[self.ratio.row]) < SMALL_PIVOT * max(1.0, 1e-2 * self.ratio.largest_rate)

    def step_is_infinite(self) -> bool:
        if self.infinite_step >= 1e20 and self.ratio.step < 1e6:
            return False
        largest: float = self.basis.scale[self.entering]
        for k in range(self.column.count):
            i = self.column.index[k]
            if self.basis.basic[i] < self.basis.n:
                largest = max(largest, abs(self.column.value[i]) * self.basis.scale[self.basis.basic[i]])
        return self.ratio.step * largest > self.infinite_step

    def move(self) -> None:
        step = self.sign * self.ratio.step
        self.log.step, self.log.segment = self.ratio.step, self.pricing.segment
        self.log.entering, self.log.reduced_cost = self.entering, self.basis.d[self.entering]
        self.basis.x[self.entering] += step
        self.basis.shift_values(self.column, step)
        self.ratio.land()
        if self.ninf:
            self.follow_infeasibilities(step)
        else:
            self.objective += step * self.basis.d[self.entering]

    def follow_infeasibilities(self, step: float) -> None:
        """Update the phase-1 objective and gradient, but for the leaving variable's: see `exchange`."""
        self.change.clear()
        self.sinf += step * self.basis.d[self.entering]
        for k in range(self.column.count):
            i = self.column.index[k]
            old = self.basis.gradient[self.basis.basic[i]]
            new = 0.0 if i == self.ratio.row else self.violation_sign(i)
            if new == old:
                continue
            self.ninf += (1 if new != 0.0 else 0) - (1 if old != 0.0 else 0)
            if old != 0.0:
                self.sinf -= self.excess(i, old)
            if new != 0.0:
                self.sinf += self.excess(i, new)
            if i != self.ratio.row:
                self.basis.gradient[self.basis.basic[i]] = new
                self.change.put(i, new - old)
        if self.change.count:
            self.pricing.gradient_changed(self.change)

    def exchange(self) -> None:
        entering, row = self.entering, self.ratio.row
        self.log.leaving_superbasic = entering
        if row < 0:
            self.basis.set_nonbasic(entering, AT_UPPER if self.sign > 0.0 else AT_LOWER)
        else:
            leaving = self.basis.basic[row]
            self.log.leaving_basic, self.log.pivot = leaving, self.column.value[row]
            self.pricing.before_exchange(row, entering, self.column)
            self.basis.exchange(row, entering, self.column.value[row], self.ratio.state)
            if not self.was_feasible:
                self.basis.d[leaving] -= self.basis.gradient[leaving]
                self.basis.gradient[leaving] = 0.0
            self.pricing.rescore(leaving)
        self.pricing.rescore(entering)

    def finish_iteration(self) -> int:
        self.log.iteration += 1
        self.basis.other_work += 200
        self.fresh = self.desperate = False
        if self.pricing.rejections and self.basis.refactorization_reason != NOT_DUE:
            self.pricing.forgive()
        if not self.ninf and not self.was_feasible:
            self.use_true_objective()
            self.stale = True
        self.write_log()
        if self.expand.advance():
            self.reset()
        self.since_check += 1
        if self.since_check >= self.check_frequency:
            self.since_check = 0
            if (
                self.basis.refactorization_reason == NOT_DUE
                and self.basis.compute_residual() > self.tolerance
            ):
                self.basis.refactorization_reason = RESIDUAL
        value = self.sinf if self.ninf else self.objective
        return STALLED if self.is_stalled_in_phase(self.log.iteration, value, not self.ninf) else GO_ON

    def write_log(self) -> None:
        feasible: bool = self.ninf == 0
        self.log.write(self.ninf, self.objective if feasible else self.sinf, feasible, self.basis.lu)
        if self.log.enabled and feasible != self.was_feasible:
            with cython.gil:
                found = "Feasible point found." if self.kind == "FP" else f"Feasible {self.kind} solution."
                self.log.stage(found if feasible else "Feasibility lost; back to phase 1.")
        self.announced, self.was_feasible = True, feasible

    # Checkpoints

    def none_can_enter(self) -> int:
        if self.pricing.rejections and not self.desperate:
            self.pricing.forgive()
            self.desperate = True
            return GO_ON
        return INFEASIBLE if self.ninf else OPTIMAL

    def reject_pivot(self, entering: cython.int) -> int:
        """The step makes no sense or is unsafe. Blame the factors if they are old, or else the variable."""
        if self.basis.lu.updates:
            self.basis.refactorization_reason = INCONSISTENT
        elif not self.fresh:
            self.stale = True
        if self.fresh or not self.desperate:
            self.pricing.reject(entering)
        return GO_ON

    def is_confirmed(self) -> bool:
        """An end counts only on values computed afresh, with nonbasic variables on their bounds."""
        if self.resets < MOST_RESETS and self.basis.return_to_bounds():
            self.resets += 1
            self.reset()
        elif self.fresh:
            return True
        self.stale = True
        return False

    def reset(self) -> None:
        self.basis.return_to_bounds()
        self.expand.restart(self.tolerance, self.expand_frequency)
        self.stale = True

    def settle(self) -> None:
        """Make the factors and the gradient usable after a stop at any moment."""
        if self.stale or self.basis.refactorization_reason != NOT_DUE:
            self.recompute()

    def ray(self) -> Floats:
        """The direction of the last step considered, over all n + m scaled variables."""
        direction = np.zeros(self.basis.size)
        direction[np.asarray(self.basis.basic)[: self.basis.m]] = -self.sign * self.column.toarray()
        direction[self.entering] = self.sign
        return direction
