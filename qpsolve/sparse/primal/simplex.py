"""The two-phase primal simplex method.

While basic variables violate their bounds, the objective is the sum of those violations: the gradient
is -1 on a variable below its bounds, +1 on one above, and 0 elsewhere. After that it is the cost. A
variable that is within its bounds stays within them.

Dantzig (1963), "Linear Programming and Extensions".
Maros (1986), "A general phase-I method in linear programming".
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

DEFAULT_TOLERANCE = 1e-6  # of primal and dual feasibility, until `restart` gives others
SMALL_PIVOT = 1e-7  # taken only when no other column will do
LARGE_COLUMN_SHARE = 1e-2  # of the column's largest element, by which SMALL_PIVOT grows if that is above 1
COST_AGREEMENT = 0.1  # the share of the priced reduced cost that the entering column must confirm
DEFAULT_INFINITE_STEP = 1e20
ORDINARY_STEP = 1e6  # a shorter one is not measured against so large an Infinite Step Size
MOST_RESETS = 2  # of EXPAND at an apparent end, as in the manual
ITERATION_WORK = 200  # what an iteration costs however sparse it is


class PrimalSimplex(Loop):
    def __init__(self, basis: Basis, pricing: Pricing) -> None:
        Loop.__init__(self, basis.size)
        self.basis = basis
        self.log = basis.log
        self.pricing = pricing
        self.expand = Expand()
        self.ratio = RatioTest(basis, self.expand)

        # Settings
        self.tolerance = DEFAULT_TOLERANCE  # of primal feasibility
        self.check_frequency = 60  # iterations between tests of the rows' residual
        self.expand_frequency = 10_000  # iterations in one period of EXPAND
        self.infinite_step = DEFAULT_INFINITE_STEP
        self.kind = "LP"  # what the log calls the problem

        # The current iteration
        self.entering = -1
        self.sign = 0.0  # +1 if it rises, -1 if it falls
        self.column = WorkVector(basis.m)  # B⁻¹a_q, by FTRAN
        self.change = WorkVector(basis.m)  # in the phase-1 gradient of the basic variables

        # The current solve
        self.ninf = 0  # the number of infeasibilities; phase 2 has none
        self.sinf = 0.0  # their sum
        self.objective = 0.0
        self.stale = True  # x_B and the gradient must be recomputed
        self.fresh = False  # no step was taken since they were
        self.accepts_small_pivots = False  # for one iteration, once only taboo variables could enter
        self.resets = 0  # of EXPAND at an apparent end
        self.since_check = 0  # iterations since the residual was tested
        self.announced = False  # whether the log has its first line
        self.was_feasible = False  # at the last iteration
        self.restart(DEFAULT_TOLERANCE, DEFAULT_TOLERANCE)

    def restart(self, feasibility: float, optimality: float) -> None:
        """Go on from the basis as it now is, with these tolerances."""
        self.tolerance = feasibility
        self.pricing.tolerance = optimality
        self.expand.restart(feasibility, self.expand_frequency)
        self.resets = 0
        self.best_merit, self.last_progress = inf, self.log.iteration
        self.stale = True
        self.fresh = False
        self.accepts_small_pivots = False
        if self.pricing.taboo_count:
            self.pricing.clear_taboo_list()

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
        is_verdict: bool = OPTIMAL <= stop <= STEP_TOO_LARGE  # on the problem, and not a limit or a failure
        if is_verdict and not self.is_confirmed():
            return GO_ON
        return stop

    def iterate(self) -> int:
        entering = self.pricing.choose()
        if entering < 0:
            return self.nothing_enters()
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
        self.stale = False
        self.fresh = True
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
        self.entering = entering
        self.sign = 1.0 if self.basis.d[entering] < 0.0 else -1.0
        if -self.sign * d < COST_AGREEMENT * abs(self.basis.d[entering]):
            return False
        self.basis.d[entering] = d
        return True

    def pivot_is_poor(self) -> bool:
        if self.ratio.row < 0 or (self.accepts_small_pivots and self.fresh):
            return False
        smallest: float = SMALL_PIVOT * max(1.0, LARGE_COLUMN_SHARE * self.ratio.largest_rate)
        return abs(self.column.value[self.ratio.row]) < smallest

    def step_is_infinite(self) -> bool:
        if self.infinite_step >= DEFAULT_INFINITE_STEP and self.ratio.step < ORDINARY_STEP:
            return False
        largest: float = self.basis.scale[self.entering]
        for k in range(self.column.count):
            i = self.column.index[k]
            if self.basis.basic[i] < self.basis.n:
                largest = max(largest, abs(self.column.value[i]) * self.basis.scale[self.basis.basic[i]])
        return self.ratio.step * largest > self.infinite_step

    def move(self) -> None:
        step = self.sign * self.ratio.step
        self.log.step = self.ratio.step
        self.log.segment = self.pricing.segment
        self.log.entering = self.entering
        self.log.reduced_cost = self.basis.d[self.entering]
        self.basis.x[self.entering] += step
        self.basis.shift_values(self.column, step)
        self.ratio.snap_to_bound()
        if self.ninf:
            self.update_infeasibilities(step)
        else:
            self.objective += step * self.basis.d[self.entering]

    def update_infeasibilities(self, step: float) -> None:
        """Update the phase-1 objective and gradient, but for the leaving variable's: see `exchange`."""
        self.change.clear()
        self.sinf += step * self.basis.d[self.entering]
        for k in range(self.column.count):
            i = self.column.index[k]
            old = self.basis.gradient[self.basis.basic[i]]
            new = 0.0 if i == self.ratio.row else self.violation_sign(i)
            if new == old:
                continue
            if old != 0.0:
                self.ninf -= 1
                self.sinf -= self.excess(i, old)
            if new != 0.0:
                self.ninf += 1
                self.sinf += self.excess(i, new)
            if i != self.ratio.row:
                self.basis.gradient[self.basis.basic[i]] = new
                self.change.put(i, new - old)
        if self.change.count:
            self.pricing.gradient_changed(self.change)

    def exchange(self) -> None:
        entering = self.entering
        row = self.ratio.row
        self.log.leaving_superbasic = entering
        if row < 0:  # a bound flip
            self.basis.set_nonbasic(entering, AT_UPPER if self.sign > 0.0 else AT_LOWER)
        else:
            leaving = self.basis.basic[row]
            self.log.leaving_basic = leaving
            self.log.pivot = self.column.value[row]
            self.pricing.before_exchange(row, entering, self.column)
            self.basis.exchange(row, entering, self.column.value[row], self.ratio.state)
            if not self.was_feasible:
                self.basis.d[leaving] -= self.basis.gradient[leaving]
                self.basis.gradient[leaving] = 0.0
            self.pricing.rescore(leaving)
        self.pricing.rescore(entering)

    def finish_iteration(self) -> int:
        self.log.iteration += 1
        self.basis.other_work += ITERATION_WORK
        self.fresh = False
        self.accepts_small_pivots = False
        if self.pricing.taboo_count and self.basis.refactorization_reason != NOT_DUE:
            self.pricing.clear_taboo_list()
        if not self.ninf and not self.was_feasible:
            self.use_true_objective()
            self.stale = True
        self.write_log()
        if self.expand.advance():
            self.reset()
        self.since_check += 1
        if self.since_check >= self.check_frequency:
            self.check_residual()
        value = self.sinf if self.ninf else self.objective
        return STALLED if self.is_stalled_in_phase(self.log.iteration, value, not self.ninf) else GO_ON

    def check_residual(self) -> None:
        self.since_check = 0
        if self.basis.refactorization_reason == NOT_DUE and self.basis.compute_residual() > self.tolerance:
            self.basis.refactorization_reason = RESIDUAL

    def write_log(self) -> None:
        feasible: bool = self.ninf == 0
        self.log.write(self.ninf, self.objective if feasible else self.sinf, feasible, self.basis.lu)
        if self.log.enabled and feasible != self.was_feasible:
            with cython.gil:
                found = "Feasible point found." if self.kind == "FP" else f"Feasible {self.kind} solution."
                self.log.stage(found if feasible else "Feasibility lost; back to phase 1.")
        self.announced = True
        self.was_feasible = feasible

    # Checkpoints

    def nothing_enters(self) -> int:
        """Before that ends the solve, the taboo variables get another try, with any pivot."""
        if self.pricing.taboo_count and not self.accepts_small_pivots:
            self.pricing.clear_taboo_list()
            self.accepts_small_pivots = True
            return GO_ON
        return INFEASIBLE if self.ninf else OPTIMAL

    def reject_pivot(self, entering: cython.int) -> int:
        """The step makes no sense or is unsafe. Blame the factors if they are old, or else the variable."""
        if self.basis.lu.updates:
            self.basis.refactorization_reason = INCONSISTENT
        elif not self.fresh:
            self.stale = True
        if self.fresh or not self.accepts_small_pivots:
            self.pricing.make_taboo(entering)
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

    def recompute_if_stale(self) -> None:
        """Make the factors and the gradient usable after a stop at any moment."""
        if self.stale or self.basis.refactorization_reason != NOT_DUE:
            self.recompute()

    def ray(self) -> Floats:
        """The direction of the last step considered, over all n + m scaled variables."""
        direction = np.zeros(self.basis.size)
        direction[np.asarray(self.basis.basic)[: self.basis.m]] = -self.sign * self.column.toarray()
        direction[self.entering] = self.sign
        return direction
