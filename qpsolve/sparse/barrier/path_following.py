"""Follows the central path: logs the iterations, keeps the best point, and tells when to give up."""

from math import inf
from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.linalg.clock import Stopped
from qpsolve.model.optimality import violations
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import INFEASIBLE, ITERATION_LIMIT
from qpsolve.sparse.barrier.interior_point import Barrier
from qpsolve.sparse.barrier.kkt import KKT
from qpsolve.sparse.form import ScaledForm

NEAR_ENOUGH = 1e-4  # a point with a larger error does not show the active set

# Stall detection
PROGRESS = 0.8  # the factor by which the error, the infeasibility or the products must fall
PATIENCE = 20  # iterations without that
SMALL_ERROR = 1e-7  # from which the point is worth polishing, and waiting gains less
PATIENCE_AT_SMALL_ERROR = 5
NEGLIGIBLE = 1e-15  # below this, a fall is only rounding

# Divergence, in multiples of the present point's size
SUSPICIOUS = 100  # if no feasible point is so near, the multipliers are tried as a proof
HOPELESS = 1e12  # if none is so near, or no dual one, the barrier method gives up


class Iterate(NamedTuple):
    """In scaled units, for the variables and then the rows."""

    values: Floats
    multipliers: Floats
    states: Ints


class PathFollowing:
    def __init__(self, form: ScaledForm, kkt: KKT, control: Control) -> None:
        self.form = form
        self.log = form.log
        self.kkt = kkt
        self.control = control
        self.problem = form.scaled_problem()
        self.barrier: Barrier | None = None  # until it starts
        self.best: Iterate | None = None  # among the points that are near enough
        self.best_error = inf
        self.farkas: Floats | None = None  # a checked proof that there is no feasible point
        self.has_given_up = False
        self.milestones = [inf, inf, inf]  # the measures of progress, as each was when it last fell enough
        self.waited = 0  # iterations since any did

    def advance_to(self, target: float) -> Iterate | None:
        """The best point, once its error is so small or will not fall. Raises `Stopped` at a limit."""
        if self.barrier is None:
            self.log.stage("Barrier method.")
            self.check_limits()
            barrier = Barrier(self.problem, self.kkt)
            barrier.start()
            self.barrier = barrier
            self.keep_if_best(barrier)
        while self.best_error > target and not self.has_given_up:
            self.check_limits()
            self.barrier.iterate()
            self.review(self.barrier)
        return self.best

    def review(self, barrier: Barrier) -> None:
        point = barrier.point
        if not point.error < inf:
            self.has_given_up = True
            return
        self.record(barrier.step, point.values, point.objective, point.dual_norm)
        self.keep_if_best(barrier)
        if point.infeasibility_evidence() > SUSPICIOUS:
            self.farkas = self.proof_of_infeasibility(barrier)
        self.has_given_up = self.has_stalled(barrier)
        evidence = max(point.infeasibility_evidence(), point.unboundedness_evidence())
        if evidence > HOPELESS or self.farkas is not None:
            self.has_given_up = True
            self.best = None  # its errors were small only beside its size

    def keep_if_best(self, barrier: Barrier) -> None:
        point = barrier.point
        if point.error < min(self.best_error, NEAR_ENOUGH):
            self.best = Iterate(np.array(point.values), np.array(point.multipliers), point.states())
            self.best_error = point.error

    def proof_of_infeasibility(self, barrier: Barrier) -> Floats | None:
        """The multipliers run off along a proof, and their steps lack the part that the costs explain."""
        n = self.problem.n
        proof = self.form.proof_from(np.array(barrier.point.multipliers)[n:])
        return self.form.proof_from(-np.array(barrier.direction.unknowns)[n:]) if proof is None else proof

    def has_stalled(self, barrier: Barrier) -> bool:
        point = barrier.point
        self.waited += 1
        for k, measure in enumerate((point.error, point.infeasibility, point.mu)):
            if NEGLIGIBLE < measure < PROGRESS * self.milestones[k]:
                self.milestones[k] = measure
                self.waited = 0
        return self.waited >= (PATIENCE if self.best_error > SMALL_ERROR else PATIENCE_AT_SMALL_ERROR)

    def check_limits(self) -> None:
        self.control.report(self.log)
        if not self.control.allows_iteration(self.log):
            raise Stopped
        self.kkt.ldl.threads = self.control.threads

    def record(self, step: float, values: Floats, objective: float, norm: float, counts: bool = True) -> None:
        if counts:
            self.log.iteration += 1
        if self.log.enabled:
            excess = violations(self.problem, np.asarray(values))
            ninf = np.count_nonzero(excess > self.form.settings.feasibility_tolerance)
            self.log.write_point(step if counts else 0.0, ninf, objective, norm)

    def current(self) -> Iterate:
        """With no active set."""
        problem = self.problem
        states = np.full(problem.n + problem.m, BASIC, np.int32)
        if self.barrier is None or not self.barrier.point.error < inf:
            origin = problem.with_rows(np.clip(0.0, problem.lower, problem.upper))
            return self.best or Iterate(origin, np.zeros(len(states)), states)
        return Iterate(np.array(self.barrier.point.values), np.array(self.barrier.point.multipliers), states)

    def solution(self, stop: int, iterate: Iterate) -> Solution:
        self.control.report(self.log)
        self.form.method = "barrier"
        return self.form.unscaled(stop, iterate.values, iterate.multipliers, iterate.states.copy())

    def stopped(self, iterate: Iterate | None = None) -> Solution:
        return self.solution(self.control.reason_to_stop() or ITERATION_LIMIT, iterate or self.current())

    def infeasible(self) -> Solution | None:
        """That verdict, if there is a proof of it. The point is put within its bounds."""
        if self.farkas is None:
            return None
        problem = self.problem
        values, _, states = self.current()
        values = problem.with_rows(np.clip(values[: problem.n], problem.lower, problem.upper))
        self.log.stage("The multipliers prove that there is no feasible point.")
        solution = self.solution(INFEASIBLE, Iterate(values, np.zeros(len(values)), states))
        solution.farkas = self.farkas
        return solution
