"""E04NKF's method for a convex QP. Phase 1, pricing and the ratio test are the primal simplex method's.

In phase 2 the superbasic variables move, and the basic ones follow. At a minimum over them, pricing
releases one more. A step ends at the next minimum, or at a bound: a superbasic variable that meets one
becomes nonbasic, and a basic one is replaced by a superbasic.

The loop returns INACCURATE when Z has grown large, to have the basis chosen anew from B and S.

Murtagh and Saunders (1978), "Large-scale linearly constrained optimization".
"""

import math
from math import inf

import numpy as np

from qpsolve.linalg.arrays import Floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.states import AT_LOWER, AT_UPPER, HELD, SUPERBASIC
from qpsolve.runtime.stops import (
    GO_ON,
    INACCURATE,
    ITERATION_LIMIT,
    STEP_TOO_LARGE,
    TOO_MANY_SUPERBASICS,
    UNBOUNDED,
)
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.basis.refactorization import INCONSISTENT, NOT_DUE
from qpsolve.sparse.primal.pricing import PartialPricing
from qpsolve.sparse.primal.simplex import PrimalSimplex
from qpsolve.sparse.qp.superbasics import Superbasics

LARGE_Z = 1e4  # an element of B⁻¹S from which ZᵀHZ has lost half its digits
SMALL_PIVOT = 1e-7  # taken only from fresh factors
MOST_NEWTON_STEPS = 3  # on one working set; more would show that R is inaccurate
STATIONARY = 0.5  # the share of pricing's tolerance within which the reduced gradient counts as zero
GRADIENT_NOISE = 1e-14  # of the largest multiplier: no tolerance is taken to be finer
DEFAULT_RANK_TOLERANCE = 1e-14  # of H's largest diagonal: the curvature that a waiting variable needs
FLAT_SLOPE = 0.01  # the share of the optimality tolerance up to which a flat direction is no descent


