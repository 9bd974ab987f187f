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

from qpsolve.activeset.events import ARTIFICIAL, Snapshot
from qpsolve.activeset.expand import Expand
from qpsolve.activeset.loop import Loop
from qpsolve.activeset.stops import (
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
from qpsolve.dense.log import DenseLog
from qpsolve.dense.objective import Objective
from qpsolve.dense.ratio_test import RatioTest
from qpsolve.dense.working_set import WorkingSet
from qpsolve.linalg.arrays import floats
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, HELD

GRADIENT_NOISE = 2e-14  # of the gradient's terms: no smaller multiplier or reduced gradient means anything
VALUE_NOISE = 2e-15  # of ‖a‖‖x‖: no smaller violation means anything
MOST_RESETS = 2  # of EXPAND at an apparent end
PERIOD_GROWTH = 10  # each EXPAND period is longer than the last


class Primal(Loop):
    def __init__(self, working: WorkingSet, objective: Objective, log: DenseLog) -> None:
        n, size = working.n, working.n + working.m
        Loop.__init__(self, size)
        self.working, self.objective, self.log, self.expand = working, objective, log, Expand()
        self.ratio = RatioTest(working, self.expand)
        self.gradient, self.reduced, self.weights = floats(n), floats(n), floats(n)
        self.multipliers = floats(size)
        self.check_frequency, self.expand_frequency, self.most_moving = 50, 5, n
        self.feasibility_limit = self.optimality_limit = 2**31 - 1
        self.infinite_step = self.infinite_bound = 1e20
        self.minimum_sum = self.separate_phases = self.logged = self.fresh = False
        self.optimizing, self.convex = False, True
        self.phase_steps = [0, 0]
        self.ninf = self.since_check = 0
        self.value = self.negligible = self.reduced_norm = 0.0
        self.restart(1e-8, 1e-8)

    # Called between runs

    def restart(self, feasibility: float, optimality: float) -> None:
        self.tolerance, self.optimality = feasibility, optimality
        self.resets, self.best_merit, self.last_progress = 0, inf, self.log.iteration
        self.stale, self.at_minimum = True, False

    def working_set_is_new(self) -> None:
        self.stale, self.optimizing, self.at_minimum = True, False, False

    def begin_optimality_phase(self, rank_tolerance: float) -> None:
        announce: bool = not self.logged or not self.phase_steps[1]
        if announce and self.separate_phases:
            self.write_log(False)
            self.log.stage("Feasible point found.")
        self.objective.begin(rank_tolerance, self.most_moving)
        self.optimizing, self.at_minimum, self.ratio.elastic = True, False, False
        self.evaluate()
        self.write_log(True)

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
        self.working.multipliers(self.gradient, self.multipliers)

    # The loop

    def work(self) -> int:
        return self.working.kernels.work

    def must_pause(self) -> bool:
        return self.log.is_full() or self.log.detailed

    def advance(self) -> int:
        if self.stale:
            self.reset()
        if not self.ninf and not self.optimizing:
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
            k = self.choose_deletion()
            if k < 0:
                return self.no_deletion_helps()
            if self.is_out_of_steps():
                return ITERATION_LIMIT
            self.delete(k)
            if self.is_curved() and self.working.factor.size > self.most_moving:
                return TOO_MANY_SUPERBASICS
            if self.reduced_norm == 0.0:
                return GO_ON
        elif self.is_out_of_steps():
            return ITERATION_LIMIT
        self.find_step()
        if self.ratio.step == inf and self.ninf:  # only rounding made this look like a descent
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
            return self.at_minimum or self.reduced_norm <= self.negligible
        if self.objective.curvature < 0.0 and not self.convex:
            return False
        self.objective.conjugate(self.weights)
        slope, length = 0.0, 0.0
        for t in range(self.working.moving):
            slope += self.weights[t] * self.reduced[t]
            length += self.weights[t] * self.weights[t]
        if abs(slope) > GRADIENT_NOISE * self.objective.terms * math.sqrt(length):
            return False
        self.working.moving -= 1  # a flat direction is an artificial constraint
        self.reduce_gradient()
        return self.reduced_norm <= self.negligible

    def is_out_of_steps(self) -> bool:
        limit = self.optimality_limit if self.optimizing else self.feasibility_limit
        return self.phase_steps[self.optimizing] >= limit or self.log.iteration >= self.log.iteration_limit

    # Values and gradients

    def reset(self) -> None:
        """EXPAND's resetting procedure: back onto the working set, with the tolerance at half again."""
        self.working.move_onto()
        self.expand.restart(self.tolerance, self.expand_frequency)
        self.classify()
        if self.ninf and self.optimizing:
            self.optimizing, self.at_minimum = False, False
            self.working.moving, self.working.factor.size = self.working.nz, 0
        self.evaluate()
        self.stale, self.fresh = False, True

    def classify(self) -> None:
        largest: float = 0.0
        for j in range(self.working.n):
            largest = max(largest, abs(self.working.values[j]))
        self.ninf = 0
        for k in range(self.working.n + self.working.m):
            allowed = self.tolerance + VALUE_NOISE * largest * self.working.norm[k]
            below = self.working.lower[k] - self.working.values[k]
            above = self.working.values[k] - self.working.upper[k]
            side = -1.0 if below > allowed else 1.0 if above > allowed else 0.0
            if self.ratio.elastic and side == 0.0 and self.ratio.side[k] != 0.0:  # let go, but not gone yet
                side = (
                    self.ratio.side[k] if (above if self.ratio.side[k] > 0.0 else below) >= -allowed else 0.0
                )
            self.ratio.side[k] = side if self.working.state[k] == BASIC else 0.0
            self.ninf += 1 if self.working.state[k] == BASIC and max(below, above) > allowed else 0
        if not self.ninf:
            for k in range(self.working.n + self.working.m):
                self.ratio.side[k] = 0.0

    def evaluate(self) -> None:
        if self.optimizing:
            self.value = self.objective.evaluate(self.gradient)
            self.negligible = max(
                self.optimality * min(1.0, self.objective.size), GRADIENT_NOISE * self.objective.terms
            )
        else:
            self.value = self.sum_infeasibilities()
        self.reduce_gradient()

    def sum_infeasibilities(self) -> float:
        n, total = self.working.n, 0.0
        terms: float = 0.0
        for k in range(n + self.working.m):
            if self.ratio.side[k] != 0.0:
                bound = self.working.upper[k] if self.ratio.side[k] > 0.0 else self.working.lower[k]
                total += self.ratio.side[k] * (self.working.values[k] - bound)
                terms = max(terms, self.working.norm[k])
        for i in range(self.working.m):
            self.working.by_row[i] = self.ratio.side[n + i]
        self.working.kernels.combine(self.working.A, 0, self.working.m, n, self.working.by_row, self.gradient)
        for j in range(n):
            self.gradient[j] += self.ratio.side[j]
        self.negligible = max(self.optimality * min(1.0, terms), GRADIENT_NOISE * terms)
        return total

    def reduce_gradient(self) -> None:
        self.working.reduce(self.gradient, self.working.nz, self.reduced)
        total = 0.0
        for t in range(self.working.moving):
            total += self.reduced[t] * self.reduced[t]
        self.reduced_norm = math.sqrt(total)

    # Deleting

    def choose_deletion(self) -> int:
        """The constraint with the largest gain, where n + m + t stands for row t of Z; or -1."""
        size = self.working.n + self.working.m
        self.working.multipliers(self.gradient, self.multipliers)
        best, best_gain, nonoptimal = -1, self.negligible, 0
        for k in range(size + self.working.nz):
            gain = self.gain(k)
            nonoptimal += 1 if gain > self.negligible else 0
            if gain > best_gain:
                best, best_gain = k, gain
        self.log.nonoptimal = nonoptimal if self.optimizing else -1
        self.working.kernels.work += 20 * size
        return best

    def gain(self, k: cython.int) -> float:
        """How wrong a multiplier is, for a normal of length 1."""
        t = k - self.working.n - self.working.m
        if t >= 0:
            return abs(self.reduced[t]) if t >= self.working.moving else 0.0
        state, multiplier = self.working.state[k], self.multipliers[k]
        wrong: float = -multiplier if state == AT_LOWER else multiplier if state == AT_UPPER else 0.0
        if state == HELD:
            wrong = abs(multiplier)
        elif self.ratio.elastic:  # violating the constraint costs 1 for each unit
            wrong = max(wrong, abs(multiplier) - 1.0 - 1e3 * GRADIENT_NOISE)
        return wrong * self.working.norm[k]

    def delete(self, k: cython.int) -> None:
        t = k - self.working.n - self.working.m
        if t >= 0:
            self.log.deleted, self.log.deleted_state = t - self.working.moving, ARTIFICIAL
            self.log.deleted_multiplier = self.reduced[t]
            self.working.swap_vectors(self.working.moving, t)
            self.working.moving += 1
        else:
            state, multiplier = self.working.state[k], self.multipliers[k]
            self.log.deleted, self.log.deleted_state, self.log.deleted_multiplier = k, state, multiplier
            self.working.delete(k)
            outwards: bool = state == FIXED or state == (AT_LOWER if multiplier > 0.0 else AT_UPPER)
            if self.ratio.elastic and outwards:
                self.ratio.side[k] = -1.0 if multiplier > 0.0 else 1.0
                self.value = self.sum_infeasibilities()
        if self.is_curved():
            self.objective.extend()
        self.reduce_gradient()
        self.at_minimum = False

    def no_deletion_helps(self) -> int:
        if self.optimizing:
            return OPTIMAL
        if self.minimum_sum and not self.ratio.elastic and (self.fresh or self.resets == MOST_RESETS):
            self.ratio.elastic, self.resets, self.best_merit = True, 0, inf
            return GO_ON
        return INFEASIBLE

    # Stepping

    def find_step(self) -> None:
        if self.is_curved() and not self.is_indefinite():
            self.objective.newton(self.reduced, self.weights)
            self.set_direction(1.0)
            self.ratio.find(1.0)
            return
        if not self.is_curved() or (self.working.nz == 1 and self.reduced_norm > self.negligible):
            for t in range(self.working.moving):
                self.weights[t] = self.reduced[t]
        else:
            self.objective.conjugate(self.weights)
        slope = 0.0
        for t in range(self.working.moving):
            slope += self.weights[t] * self.reduced[t]
        sign = -1.0 if slope > 0.0 else 1.0
        self.set_direction(sign)
        self.ratio.find(inf)
        if self.is_indefinite() and self.objective.curvature < 0.0 and self.reduced_norm <= self.negligible:
            step = self.ratio.step  # on a saddle both ways lead down: take the one with more room
            self.set_direction(-sign)
            self.ratio.find(inf)
            if self.ratio.step <= step:
                self.set_direction(sign)
                self.ratio.find(inf)

    def set_direction(self, sign: float) -> None:
        self.working.expand(self.weights, self.working.moving, self.ratio.change)
        for j in range(self.working.n):
            self.ratio.change[j] *= sign
        self.working.fill_rows(self.ratio.change)

    def step_is_infinite(self) -> bool:
        for j in range(self.working.n):
            change = self.ratio.step * self.ratio.change[j]
            grows: bool = change * self.working.values[j] >= 0.0 and change != 0.0
            if abs(change) > self.infinite_step or (
                grows and abs(self.working.values[j] + change) > self.infinite_bound
            ):
                return True
        return False

    def move(self) -> None:
        for k in range(self.working.n + self.working.m):
            self.working.values[k] += self.ratio.step * self.ratio.change[k]
        k = self.ratio.blocker
        self.at_minimum, self.fresh = k < 0, False
        if k < 0:
            return
        self.working.independence(k)
        self.working.add(k, self.ratio.state)
        if self.is_indefinite():
            self.objective.extend()

    def finish_iteration(self) -> int:
        self.log.iteration += 1
        self.phase_steps[self.optimizing] += 1
        self.log.step, self.log.added, self.log.added_state = (
            self.ratio.step,
            self.ratio.blocker,
            self.ratio.state,
        )
        if not self.optimizing:
            self.classify()
        self.evaluate()
        if self.optimizing or self.ninf:  # the first feasible point is logged with its objective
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
        merit = self.value if self.optimizing else 1e150 * (1.0 + self.value)
        return STALLED if self.is_stalled(self.log.iteration, merit) else GO_ON

    # Reporting

    def write_log(self, is_objective: bool) -> None:
        self.logged = True
        if not self.log.enabled:
            return
        total = 0.0
        for p in range(self.working.nfree):
            total += self.gradient[self.working.free[p]] * self.gradient[self.working.free[p]]
        self.log.free_norm, self.log.reduced_norm = math.sqrt(total), self.reduced_norm
        self.log.bounds, self.log.general = self.working.n - self.working.nfree, self.working.general
        self.log.artificial, self.log.moving = self.working.nz - self.working.moving, self.working.moving
        self.log.cond_t, self.log.cond_r = self.working.condition(), self.working.factor.condition()
        self.log.last_curvature = self.objective.curvature if self.is_indefinite() else 1.0
        self.log.write(self.ninf, self.value, is_objective)
        if self.log.detailed:
            with cython.gil:
                self.announce_snapshot(is_objective)

    def announce_snapshot(self, is_objective: bool) -> None:
        working, multipliers = self.working, floats(len(self.multipliers))
        working.multipliers(self.gradient, multipliers)
        self.log.announce(
            Snapshot(
                np.array(working.values),
                multipliers,
                np.array(working.state),
                np.array(self.ratio.side),
                is_objective,
                np.diagonal(working.T)[: working.general].copy(),
                working.factor.diagonal(),
            )
        )
