"""The two-phase, inertia-controlling primal active-set method of E04MFF, E04NFF and E04NCF.

At a stationary point of the working set, the constraint with the worst multiplier is deleted. The step
is then -ZᵀZg for a linear objective (and in phase 1, whose objective is the sum of infeasibilities),
and otherwise Newton's step, or a direction of zero or negative curvature. What stops it is added.

The loop returns FEASIBLE to have the reduced Hessian factorized, and INACCURATE to have the working set
factorized again; `driver` does both.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.dense.log import DenseLog
from qpsolve.dense.primal.objective import Objective
from qpsolve.dense.primal.pricing import Pricing
from qpsolve.dense.primal.ratio_test import RatioTest
from qpsolve.dense.primal.violations import Violations
from qpsolve.dense.primal.working_set import WorkingSet
from qpsolve.linalg.arrays import floats
from qpsolve.linalg.clock import checkpoint
from qpsolve.model.states import AT_LOWER, AT_UPPER, FIXED
from qpsolve.runtime.events import ARTIFICIAL, Snapshot
from qpsolve.runtime.expand import Expand
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import (
    FEASIBLE,
    GO_ON,
    INACCURATE,
    INFEASIBLE,
    ITERATION_LIMIT,
    OPTIMAL,
    STALLED,
    STEP_TOO_LARGE,
    TOO_MANY_SUPERBASICS,
    UNBOUNDED,
)
from qpsolve.text.numbers import LARGEST_INTEGER

GRADIENT_NOISE = 2e-14  # of the gradient's terms: no smaller multiplier or reduced gradient means anything
MOST_RESETS = 2  # of EXPAND at an apparent end
PERIOD_GROWTH = 10  # each EXPAND period is longer than the last


class Primal(Loop):
    def __init__(self, working: WorkingSet, objective: Objective, log: DenseLog) -> None:
        Loop.__init__(self, working.n + working.m)
        self.working, self.objective, self.log, self.expand = working, objective, log, Expand()
        self.violations, self.pricing = Violations(working), Pricing(working)
        self.ratio = RatioTest(working, self.violations, self.expand)
        self.weights = floats(working.n)  # the direction, in the coordinates of Z
        self.check_frequency, self.expand_frequency, self.most_moving = 50, 5, working.n
        self.feasibility_limit = self.optimality_limit = LARGEST_INTEGER
        self.most_iterations = LARGEST_INTEGER  # after which it counts as stalled
        self.infinite_step = self.infinite_bound = 1e20
        self.minimum_sum = self.separate_phases = self.logged = self.fresh = False
        self.artificial_start = False  # phase 1 begins with all of Z artificial
        self.lssol = False  # the rules for Z and for linear directions that E04NCF's published log shows
        self.optimizing, self.convex = False, True
        self.phase_steps, self.since_check, self.value = [0, 0], 0, 0.0
        self.restart(1e-8, 1e-8)

    # Called between runs

    def restart(self, feasibility: float, optimality: float) -> None:
        self.tolerance, self.optimality = feasibility, optimality
        self.resets, self.best_merit, self.last_progress = 0, inf, self.log.iteration
        self.stale, self.at_minimum = True, False

    def working_set_is_new(self) -> None:
        self.stale, self.optimizing, self.at_minimum = True, False, False

    def working_set_is_ready(self) -> None:
        self.stale = True
        self.begin_feasibility_phase()

    def begin_feasibility_phase(self) -> None:
        """The sum of infeasibilities has no curvature, so the manuals' nonsingular part of R is empty."""
        self.optimizing, self.at_minimum = False, False
        self.working.factor.size = 0
        self.working.moving = 0 if self.artificial_start else self.working.nz

    def begin_optimality_phase(self, rank_tolerance: float) -> None:
        announce: bool = not self.logged or not self.phase_steps[1]
        if announce and self.separate_phases:
            self.write_log(False)
            self.log.stage("Feasible point found.")
        if self.lssol and self.objective.is_curved:
            self.factorize_leading_block(rank_tolerance)
        else:
            self.objective.begin(rank_tolerance, self.most_moving)
        self.optimizing, self.at_minimum, self.violations.elastic = True, False, False
        self.evaluate()
        self.write_log(True)

    def factorize_leading_block(self, rank_tolerance: float) -> None:
        """The largest nonsingular leading part of R, without interchanges (E04NCF, section 11.3)."""
        self.working.moving = self.working.factor.size = 0
        largest: float = 0.0
        for t in range(self.working.nz):
            checkpoint()
            self.working.moving = t + 1
            self.objective.extend()
            if self.objective.curvature <= rank_tolerance * rank_tolerance * largest:
                self.working.moving = self.working.factor.size = t
                return
            largest = max(largest, self.objective.curvature)

    def release(self, k: cython.int) -> bool:
        """Delete a constraint whatever its multiplier. Return whether that exposes negative curvature."""
        self.delete(k)
        if self.is_indefinite() and self.objective.curvature == 0.0:
            self.working.moving -= 1
        self.at_minimum = not self.is_indefinite()
        return self.is_indefinite()

    def polish(self) -> None:
        """One more Newton step, as iterative refinement, if no constraint is in its way."""
        if self.is_curved() and self.working.moving and not self.is_indefinite():
            self.find_step()
            if self.ratio.blocker < 0:
                self.move()
                self.working.move_onto()
                self.evaluate()

    def settle(self) -> None:
        """Make the values and multipliers consistent after a stop at any moment."""
        if self.stale:
            self.reset()
        self.working.multipliers(self.pricing.gradient, self.pricing.multipliers)

    # The loop

    def work(self) -> int:
        return self.working.kernels.work

    def must_pause(self) -> bool:
        return self.log.is_full() or self.log.detailed

    def advance(self) -> int:
        if self.stale:
            self.reset()
        if not self.violations.count and not self.optimizing:
            return FEASIBLE
        if not self.logged:
            self.write_log(False)
        stop = self.iterate()
        if OPTIMAL <= stop <= STEP_TOO_LARGE and not self.fresh and self.resets < MOST_RESETS:
            self.resets += 1
            self.stale = True
            return GO_ON
        return stop

    def iterate(self) -> int:
        if self.is_stationary():
            k = self.pricing.choose(self.violations.elastic)
            self.log.nonoptimal = self.pricing.nonoptimal if self.optimizing else -1
            if k < 0:
                return self.no_deletion_helps()
            if self.is_out_of_steps():
                return ITERATION_LIMIT
            self.delete(k)
            if self.is_curved() and self.working.factor.size > self.most_moving:
                return TOO_MANY_SUPERBASICS
            if self.pricing.reduced_norm == 0.0:
                return GO_ON
        elif self.is_out_of_steps():
            return ITERATION_LIMIT
        self.find_step()
        if self.ratio.step == inf and self.violations.count:  # only rounding made this look like a descent
            self.at_minimum = True
            return GO_ON
        if self.ratio.step == inf:
            return UNBOUNDED
        if self.optimizing and self.step_is_infinite():
            return STEP_TOO_LARGE
        self.move()
        return self.finish_iteration()

    def is_curved(self) -> bool:
        return self.optimizing and self.objective.is_curved

    def is_indefinite(self) -> bool:
        return self.is_curved() and self.working.factor.size < self.working.moving

    def is_stationary(self) -> bool:
        if not self.is_indefinite():
            return self.at_minimum or self.pricing.is_level()
        if self.objective.curvature < 0.0 and not self.convex:
            return False
        self.objective.conjugate(self.weights)
        length = 0.0
        for t in range(self.working.moving):
            length += self.weights[t] * self.weights[t]
        if abs(self.slope()) > GRADIENT_NOISE * self.objective.terms * math.sqrt(length):
            return False
        self.working.moving -= 1  # a flat direction is an artificial constraint
        self.pricing.reduce_gradient()
        return self.pricing.is_level()

    def is_out_of_steps(self) -> bool:
        limit = self.optimality_limit if self.optimizing else self.feasibility_limit
        return self.phase_steps[self.optimizing] >= limit or self.log.iteration >= self.log.iteration_limit

    # Values and gradients

    def reset(self) -> None:
        """EXPAND's resetting procedure: back onto the working set, with the tolerance at half again."""
        self.working.move_onto()
        self.expand.restart(self.tolerance, self.expand_frequency)
        self.violations.classify(self.tolerance)
        if self.violations.count and self.optimizing:
            self.begin_feasibility_phase()
        self.evaluate()
        self.stale, self.fresh = False, True

    def evaluate(self) -> None:
        if self.optimizing:
            self.value = self.objective.evaluate(self.pricing.gradient)
            size, terms = self.objective.size, self.objective.terms
        else:
            self.value = self.violations.evaluate(self.pricing.gradient)
            size = terms = self.violations.terms
        self.pricing.negligible = max(self.optimality * min(1.0, size), GRADIENT_NOISE * terms)
        self.pricing.reduce_gradient()

    # Deleting

    def delete(self, k: cython.int) -> None:
        t = k - self.working.n - self.working.m
        if t >= 0:
            self.log.deleted, self.log.deleted_state = t - self.working.moving, ARTIFICIAL
            self.log.deleted_multiplier = self.pricing.reduced[t]
            self.working.swap_vectors(self.working.moving, t)
            self.working.moving += 1
        else:
            state, multiplier = self.working.state[k], self.pricing.multipliers[k]
            self.log.deleted, self.log.deleted_state, self.log.deleted_multiplier = k, state, multiplier
            self.working.delete(k)
            outwards: bool = state == FIXED or state == (AT_LOWER if multiplier > 0.0 else AT_UPPER)
            if self.violations.elastic and outwards:
                self.violations.side[k] = -1.0 if multiplier > 0.0 else 1.0
                self.evaluate()
            elif self.lssol:
                self.move_steepest()
        if self.is_curved():
            self.objective.extend()
        self.pricing.reduce_gradient()
        self.at_minimum = False

    def move_steepest(self) -> None:
        """Of the direction just freed and the artificial ones, only the steepest begins to move."""
        first = best = self.working.moving - 1
        self.working.swap_vectors(first, self.working.nz - 1)
        self.pricing.reduce_gradient()
        for t in range(first + 1, self.working.nz):
            if abs(self.pricing.reduced[t]) > abs(self.pricing.reduced[best]):
                best = t
        self.working.swap_vectors(first, best)

    def no_deletion_helps(self) -> int:
        if self.optimizing:
            return OPTIMAL
        if self.minimum_sum and not self.violations.elastic and (self.fresh or self.resets == MOST_RESETS):
            self.violations.elastic, self.resets, self.best_merit = True, 0, inf
            return GO_ON
        return INFEASIBLE

    # Stepping

    def find_step(self) -> None:
        if self.is_curved() and not self.is_indefinite():
            self.objective.newton(self.pricing.reduced, self.weights)
            self.set_direction(1.0)
            self.ratio.find(1.0)
            return
        if not self.is_curved() or (self.working.nz == 1 and not self.pricing.is_level()):
            length: float = self.pricing.reduced_norm if self.lssol else 1.0
            for t in range(self.working.moving):
                self.weights[t] = self.pricing.reduced[t] / length
        else:
            self.objective.conjugate(self.weights)
        sign = -1.0 if self.slope() > 0.0 else 1.0
        self.set_direction(sign)
        self.ratio.find(inf)
        if self.is_indefinite() and self.objective.curvature < 0.0 and self.pricing.is_level():
            step = self.ratio.step  # on a saddle both ways lead down: take the one with more room
            self.set_direction(-sign)
            self.ratio.find(inf)
            if self.ratio.step <= step:
                self.set_direction(sign)
                self.ratio.find(inf)

    def slope(self) -> float:
        total = 0.0
        for t in range(self.working.moving):
            total += self.weights[t] * self.pricing.reduced[t]
        return total

    def set_direction(self, sign: float) -> None:
        self.working.expand(self.weights, self.working.moving, self.ratio.change)
        for j in range(self.working.n):
            self.ratio.change[j] *= sign
        self.working.fill_rows(self.ratio.change)

    def step_is_infinite(self) -> bool:
        for j in range(self.working.n):
            change = self.ratio.step * self.ratio.change[j]
            grows: bool = change * self.working.values[j] >= 0.0 and change != 0.0
            escapes: bool = grows and abs(self.working.values[j] + change) > self.infinite_bound
            if abs(change) > self.infinite_step or escapes:
                return True
        return False

    def move(self) -> None:
        for k in range(self.working.n + self.working.m):
            self.working.values[k] += self.ratio.step * self.ratio.change[k]
        k = self.ratio.blocker
        self.at_minimum, self.fresh = k < 0, False
        if k < 0:
            return
        if self.lssol and self.moves_only(k):  # an interchange fixes it, where rotations would shift Z
            self.working.swap_vectors(0, self.working.nz - 1)
        self.working.independence(k)
        self.working.add(k, self.ratio.state)
        if self.is_indefinite():
            self.objective.extend()

    def moves_only(self, k: cython.int) -> bool:
        """Whether k is a variable that lies in no row of Z but the only moving one, which R leaves out."""
        if k >= self.working.n or self.working.moving != 1 or self.working.factor.size:
            return False
        for t in range(1, self.working.nz):
            if self.working.Z[t, self.working.position[k]] != 0.0:
                return False
        return True

    def finish_iteration(self) -> int:
        self.log.iteration += 1
        self.phase_steps[self.optimizing] += 1
        self.log.step = self.ratio.step
        self.log.added, self.log.added_state = self.ratio.blocker, self.ratio.state
        if not self.optimizing:
            self.violations.classify(self.tolerance)
        self.evaluate()
        if self.optimizing or self.violations.count:  # the first feasible point is logged with its objective
            self.write_log(self.optimizing)
        if self.expand.advance():
            self.expand_frequency += PERIOD_GROWTH
            self.stale = True
        self.working.kernels.work += 40 * (self.working.n + self.working.m)
        self.since_check += 1
        if self.since_check >= self.check_frequency:
            self.since_check = 0
            if self.working.largest_residual() > self.tolerance:
                return INACCURATE
        if self.log.iteration > self.most_iterations:
            return STALLED
        return STALLED if self.is_stalled_in_phase(self.log.iteration, self.value, self.optimizing) else GO_ON

    # Reporting

    def write_log(self, is_objective: bool) -> None:
        self.logged = True
        if not self.log.enabled:
            return
        self.describe_working_set()
        self.log.last_curvature = self.objective.curvature if self.is_indefinite() else 1.0
        self.log.write(self.violations.count, self.value, is_objective)
        if self.log.detailed:
            with cython.gil:
                self.log.announce(self.snapshot(is_objective))

    def describe_working_set(self) -> None:
        """Note its sizes, and those of the gradient, in the log."""
        total = 0.0
        for p in range(self.working.nfree):
            total += self.pricing.gradient[self.working.free[p]] ** 2
        self.log.free_norm = math.sqrt(total)
        self.log.reduced_norm = self.pricing.reduced_norm
        self.log.bounds = self.working.n - self.working.nfree
        self.log.general = self.working.general
        self.log.artificial = self.working.nz - self.working.moving
        self.log.moving = self.working.moving
        self.log.cond_t = self.working.kernels.diagonal_ratio(self.working.T, self.working.general)
        self.log.cond_r = self.working.factor.condition()

    def snapshot(self, is_objective: bool) -> Snapshot:
        working = self.working
        multipliers = np.zeros(working.n + working.m)
        working.multipliers(self.pricing.gradient, multipliers)
        return Snapshot(
            values=np.array(working.values),
            multipliers=multipliers,
            states=np.array(working.state),
            sides=np.array(self.violations.side),
            is_objective=is_objective,
            t_diagonal=np.diagonal(working.T)[: working.general].copy(),
            r_diagonal=working.factor.diagonal(),
        )
