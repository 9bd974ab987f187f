"""The problem at the present node: its bounds, the relaxation that follows them, and what that proves.

The relaxation's word removes no node. Its verdict must be confirmed by a `SafeBound`; if it is not, the
node is solved more strictly, and then afresh by other means. If all that fails, it is branched on.
"""

import math
from collections.abc import Callable
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, ints
from qpsolve.linalg.thresholds import LARGEST_INTEGRAL
from qpsolve.mip.domain import Domain
from qpsolve.mip.relaxation import Relaxation
from qpsolve.mip.safe_bound import SafeBound
from qpsolve.runtime.stops import (
    CUTOFF,
    INFEASIBLE,
    ITERATION_LIMIT,
    OPTIMAL,
    SINGULAR,
    STALLED,
    STEP_TOO_LARGE,
    UNBOUNDED,
)

INTEGRALITY = 1e-6
AGREEMENT = 1e-7  # between a relaxation's objective and its proven bound, beside the objective's terms
SOLVE_WORK = 2_000  # that even a solve with no iterations is worth to the clock
DOUBTED = -2  # a verdict that was not confirmed


class Subproblem:
    """No point of the node has an objective below `bound`.

    `second_opinion`, if set, solves the node afresh. It returns one of `stops`, and leaves its point and
    its multipliers where the relaxation would.
    """

    def __init__(
        self, domain: Domain, relaxation: Relaxation, proof: SafeBound, integers: Ints, iteration_limit: int
    ) -> None:
        self.domain, self.relaxation, self.proof, self.integers = domain, relaxation, proof, integers
        self.fractional, self.fractions = ints(len(integers)), 0
        self.cutoff, self.iteration_limit = inf, iteration_limit
        self.bound = -inf
        self.least_cost = 0.0  # the least that a variable of natural size adds to the objective
        self.limits_the_step = False  # the user has said how far is too far, so that needs no proof
        self.second_opinion: Callable[[], int] | None = None
        self.work_told = 0  # to the alarm

    def work(self) -> int:
        return self.relaxation.work() + self.domain.work

    def solve(self) -> int:
        """OPTIMAL means a point to branch on, which in the worst case is only a guess."""
        first = self.solve_unproven(self.iteration_limit)
        if first == STEP_TOO_LARGE and self.limits_the_step:
            return first
        stop = self.confirmed(first)
        if stop == DOUBTED:
            stop = self.confirmed(self.relaxation.solve_strictly(self.iteration_limit))
            stop = DOUBTED if stop == ITERATION_LIMIT else stop
        if stop != DOUBTED:
            return stop
        if self.second_opinion is None:
            return OPTIMAL if first == OPTIMAL and math.isfinite(self.relaxation.objective) else STALLED
        stop = self.second_opinion()
        if stop == UNBOUNDED or stop == STEP_TOO_LARGE:
            return first if first == STEP_TOO_LARGE else stop
        stop = self.judged(stop)
        return OPTIMAL if stop == DOUBTED else stop

    def solve_trial(self, iterations: cython.longlong) -> int:
        """STALLED means that the verdict was not confirmed."""
        stop = self.confirmed(self.solve_unproven(iterations))
        return STALLED if stop == DOUBTED else stop

    def solve_unproven(self, iterations: cython.longlong) -> int:
        """Propagate, and solve the relaxation. Only the integers' bounds are passed on to it."""
        self.bound = -inf
        new_work, self.work_told = self.work() - self.work_told, self.work()
        if self.domain.alarm.rings(new_work + SOLVE_WORK + len(self.integers)):
            return self.relaxation.control.reason_to_stop()
        if not self.domain.propagate():
            return INFEASIBLE
        for k in range(self.domain.touches):
            j = self.domain.touched[k]
            self.domain.is_touched[j] = False
            self.relaxation.set_bounds(j, self.domain.lower[j], self.domain.upper[j])
        self.domain.touches = 0
        stop = self.relaxation.solve(self.cutoff, min(iterations, self.iteration_limit))
        return CUTOFF if stop == OPTIMAL and self.relaxation.objective > self.cutoff else stop

    def confirmed(self, stop: cython.int) -> int:
        if self.domain.infeasible:
            return INFEASIBLE
        if stop == ITERATION_LIMIT and not self.relaxation.stops_early:
            return stop
        if stop == OPTIMAL or stop == CUTOFF or stop == INFEASIBLE or stop == ITERATION_LIMIT:
            self.relaxation.copy_multipliers(stop, self.proof.y)
        return self.judged(stop)

    def judged(self, stop: cython.int) -> int:
        if stop == INFEASIBLE:
            return stop if self.proof.proves_infeasible(self.relaxation.x) else DOUBTED
        if stop == STALLED or stop == SINGULAR or stop == UNBOUNDED or stop == STEP_TOO_LARGE:
            self.bound = -inf
            return DOUBTED
        if stop != OPTIMAL and stop != CUTOFF and stop != ITERATION_LIMIT:
            return stop
        self.bound = self.proof.lower_bound(self.relaxation.x, self.cutoff)
        if self.bound > self.cutoff:
            return CUTOFF
        if stop == ITERATION_LIMIT:
            return stop
        shortfall = self.relaxation.objective - self.bound
        agrees: bool = shortfall <= AGREEMENT * (self.proof.objective_terms + self.least_cost)
        return OPTIMAL if stop == OPTIMAL and agrees else DOUBTED

    def find_fractions(self) -> int:
        """List the integers that are not whole, in the user's order, and return how many."""
        count = 0
        for k in range(len(self.integers)):
            j = self.integers[k]
            x = self.relaxation.x[j]
            if self.domain.lower[j] < x < self.domain.upper[j] and abs(x - math.floor(x + 0.5)) > INTEGRALITY:
                self.fractional[count] = j
                count += 1 if abs(x) < LARGEST_INTEGRAL else 0
        self.fractions = count
        return count

    def point(self) -> Floats:
        """The relaxation's, within the node's bounds."""
        return np.clip(self.relaxation.x, self.domain.lower, self.domain.upper)
