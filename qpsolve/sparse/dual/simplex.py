"""The dual simplex method, on the same basis and factors as the primal.

Reduced costs keep the signs that optimality needs, while a basic variable outside its bounds leaves at
each iteration. With ρ = B⁻ᵀe_r, the pivot row α = ρᵀ[A -I] and the entering variable q,

    d ← d - (d_q / α_q) α        x_B ← x_B - (excess of row r / α_q) B⁻¹a_q

The loop ends with OPTIMAL, or with FEASIBLE if the true costs leave some work for the primal method.

Lemke (1954), "The dual method of solving the linear programming problem".
Koberstein (2005), "The dual simplex method, techniques for a fast and stable implementation".
"""

from math import inf
from typing import Any

import cython

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.thresholds import DEFAULT_PIVOT_TOLERANCE
from qpsolve.linalg.vector import WorkVector
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, HELD
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import (
    CUTOFF,
    FEASIBLE,
    GO_ON,
    INFEASIBLE,
    ITERATION_LIMIT,
    OPTIMAL,
    SINGULAR,
    STALLED,
)
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.basis.refactorization import INCONSISTENT, NOT_DUE
from qpsolve.sparse.dual.bound_flipping_ratio_test import BoundFlippingRatioTest
from qpsolve.sparse.dual.costs import DualCosts
from qpsolve.sparse.dual.steepest_edge import DualSteepestEdge

DEFAULT_TOLERANCE = 1e-7  # of primal and dual feasibility, until `restart` gives others
PIVOT_AGREEMENT = 1e-7  # between the pivot from its row and from its column
FRESH_PIVOT_AGREEMENT = 1e3 * PIVOT_AGREEMENT  # looser where a refactorization could not improve it
SMALL_PIVOT = 1e-7  # taken only from fresh factors
MOST_REJECTED_PIVOTS = 50  # from fresh factors, before giving up
DEGENERATE_STEP = 1e-3  # a dual step below this fraction of the tolerance gains nothing
MOST_DEGENERATE = 50  # such steps in a row, before the costs are perturbed
CUTOFF_INTERVAL = 5  # iterations between tests of the cutoff, each of which may cost a pass over A
ITERATION_WORK = 200  # what an iteration costs however sparse it is

# The older the factors, the larger an entry of the pivot row that may be only rounding.
SOME_UPDATES = 10
MANY_UPDATES = 20  # from which the factors are not trusted to prove infeasibility either
NOISE_AT_FIRST = 1e-9
NOISE_AFTER_SOME = 3e-8
NOISE_AFTER_MANY = 1e-7


