"""The two-phase, inertia-controlling primal active-set method of E04MFF, E04NFF and E04NCF.

At a stationary point of the working set, the constraint with the worst multiplier is deleted. The step
is then -ZᵀZg for a linear objective (and in phase 1, whose objective is the sum of infeasibilities),
and otherwise Newton's step, or a direction of zero or negative curvature. What stops it is added.

The loop returns FEASIBLE to have the reduced Hessian factorized, and INACCURATE to have the working set
factorized again; `driver` does both.

Gill, Murray, Saunders and Wright (1991), "Inertia-controlling methods for general quadratic programming".
"""

import math
from math import inf

import cython

from qpsolve.dense.log import DenseLog
from qpsolve.dense.primal.objective import Objective
from qpsolve.dense.primal.pricing import Pricing
from qpsolve.dense.primal.ratio_test import RatioTest
from qpsolve.dense.primal.recorder import Recorder
from qpsolve.dense.primal.violations import Violations
from qpsolve.dense.primal.working_set import WorkingSet
from qpsolve.linalg.arrays import floats
from qpsolve.linalg.clock import checkpoint
from qpsolve.model.states import AT_LOWER, AT_UPPER, FIXED
from qpsolve.runtime.events import ARTIFICIAL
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
MAX_RESETS = 2  # of EXPAND at an apparent end
PERIOD_GROWTH = 10  # each EXPAND period is longer than the last
ITERATION_WORK = 40  # counted for each variable and row: the passes that the kernels do not count

# In force until the driver sets its own
DEFAULT_TOLERANCE = 1e-8
DEFAULT_CHECK_FREQUENCY = 50
DEFAULT_EXPAND_FREQUENCY = 5
DEFAULT_INFINITY = 1e20


