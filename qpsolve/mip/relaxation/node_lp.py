"""The problem at the present node: its bounds, the relaxation that follows them, and what that proves.

The relaxation's word removes no node. Its verdict must be confirmed by a `SafeBound`; if it is not, the
node is solved more strictly, and then afresh by other means. If all that fails, it is branched on.
"""

import math
from collections.abc import Callable
from math import inf
from typing import Any

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, ints
from qpsolve.linalg.thresholds import LARGEST_INTEGRAL
from qpsolve.mip.domain.conflict_analysis import ConflictAnalysis
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.parameters import CONFLICT_SHARE
from qpsolve.mip.relaxation.base import Relaxation
from qpsolve.mip.relaxation.dual_proofs import DualProofs
from qpsolve.mip.relaxation.linear import LinearRelaxation
from qpsolve.mip.relaxation.safe_bound import SafeBound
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


class NodeLP:
    def __init__(
        self, domain: Domain, relaxation: Relaxation, proof: SafeBound, integers: Ints, iteration_limit: int
    ) -> None:
        self.domain = domain
        self.relaxation = relaxation
        self.proof = proof
        self.integers = integers
        self.analysis = ConflictAnalysis(domain, len(integers))
        self.dual_proofs = DualProofs(proof, self.analysis)
        self.switching: Any = None  # a `Switching`, if the problem has switches

        # Settings
        self.cutoff = inf
        self.iteration_limit = iteration_limit
        self.least_cost = 0.0  # the least that a variable of natural size adds to the objective
        self.limits_the_step = False  # the user has said how far is too far, so that needs no proof
        # Solves the node afresh, returns one of `stops`, and leaves a point and multipliers in their places.
        self.second_opinion: Callable[[], int] | None = None
        self.has_second_opinion = False
        self.offer: Callable[[], object] = bool  # takes the relaxation's point, and may lower the cutoff

        # The last solve
        self.bound = -inf  # no point of the node has a lower objective
        self.fractional = ints(len(integers))
        self.fractions = 0
        self.work_told = 0  # to the alarm
        self.follow_rows()

    def follow_rows(self) -> None:
        """An LP's multipliers belong to its own rows, which are scaled and may include cuts."""
        if isinstance(self.relaxation, LinearRelaxation):
            lp: LinearRelaxation = self.relaxation
            lower, upper = (
                np.asarray(lp.basis.lower)[self.domain.n :],
                np.asarray(lp.basis.upper)[self.domain.n :],
            )
            self.proof.use_rows(lp.basis.matrix.columns, lower, upper, lp.cuts.model_rows)

    def ask_when_in_doubt(self, second_opinion: Callable[[], int]) -> None:
        self.second_opinion = second_opinion
        self.has_second_opinion = True

    def set_cutoff(self, cutoff: float) -> None:
        self.cutoff = cutoff
        self.domain.rows.set_cutoff(cutoff)

    def work(self) -> int:
        return self.relaxation.work() + self.domain.work + self.proof.work

    def solve(self) -> int:
        """OPTIMAL means a point to branch on, which in the worst case is only a guess."""
        first = self.solve_unproven(self.iteration_limit)
        if first == STEP_TOO_LARGE and self.limits_the_step:
            return first
        stop: cython.int = self.confirmed(first)
        if stop == DOUBTED:
            stop = self.confirmed(self.relaxation.solve_strictly(self.iteration_limit))
            stop = DOUBTED if stop == ITERATION_LIMIT else stop
        if stop != DOUBTED:
            self.learn_from(stop)
            return stop
        if not self.has_second_opinion:
            return OPTIMAL if first == OPTIMAL and math.isfinite(self.relaxation.objective) else STALLED
        with cython.gil:
            assert self.second_opinion is not None
            stop = self.second_opinion()
        if stop == UNBOUNDED or stop == STEP_TOO_LARGE:
            return first if first == STEP_TOO_LARGE else stop
        if stop == CUTOFF:  # a search of its own has found the node empty
            return stop
        stop = self.judged(stop)
        return OPTIMAL if stop == DOUBTED else stop

    def solve_afresh(self) -> int:
        """A solved node once more, to the last digits. Tolerances can leave its bound short."""
        assert self.second_opinion is not None
        stop = self.judged(self.second_opinion())
        return OPTIMAL if stop == DOUBTED else stop

    def solve_trial(self, iterations: cython.longlong) -> int:
        """Only INFEASIBLE and CUTOFF are confirmed, and learned from. STALLED means that they were not."""
        stop = self.solve_unproven(iterations)
        if stop != INFEASIBLE and stop != CUTOFF:
            return stop
        stop = self.confirmed(stop)
        self.learn_from(stop)
        return STALLED if stop == DOUBTED else stop

    def solve_unproven(self, iterations: cython.longlong) -> int:
        """Propagate, and solve the relaxation."""
        self.bound = -inf
        new_work = self.work() - self.work_told
        self.work_told += new_work
        if self.domain.alarm.rings(new_work + SOLVE_WORK + len(self.integers)):
            with cython.gil:
                return self.relaxation.control.reason_to_stop()
        if not self.domain.propagate():
            return INFEASIBLE
        self.pass_bounds_on()
        stop = self.relaxation.solve(self.cutoff, min(iterations, self.iteration_limit))
        return CUTOFF if stop == OPTIMAL and self.relaxation.objective > self.cutoff else stop

    def pass_bounds_on(self) -> None:
        """Those of integers and switches. What propagation finds for the others, the relaxation knows."""
        for k in range(self.domain.touches):
            j = self.domain.touched[k]
            self.domain.is_touched[j] = False
            self.relaxation.set_bounds(j, self.domain.lower[j], self.domain.upper[j])
            if self.switching is not None:
                self.switching.pass_on(j)
        self.domain.touches = 0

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

    def learn_from(self, stop: cython.int) -> None:
        """Conflict analysis of a confirmed verdict, within its share of the work."""
        if (stop != INFEASIBLE and stop != CUTOFF) or not self.domain.propagating or not self.domain.top:
            return
        if self.analysis.work + self.dual_proofs.work > CONFLICT_SHARE * self.work():
            return
        if self.domain.infeasible:
            self.analysis.from_propagation()
        else:
            self.dual_proofs.learn(self.relaxation.x, self.cutoff if stop == CUTOFF else inf)

    def find_fractions(self) -> int:
        """List the integers that are not whole, in the user's order, and return how many."""
        if self.switching is not None:
            self.switching.revalue_binaries()
        count = 0
        for k in range(len(self.integers)):
            j = self.integers[k]
            x = self.relaxation.x[j]
            if self.domain.lower[j] < x < self.domain.upper[j] and abs(x - math.floor(x + 0.5)) > INTEGRALITY:
                self.fractional[count] = j
                count += 1 if abs(x) < LARGEST_INTEGRAL else 0
        self.fractions = count
        self.domain.work += len(self.integers)
        return count

    def offer_point(self) -> int:
        with cython.gil:
            self.offer()
        return 0

    def point(self) -> Floats:
        """The relaxation's, within the node's bounds."""
        return np.clip(self.relaxation.x, self.domain.lower, self.domain.upper)

    def saved_basis(self) -> Any:
        """For `load_basis`."""
        packed = np.zeros(self.relaxation.basis_bytes, np.uint8)
        return packed, self.relaxation.save(packed)

    def load_basis(self, saved: Any) -> None:
        self.relaxation.load(self.relaxation.widened(saved[0].reshape(1, -1))[0], saved[1])