class ReducedGradient(PrimalSimplex):
    """Variables in `wanted` are held for now, and become superbasic when phase 2 begins or resumes."""

    def __init__(self, basis: Basis, H: SparseMatrix) -> None:
        PrimalSimplex.__init__(self, basis, PartialPricing(basis, 1))
        self.H = H
        self.superbasics = Superbasics(basis, H)
        self.wanted = ints(basis.size)
        self.waiting = 0  # the length of `wanted`

        # Settings
        self.most_superbasics = basis.n
        self.rank_tolerance = DEFAULT_RANK_TOLERANCE
        self.logs_largest = False  # see `logged_norm`
        self.next_repair = 0  # the first iteration at which a large Z may stop the loop

        # The current iteration
        self.norm = 0.0  # of the reduced gradient
        self.is_reduced = False  # whether that gradient is up to date
        self.length = 0.0  # the largest element of the direction, before it was scaled
        self.blocker = -1  # the place among the superbasics of the one that stops the step

        # The current working set
        self.newton_steps = 0
        self.rebuilt = False  # whether R was computed anew for it
        self.hold_superbasics()

    def basis_is_new(self) -> None:
        self.hold_superbasics()
        self.stale = True

    def polish(self) -> None:
        """One more Newton step, as iterative refinement, if no bound is in its way."""
        if not self.ninf and self.superbasics.count and not self.superbasics.singular:
            self.reduce_gradient()
            if self.find_step() and self.ratio.row < 0 and self.blocker < 0:
                self.take_step()
                self.use_true_objective()

    def ray(self) -> Floats:
        count = self.superbasics.count
        direction = np.zeros(self.basis.size)
        direction[np.asarray(self.basis.basic)[: self.basis.m]] = -self.superbasics.on_basics.toarray()
        direction[np.asarray(self.superbasics.variable)[:count]] = np.asarray(self.superbasics.step)[:count]
        return direction

    def work(self) -> int:
        return self.basis.work() + self.superbasics.factor.kernels.work

    # What is computed afresh

    def recompute(self) -> None:
        factorizing: bool = self.basis.refactorization_reason != NOT_DUE
        self.is_reduced = False
        PrimalSimplex.recompute(self)
        if self.superbasics.count and (self.ninf or (factorizing and self.basis.lu.repaired)):
            self.hold_superbasics()

    def use_true_objective(self) -> None:
        self.basis.store_values()
        for j in range(self.basis.size):
            self.basis.gradient[j] = self.basis.cost[j]
        self.H.multiply(self.basis.x, self.basis.gradient)
        total = 0.0
        for j in range(self.basis.n):
            total += self.basis.x[j] * (self.basis.cost[j] + self.basis.gradient[j])
        self.objective = 0.5 * total
        self.is_reduced = False
        self.basis.other_work += len(self.H.index) + 4 * self.basis.size

    def reduce_gradient(self) -> None:
        if not self.is_reduced:
            self.norm = self.superbasics.reduce_gradient()
            self.is_reduced = True

    def hold_superbasics(self) -> None:
        """Give up R, and hold the superbasic variables where they are."""
        self.waiting = 0
        for j in range(self.basis.size):
            if self.basis.state[j] == SUPERBASIC:
                self.basis.state[j] = HELD
                self.wanted[self.waiting] = j
                self.waiting += 1
        self.superbasics.clear()
        self.newton_steps = 0
        self.is_reduced = False

    def admit_waiting(self) -> None:
        """Make one waiting variable superbasic, if it has curvature of its own."""
        self.waiting -= 1
        j = self.wanted[self.waiting]
        last = self.superbasics.count
        if self.basis.state[j] == HELD and last < self.most_superbasics:
            self.superbasics.add(j)
            pivot = self.superbasics.factor.R[last, last]
            negligible = self.rank_tolerance * self.superbasics.largest_diagonal
            if self.superbasics.singular or pivot * pivot <= negligible:
                self.superbasics.drop_last()
            self.is_reduced = False

    # One iteration

    def iterate(self) -> int:
        if self.ninf:
            return PrimalSimplex.iterate(self)
        if self.waiting:
            self.admit_waiting()
            return GO_ON
        self.reduce_gradient()
        if self.is_stationary():
            stop = self.release()
            if stop != GO_ON or self.entering < 0:
                return stop
        elif self.newton_steps == MOST_NEWTON_STEPS and not self.rebuilt:
            self.rebuilt = True
            self.hold_superbasics()
            return GO_ON
        if self.log.iteration >= self.log.iteration_limit:
            return ITERATION_LIMIT
        if not self.find_step():
            return self.reject_direction()
        if self.ratio.step == inf:
            return UNBOUNDED
        if self.step_is_infinite():
            return STEP_TOO_LARGE
        if self.pivot_needs_fresh_factors():
            self.basis.refactorization_reason = INCONSISTENT
            return GO_ON
        self.take_step()
        if self.ratio.row >= 0:
            self.replace_basic()
        elif self.blocker >= 0:
            self.fix_superbasic()
        self.use_true_objective()
        return self.finish_iteration()

    def is_stationary(self) -> bool:
        self.entering = -1
        if self.superbasics.singular:
            return False
        tolerance: float = max(self.pricing.effective_tolerance(), GRADIENT_NOISE * self.basis.pi.largest())
        return self.norm <= STATIONARY * tolerance or self.newton_steps > MOST_NEWTON_STEPS

    def release(self) -> int:
        """Make the variable that pricing chooses superbasic, as `entering`."""
        self.entering = self.pricing.choose()
        if self.entering < 0:
            return self.nothing_enters()
        if self.log.iteration >= self.log.iteration_limit:
            return ITERATION_LIMIT
        if self.superbasics.count >= self.most_superbasics:
            return TOO_MANY_SUPERBASICS
        self.log.entering = self.entering
        self.log.reduced_cost = self.basis.d[self.entering]
        self.superbasics.reduced[self.superbasics.count] = self.basis.d[self.entering]
        self.superbasics.add(self.entering)
        self.newton_steps = 0
        if self.superbasics.largest_z > LARGE_Z and self.superbasics.count > 1:
            if self.log.iteration >= self.next_repair:
                self.superbasics.drop_last()
                return INACCURATE
        return GO_ON

    def find_step(self) -> bool:
        """The direction, scaled to a largest element of 1, and its ratio test. False if it is no descent."""
        count = self.superbasics.count
        if self.superbasics.singular:
            self.superbasics.set_flat_direction()
        else:
            self.superbasics.set_newton_step()
        length: float = 0.0
        slope = 0.0
        for k in range(count):
            length = max(length, abs(self.superbasics.step[k]))
            slope += self.superbasics.step[k] * self.superbasics.reduced[k]
        negligible: float = FLAT_SLOPE * self.pricing.tolerance if self.superbasics.singular else 0.0
        if not abs(slope) > negligible:
            return False
        for k in range(count):
            self.superbasics.step[k] /= length if slope < 0.0 else -length
        self.length = length
        self.find_blocker(inf if self.superbasics.singular else length)
        return True

    def reject_direction(self) -> int:
        """Rounding made a flat direction look like a descent. Its variable becomes nonbasic and taboo."""
        self.pricing.make_taboo(self.superbasics.variable[self.superbasics.count - 1])
        self.superbasics.drop_last()
        self.is_reduced = False
        if self.entering < 0:
            self.newton_steps = 0
        else:  # it was only just released, so the others still count as stationary
            self.newton_steps = MOST_NEWTON_STEPS + 1
        return GO_ON

    def pivot_needs_fresh_factors(self) -> bool:
        if self.ratio.row < 0 or not self.basis.lu.updates:
            return False
        return abs(self.superbasics.on_basics.value[self.ratio.row]) < SMALL_PIVOT

    def find_blocker(self, limit: float) -> None:
        """The step up to this limit ends at the basic variable of `ratio.row`, or else at `blocker`."""
        self.superbasics.expand()
        self.ratio.find(self.superbasics.on_basics, 1.0, self.limit_by_superbasics(limit), 0.0)

    def limit_by_superbasics(self, limit: float) -> float:
        self.blocker = -1
        for k in range(self.superbasics.count):
            j = self.superbasics.variable[k]
            p = self.superbasics.step[k]
            if abs(p) > self.ratio.pivot_tolerance:
                x = self.basis.x[j]
                room = self.basis.upper[j] - x if p > 0.0 else x - self.basis.lower[j]
                if room < limit * abs(p):
                    self.blocker = k
                    limit = max(room, 0.0) / abs(p)
        return limit

    def step_is_infinite(self) -> bool:
        if self.ninf:
            return False
        largest: float = 0.0
        for k in range(self.superbasics.count):
            scale = self.basis.scale[self.superbasics.variable[k]]
            largest = max(largest, abs(self.superbasics.step[k]) * scale)
        return self.ratio.step * largest > self.infinite_step

    def take_step(self) -> None:
        for k in range(self.superbasics.count):
            self.basis.x[self.superbasics.variable[k]] += self.ratio.step * self.superbasics.step[k]
        self.basis.shift_values(self.superbasics.on_basics, self.ratio.step)
        self.log.step = self.ratio.step / self.length
        if self.ratio.row < 0 and self.blocker < 0:
            self.newton_steps += 1
        else:
            self.newton_steps = 0
            self.rebuilt = False

    def fix_superbasic(self) -> None:
        j = self.superbasics.variable[self.blocker]
        rises: bool = self.superbasics.step[self.blocker] > 0.0
        self.basis.assign(j, AT_UPPER if rises else AT_LOWER, self.basis.x[j])
        if self.ratio.step > 0.0:
            self.basis.set_nonbasic(j, self.basis.state[j])
        self.superbasics.remove(self.blocker)
        self.superbasics.recheck_singularity()
        self.log.leaving_superbasic = j

    def replace_basic(self) -> None:
        row = self.ratio.row
        self.ratio.snap_to_bound()
        k = self.superbasics.replacement_for(row)
        j = self.superbasics.variable[k]
        self.basis.matrix.load_column(j, self.column)
        self.basis.lu.ftran_entering(self.column)
        self.log.leaving_superbasic = j
        self.log.leaving_basic = self.basis.basic[row]
        self.log.pivot = self.column.value[row]
        sound: bool = self.superbasics.column[k] != 0.0 and math.isfinite(self.superbasics.column[k])
        if sound:
            self.superbasics.update_for_exchange(k)
        self.basis.exchange(row, j, self.column.value[row], self.ratio.state)
        if self.basis.refactorization_reason != NOT_DUE:
            self.basis.factorize()
            self.stale = True
            self.since_check = 0
            sound = sound and not self.basis.lu.repaired
        if sound:
            self.superbasics.recheck_singularity()
        else:
            self.hold_superbasics()

    def logged_norm(self) -> float:
        """The unscaled Euclidean norm, or as in E04NKF's log the largest element in the scaled variables."""
        total = 0.0
        largest: float = 0.0
        for k in range(self.superbasics.count):
            element = self.superbasics.reduced[k] / self.basis.scale[self.superbasics.variable[k]]
            total += element * element
            largest = max(largest, abs(self.superbasics.reduced[k]))
        return (largest if self.logs_largest else math.sqrt(total)) / self.log.objective_scale

    def write_log(self) -> None:
        if self.log.enabled:
            if not self.ninf:
                self.reduce_gradient()
            condition = 0.0 if self.superbasics.singular else self.superbasics.factor.condition()
            self.log.gradient_norm = 0.0 if self.ninf else self.logged_norm()
            self.log.superbasics = self.superbasics.count
            self.log.condition = condition * condition
        PrimalSimplex.write_log(self)