class DualSimplex(Loop):
    def __init__(self, basis: Basis) -> None:
        Loop.__init__(self, basis.size // 10)
        self.basis = basis
        self.log = basis.log
        self.costs = DualCosts(basis)
        self.pricing = DualSteepestEdge(basis)
        self.ratio = BoundFlippingRatioTest(basis)

        # Settings
        self.cutoff = inf  # the solve stops once the objective is proven to exceed it
        self.pivot_tolerance = DEFAULT_PIVOT_TOLERANCE
        self.skips_final_recomputation = False  # an optimum is then not checked on fresh values
        self.has_proofs_checked = False  # nor, with this, is an infeasibility

        # The current iteration
        self.row = -1  # of the leaving variable
        self.sign = 0.0  # +1 if that is above its upper bound, -1 if below its lower
        self.entering = -1
        self.rho = WorkVector(basis.m)  # B⁻ᵀe_r, by BTRAN
        self.pivot_row = WorkVector(basis.size)
        self.column = WorkVector(basis.m)  # B⁻¹a_q, by FTRAN
        self.flipped = WorkVector(basis.m)  # by how much the bound flips lower x_B
        self.moved = WorkVector(basis.m)  # N times the moves of `move_bounds` that x_B has yet to follow

        # The current solve
        self.objective = 0.0  # with the working costs
        self.values_stale = False  # x_B must be recomputed
        self.duals_stale = False  # π and d must be recomputed
        self.fresh = False  # no step was taken since x_B was recomputed
        self.may_start_phase_one = False  # dual infeasibility may start phase 1; otherwise costs are shifted
        self.perturbed = False
        self.degenerate_steps = 0  # in a row
        self.taboo_rows = 0  # passed over until x_B is recomputed
        self.rejected_pivots = 0
        self.next_cutoff_test = 0  # an iteration
        self.logged = False  # whether the log has its first line
        self.restart(DEFAULT_TOLERANCE, DEFAULT_TOLERANCE, False)

    def restart(self, feasibility: float, optimality: float, perturb: bool) -> None:
        """Go on from the basis as it now is, which another method may have changed."""
        self.pricing.tolerance = feasibility
        self.costs.tolerance = self.ratio.tolerance = optimality
        self.costs.altered = True
        self.begin(perturb, may_start_phase_one=True)

    def resume(self) -> None:
        """Solve again after `set_bounds`, from the same factors and weights."""
        self.begin(perturb=False, may_start_phase_one=False)

    def restore_problem(self) -> None:
        """Put the true bounds and costs back, after a stop at any moment."""
        if self.basis.refactorization_reason != NOT_DUE:
            self.recompute()
        if self.costs.in_phase_one:
            self.costs.end_phase_one()
        self.costs.restore()

    def farkas(self) -> Floats:
        """After INFEASIBLE: the row multipliers that prove it."""
        return self.sign * self.rho.toarray()

    def leaving_excess(self) -> float:
        return abs(self.excess())

    def begin(self, perturb: bool, may_start_phase_one: bool) -> None:
        if self.costs.altered:
            self.costs.restore()
            self.duals_stale = True
        if perturb:
            self.costs.perturb()
            self.duals_stale = True
        self.may_start_phase_one = may_start_phase_one
        self.values_stale = True
        self.reset_counts(perturb)

    def reset_counts(self, perturbed: bool) -> None:
        self.perturbed = perturbed
        self.degenerate_steps = 0
        self.taboo_rows = 0
        self.rejected_pivots = 0
        self.next_cutoff_test = 0
        self.best_merit, self.last_progress = inf, self.log.iteration

    def set_bounds(self, j: cython.int, lower: float, upper: float) -> None:
        """`change_bounds`, for callers in Python."""
        self.change_bounds(j, lower, upper)

    def change_bounds(self, j: cython.int, lower: float, upper: float) -> None:
        self.basis.lower[j], self.basis.upper[j] = lower, upper
        self.values_stale = True
        state = self.basis.state[j]
        if state == BASIC:
            row = self.basis.row_of[j]
            if row >= 0:
                self.basis.low[row], self.basis.high[row] = lower, upper
            return
        self.basis.set_nonbasic(j, state)
        if self.basis.state[j] != state and self.basis.state[j] != FIXED:
            self.duals_stale = True  # its reduced cost is old or unsuited

    def move_bounds(self, j: cython.int, lower: float, upper: float) -> None:
        """`change_bounds`, at a cost that follows the change. `resume_in_place` must come next."""
        # The reduced cost of a fixed variable is not kept.
        stays_current: bool = self.is_up_to_date() and self.basis.state[j] != FIXED
        old = self.basis.x[j]
        self.change_bounds(j, lower, upper)
        if not stays_current or self.duals_stale:
            return
        self.values_stale = False
        if self.basis.state[j] == BASIC:
            self.pricing.rescore_row(self.basis.row_of[j])
        elif self.basis.x[j] != old:
            self.basis.matrix.add_column(j, self.basis.x[j] - old, self.moved)
            self.objective += self.basis.d[j] * (self.basis.x[j] - old)

    def is_up_to_date(self) -> bool:
        is_stale: bool = self.values_stale or self.duals_stale or self.taboo_rows > 0
        return not is_stale and self.basis.refactorization_reason == NOT_DUE

    def bring_up_to_date(self) -> None:
        """The factors, values and reduced costs, for costs that are within the tolerance of the true ones."""
        if self.costs.is_distorted:
            self.costs.restore()
            self.duals_stale = True
        if not self.is_up_to_date():
            self.recompute()
        elif self.moved.count:
            self.basis.lu.ftran(self.moved)
            self.basis.shift_values(self.moved, 1.0)
            self.pricing.rescore(self.moved)
            self.fresh = False
        self.moved.clear()

    def resume_in_place(self) -> None:
        self.may_start_phase_one = False
        self.bring_up_to_date()
        self.reset_counts(False)

    def work(self) -> int:
        return self.basis.work()

    def must_pause(self) -> bool:
        return self.log.is_full()

    def advance(self) -> int:
        if self.basis.refactorization_reason != NOT_DUE and self.basis.lu.is_frozen:
            return ITERATION_LIMIT
        if self.values_stale or self.duals_stale or self.basis.refactorization_reason != NOT_DUE:
            self.recompute()
            if self.basis.is_singular():
                return SINGULAR
        if self.objective > self.cutoff and self.is_cut_off():
            return CUTOFF
        return self.iterate()

    # What is computed afresh

    def recompute(self) -> None:
        if self.basis.refactorization_reason != NOT_DUE:
            self.pricing.store_weights()
            self.basis.factorize()
            self.pricing.restore_weights()
            self.duals_stale = True
        if self.duals_stale:
            self.recompute_duals()
        self.basis.compute_values()
        self.moved.clear()
        self.objective = self.costs.objective()
        self.pricing.rescore_all()
        self.values_stale = False
        self.duals_stale = False
        self.fresh = True
        self.taboo_rows = 0
        if not self.logged:
            self.write_log()

    def recompute_duals(self) -> None:
        self.basis.compute_multipliers()
        self.basis.compute_reduced_costs()
        infeasible = self.costs.flip_to_feasible(shifting=not self.may_start_phase_one)
        if infeasible and self.may_start_phase_one:
            self.announce("Dual simplex, phase 1.")
            self.costs.begin_phase_one()
            self.costs.flip_to_feasible(shifting=True)
        elif not self.logged:
            self.announce("Dual simplex.")
        self.may_start_phase_one = False

    # One iteration

    def iterate(self) -> int:
        self.row = self.pricing.choose(self.rho)
        if self.row < 0:
            return self.nothing_leaves()
        if self.log.iteration >= self.log.iteration_limit:
            return ITERATION_LIMIT
        self.sign = 1.0 if self.basis.value[self.row] > self.basis.high[self.row] else -1.0
        self.basis.matrix.price(self.rho, self.pivot_row)
        self.entering = self.ratio.choose(
            self.pivot_row, self.sign, abs(self.excess()), self.smallest_pivot(), self.costs.nonbasic_free > 0
        )
        if self.entering < 0:
            return self.nothing_enters()
        self.basis.matrix.load_column(self.entering, self.column)
        self.basis.lu.ftran_entering(self.column)
        if not self.pivot_is_sound():
            return self.reject_pivot()
        self.update_duals()
        self.flip_bounds()
        self.exchange()
        return self.finish_iteration()

    def excess(self) -> float:
        """The leaving variable's value less the bound that it violates."""
        bound = self.basis.high[self.row] if self.sign > 0.0 else self.basis.low[self.row]
        return self.basis.value[self.row] - bound

    def smallest_pivot(self) -> float:
        if self.basis.lu.updates < SOME_UPDATES:
            return max(self.pivot_tolerance, NOISE_AT_FIRST)
        if self.basis.lu.updates < MANY_UPDATES:
            return max(self.pivot_tolerance, NOISE_AFTER_SOME)
        return max(self.pivot_tolerance, NOISE_AFTER_MANY)

    def pivot_is_sound(self) -> bool:
        by_column, by_row = self.column.value[self.row], self.pivot_row.value[self.entering]
        if self.basis.lu.updates:
            return abs(by_column - by_row) <= PIVOT_AGREEMENT * abs(by_row) and abs(by_row) >= SMALL_PIVOT
        return abs(by_column - by_row) <= FRESH_PIVOT_AGREEMENT * abs(by_row)

    def update_duals(self) -> None:
        entering = self.entering
        alpha = self.pivot_row.value[entering]
        self.log.reduced_cost = self.basis.d[entering]
        if self.sign * self.basis.d[entering] * alpha < 0.0:  # Harris's tolerance let it cross zero
            self.objective -= self.basis.d[entering] * self.basis.x[entering]
            self.costs.shift(entering, 0.0)
        step = self.basis.d[entering] / alpha
        if step != 0.0:
            for k in range(self.pivot_row.count):
                j = self.pivot_row.index[k]
                self.basis.d[j] -= step * self.pivot_row.value[j]
        self.basis.d[entering] = 0.0
        self.basis.d[self.basis.basic[self.row]] = -step
        self.objective += step * self.excess()
        if abs(step) > DEGENERATE_STEP * self.ratio.tolerance:
            self.degenerate_steps = 0
        else:
            self.degenerate_steps += 1
        self.log.step = abs(step)

    def flip_bounds(self) -> None:
        if not self.ratio.flips:
            return
        self.flipped.clear()
        for k in range(self.ratio.flips):
            j = self.ratio.candidate[k]
            old = self.basis.x[j]
            if self.basis.state[j] == AT_LOWER:
                self.basis.assign(j, AT_UPPER, self.basis.upper[j])
            else:
                self.basis.assign(j, AT_LOWER, self.basis.lower[j])
            self.basis.matrix.add_column(j, self.basis.x[j] - old, self.flipped)
            self.objective += self.basis.d[j] * (self.basis.x[j] - old)
        self.basis.lu.ftran(self.flipped)
        self.basis.shift_values(self.flipped, 1.0)
        self.pricing.rescore(self.flipped)

    def exchange(self) -> None:
        row = self.row
        entering = self.entering
        pivot = self.column.value[row]
        self.log.entering = entering
        self.log.leaving_superbasic = entering
        self.log.leaving_basic = self.basis.basic[row]
        self.log.pivot = pivot
        step = self.excess() / pivot
        self.pricing.update(row, self.rho, self.column, step)
        self.basis.x[entering] += step
        self.basis.value[row] = self.basis.high[row] if self.sign > 0.0 else self.basis.low[row]
        if self.basis.state[entering] == HELD:
            self.costs.nonbasic_free -= 1
        self.basis.exchange(row, entering, pivot, AT_UPPER if self.sign > 0.0 else AT_LOWER)
        self.pricing.rescore_row(row)

    def finish_iteration(self) -> int:
        self.log.iteration += 1
        self.basis.other_work += ITERATION_WORK
        self.fresh = False
        self.write_log()
        if self.degenerate_steps > MOST_DEGENERATE and not self.perturbed:
            self.costs.perturb()
            self.perturbed = True
            self.duals_stale = True
        return STALLED if self.is_stalled(self.log.iteration, -self.objective) else GO_ON

    # Checkpoints

    def reject_pivot(self) -> int:
        """Blame the factors if they are old; otherwise make this row taboo."""
        if self.basis.lu.updates or self.basis.lu.is_frozen:
            self.basis.refactorization_reason = INCONSISTENT
            return GO_ON
        self.pricing.set_score(self.row, 0.0)
        self.taboo_rows += 1
        self.rejected_pivots += 1
        return STALLED if self.rejected_pivots > MOST_REJECTED_PIVOTS else GO_ON

    def nothing_leaves(self) -> int:
        """The point looks primal feasible. Confirm that, and then undo phase 1 or the altered costs."""
        is_doubtful: bool = self.taboo_rows > 0 or self.costs.in_phase_one or self.costs.is_distorted
        if self.skips_final_recomputation and not is_doubtful:
            return OPTIMAL
        if not self.fresh or self.taboo_rows:
            self.values_stale = True
            return GO_ON
        if self.costs.in_phase_one:
            # What is still dual infeasible gets shifted, and the primal method finds the ray.
            self.costs.end_phase_one()
            self.announce("Dual simplex, phase 2.")
            self.duals_stale = True
            self.best_merit, self.last_progress = inf, self.log.iteration
            return GO_ON
        if self.costs.altered:
            self.costs.restore()
            self.objective = self.costs.objective()
        self.basis.compute_multipliers()
        self.basis.compute_reduced_costs()
        self.duals_stale = self.costs.count_infeasible() > 0
        return FEASIBLE if self.duals_stale else OPTIMAL

    def nothing_enters(self) -> int:
        """The dual looks unbounded, which counts only on fresh values and young factors."""
        if self.costs.in_phase_one:  # zero is feasible in phase 1, so this is rounding
            return self.reject_pivot()
        if self.has_proofs_checked or (self.fresh and self.basis.lu.updates < MANY_UPDATES):
            return INFEASIBLE
        if self.basis.lu.updates >= MANY_UPDATES:
            self.basis.refactorization_reason = INCONSISTENT
        self.values_stale = True
        return GO_ON

    def is_cut_off(self) -> bool:
        if self.costs.in_phase_one or self.log.iteration < self.next_cutoff_test:
            return False
        self.next_cutoff_test = self.log.iteration + CUTOFF_INTERVAL
        return not self.costs.is_distorted or self.costs.proven_bound() > self.cutoff

    # Reporting

    def write_log(self) -> None:
        self.logged = True
        if self.log.enabled:
            value = -self.objective if self.costs.in_phase_one else self.objective
            self.log.write(self.pricing.infeasible_rows, value, not self.costs.in_phase_one, self.basis.lu)

    def announce(self, message: Any) -> None:
        if self.log.enabled:
            with cython.gil:
                self.log.stage(message.decode() if cython.compiled else message)  # a C string if compiled