class PrimalActiveSet(Loop):
    def __init__(self, working: WorkingSet, objective: Objective, log: DenseLog) -> None:
        Loop.__init__(self, working.n + working.m)
        self.working = working
        self.objective = objective
        self.log = log
        self.expand = Expand()
        self.violations = Violations(working)
        self.pricing = Pricing(working)
        self.ratio = RatioTest(working, self.violations, self.expand)
        self.recorder = Recorder(working, self.violations, self.pricing, log)

        # Settings
        self.check_frequency = DEFAULT_CHECK_FREQUENCY  # iterations between checks of the working rows
        self.expand_frequency = DEFAULT_EXPAND_FREQUENCY  # EXPAND's period
        self.feasibility_limit = LARGEST_INTEGER  # on the iterations of phase 1
        self.optimality_limit = LARGEST_INTEGER  # on those of phase 2
        self.stall_limit = LARGEST_INTEGER  # the iteration after which it counts as stalled
        self.max_moving = working.n  # Maximum Degrees of Freedom
        self.infinite_step = DEFAULT_INFINITY
        self.infinite_bound = DEFAULT_INFINITY
        self.convex = True  # if so, negative curvature is only rounding
        self.minimum_sum = False  # without a feasible point, go on to the minimum sum of infeasibilities
        self.separate_phases = False  # the log announces the end of phase 1
        self.artificial_start = False  # phase 1 begins with all of Z artificial
        self.lssol_rules = False  # for Z and for linear directions, as E04NCF's published log shows them

        # State
        self.optimizing = False  # in phase 2
        self.value = 0.0  # the objective, or the sum of infeasibilities
        self.reduced_direction = floats(working.n)  # the search direction, in the coordinates of Z
        self.at_minimum = False  # on the moving rows of Z, as after a full Newton step
        self.needs_reset = True  # EXPAND's reset is due before the next iteration
        self.just_reset = False  # no step was taken since the last one
        self.resets = 0  # made at an apparent end
        self.feasibility_steps = 0
        self.optimality_steps = 0
        self.since_check = 0  # iterations
        self.has_logged = False  # whether the log has its first line
        self.restart(DEFAULT_TOLERANCE, DEFAULT_TOLERANCE)

    # Called between runs

    def restart(self, feasibility: float, optimality: float) -> None:
        """Go on from the present point with these tolerances."""
        self.feasibility_tolerance = feasibility
        self.optimality_tolerance = optimality
        self.resets = 0
        self.best_merit = inf
        self.last_progress = self.log.iteration
        self.needs_reset = True
        self.at_minimum = False

    def count_anew(self) -> None:
        """For a solve of a changed problem."""
        self.feasibility_steps = 0
        self.optimality_steps = 0
        self.violations.elastic = False

    def working_set_is_new(self) -> None:
        """Its factorization has only begun, and a stop may come before `working_set_is_ready`."""
        self.needs_reset = True
        self.optimizing = False
        self.at_minimum = False

    def working_set_is_ready(self) -> None:
        self.needs_reset = True
        self.begin_feasibility_phase()

    def begin_feasibility_phase(self) -> None:
        """The sum of infeasibilities has no curvature, so the manuals' nonsingular part of R is empty."""
        self.optimizing = False
        self.at_minimum = False
        self.working.factor.size = 0
        self.working.moving = 0 if self.artificial_start else self.working.nz

    def begin_optimality_phase(self, rank_tolerance: float) -> None:
        announce: bool = not self.has_logged or not self.optimality_steps
        if announce and self.separate_phases:
            self.write_log(False)
            self.log.stage("Feasible point found.")
        if self.lssol_rules and self.objective.is_quadratic:
            self.factorize_leading_block(rank_tolerance)
        else:
            self.objective.begin(rank_tolerance, self.max_moving)
        self.optimizing = True
        self.at_minimum = False
        self.violations.elastic = False
        self.evaluate()
        self.write_log(True)

    def factorize_leading_block(self, rank_tolerance: float) -> None:
        """The largest nonsingular leading part of R, without interchanges (E04NCF, section 11.3)."""
        self.working.moving = 0
        self.working.factor.size = 0
        largest: float = 0.0
        for t in range(self.working.nz):
            checkpoint()
            self.working.moving = t + 1
            self.objective.extend()
            if self.objective.curvature <= rank_tolerance * rank_tolerance * largest:
                self.working.moving = t
                self.working.factor.size = t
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
        if self.is_quadratic() and self.working.moving and not self.is_indefinite():
            self.find_step()
            if self.ratio.blocking < 0:
                self.move()
                self.working.project_point()
                self.evaluate()

    def settle(self) -> None:
        """Make the values and multipliers consistent after a stop at any moment."""
        if self.needs_reset:
            self.reset()
        self.working.multipliers(self.pricing.gradient, self.pricing.multipliers)

    # The loop

    def work(self) -> int:
        return self.working.kernels.work

    def must_pause(self) -> bool:
        return self.log.is_full() or self.log.detailed

    def advance(self) -> int:
        if self.needs_reset:
            self.reset()
        if not self.violations.count and not self.optimizing:
            return FEASIBLE
        if not self.has_logged:
            self.write_log(False)
        stop = self.iterate()
        is_verdict: bool = OPTIMAL <= stop <= STEP_TOO_LARGE
        if is_verdict and not self.just_reset and self.resets < MAX_RESETS:  # it must survive a reset
            self.resets += 1
            self.needs_reset = True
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
            if self.is_quadratic() and self.working.factor.size > self.max_moving:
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

    def is_quadratic(self) -> bool:
        return self.optimizing and self.objective.is_quadratic

    def is_indefinite(self) -> bool:
        """Whether the reduced Hessian is singular or indefinite, so that R leaves out the last moving row."""
        return self.is_quadratic() and self.working.factor.size < self.working.moving

    def is_stationary(self) -> bool:
        """Whether the moving rows of Z offer no descent. A flat last row is made artificial on the way."""
        if not self.is_indefinite():
            return self.at_minimum or self.pricing.has_no_slope()
        if self.objective.curvature < 0.0 and not self.convex:
            return False
        self.objective.conjugate(self.reduced_direction)
        squared_length = 0.0
        for t in range(self.working.moving):
            squared_length += self.reduced_direction[t] * self.reduced_direction[t]
        if abs(self.slope()) > GRADIENT_NOISE * self.objective.terms * math.sqrt(squared_length):
            return False
        self.working.moving -= 1
        self.pricing.reduce_gradient()
        return self.pricing.has_no_slope()

    def is_out_of_steps(self) -> bool:
        if self.log.iteration >= self.log.iteration_limit:
            return True
        if self.optimizing:
            return self.optimality_steps >= self.optimality_limit
        return self.feasibility_steps >= self.feasibility_limit

    # Values and gradients

    def reset(self) -> None:
        """EXPAND's resetting procedure: back onto the working set, with the tolerance at half again."""
        self.working.project_point()
        self.expand.restart(self.feasibility_tolerance, self.expand_frequency)
        self.violations.classify(self.feasibility_tolerance)
        if self.violations.count and self.optimizing:
            self.begin_feasibility_phase()
        self.evaluate()
        self.needs_reset = False
        self.just_reset = True

    def evaluate(self) -> None:
        """The phase's objective, its gradient, and the size below which a multiplier is negligible."""
        if self.optimizing:
            self.value = self.objective.evaluate(self.pricing.gradient)
            size = self.objective.size
            terms = self.objective.terms
        else:
            self.value = self.violations.evaluate(self.pricing.gradient)
            size = self.violations.terms
            terms = self.violations.terms
        self.pricing.negligible = max(self.optimality_tolerance * min(1.0, size), GRADIENT_NOISE * terms)
        self.pricing.reduce_gradient()

    # Deleting

    def delete(self, k: cython.int) -> None:
        """Constraint n + m + t is the artificial one in row t of Z."""
        t = k - self.working.n - self.working.m
        if t >= 0:
            self.log.deleted, self.log.deleted_state = t - self.working.moving, ARTIFICIAL
            self.log.deleted_multiplier = self.pricing.reduced[t]
            self.working.swap_z_rows(self.working.moving, t)
            self.working.moving += 1
        else:
            state = self.working.state[k]
            multiplier = self.pricing.multipliers[k]
            self.log.deleted, self.log.deleted_state = k, state
            self.log.deleted_multiplier = multiplier
            self.working.delete(k)
            outwards: bool = state == FIXED or state == (AT_LOWER if multiplier > 0.0 else AT_UPPER)
            if self.violations.elastic and outwards:  # it is let go beyond its bound
                self.violations.side[k] = -1.0 if multiplier > 0.0 else 1.0
                self.evaluate()
            elif self.lssol_rules:
                self.move_steepest()
        if self.is_quadratic():
            self.objective.extend()
        self.pricing.reduce_gradient()
        self.at_minimum = False

    def move_steepest(self) -> None:
        """Of the direction just freed and the artificial ones, only the steepest begins to move."""
        first = self.working.moving - 1
        best = first
        self.working.swap_z_rows(first, self.working.nz - 1)
        self.pricing.reduce_gradient()
        for t in range(first + 1, self.working.nz):
            if abs(self.pricing.reduced[t]) > abs(self.pricing.reduced[best]):
                best = t
        self.working.swap_z_rows(first, best)

    def no_deletion_helps(self) -> int:
        if self.optimizing:
            return OPTIMAL
        is_confirmed: bool = self.just_reset or self.resets == MAX_RESETS
        if self.minimum_sum and not self.violations.elastic and is_confirmed:
            self.violations.elastic = True
            self.resets = 0
            self.best_merit = inf
            return GO_ON
        return INFEASIBLE

    # Stepping

    def find_step(self) -> None:
        """Choose the search direction, and make the ratio test along it."""
        if self.is_quadratic() and not self.is_indefinite():
            self.objective.newton(self.pricing.reduced, self.reduced_direction)
            self.set_direction(1.0)
            self.ratio.find(1.0)
            return
        if not self.is_quadratic() or (self.working.nz == 1 and not self.pricing.has_no_slope()):
            length: float = self.pricing.reduced_norm if self.lssol_rules else 1.0
            for t in range(self.working.moving):
                self.reduced_direction[t] = self.pricing.reduced[t] / length
        else:
            self.objective.conjugate(self.reduced_direction)
        sign = -1.0 if self.slope() > 0.0 else 1.0
        self.set_direction(sign)
        self.ratio.find(inf)
        if self.is_indefinite() and self.objective.curvature < 0.0 and self.pricing.has_no_slope():
            step = self.ratio.step  # on a saddle both ways lead down: take the one with more room
            self.set_direction(-sign)
            self.ratio.find(inf)
            if self.ratio.step <= step:
                self.set_direction(sign)
                self.ratio.find(inf)

    def slope(self) -> float:
        """Of the objective along `reduced_direction`."""
        total = 0.0
        for t in range(self.working.moving):
            total += self.reduced_direction[t] * self.pricing.reduced[t]
        return total

    def set_direction(self, sign: float) -> None:
        self.working.expand(self.reduced_direction, self.working.moving, self.ratio.direction)
        for j in range(self.working.n):
            self.ratio.direction[j] *= sign
        self.working.fill_rows(self.ratio.direction)

    def step_is_infinite(self) -> bool:
        for j in range(self.working.n):
            change = self.ratio.step * self.ratio.direction[j]
            grows: bool = change * self.working.values[j] >= 0.0 and change != 0.0
            escapes: bool = grows and abs(self.working.values[j] + change) > self.infinite_bound
            if abs(change) > self.infinite_step or escapes:
                return True
        return False

    def move(self) -> None:
        """Take the step, and add the blocking constraint if there is one."""
        for k in range(self.working.n + self.working.m):
            self.working.values[k] += self.ratio.step * self.ratio.direction[k]
        k = self.ratio.blocking
        self.at_minimum = k < 0
        self.just_reset = False
        if k < 0:
            return
        if self.lssol_rules and self.moves_only(k):  # an interchange fixes it; rotations would shift Z
            self.working.swap_z_rows(0, self.working.nz - 1)
        self.working.independence(k)
        self.working.add(k, self.ratio.blocking_state)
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
        if self.optimizing:
            self.optimality_steps += 1
        else:
            self.feasibility_steps += 1
        self.log.step = self.ratio.step
        self.log.added, self.log.added_state = self.ratio.blocking, self.ratio.blocking_state
        if not self.optimizing:
            self.violations.classify(self.feasibility_tolerance)
        self.evaluate()
        if self.optimizing or self.violations.count:  # the first feasible point is logged with its objective
            self.write_log(self.optimizing)
        if self.expand.advance():
            self.expand_frequency += PERIOD_GROWTH
            self.needs_reset = True
        self.working.kernels.work += ITERATION_WORK * (self.working.n + self.working.m)
        self.since_check += 1
        if self.since_check >= self.check_frequency:
            self.since_check = 0
            if self.working.largest_residual() > self.feasibility_tolerance:
                return INACCURATE
        if self.log.iteration > self.stall_limit:
            return STALLED
        return STALLED if self.is_stalled_in_phase(self.log.iteration, self.value, self.optimizing) else GO_ON

    def write_log(self, is_objective: bool) -> None:
        self.has_logged = True
        if self.log.enabled:
            self.log.last_curvature = self.objective.curvature if self.is_indefinite() else 1.0
            self.recorder.write(self.value, is_objective)
