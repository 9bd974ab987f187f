"""Sets the dense primal method up, and does what its loop leaves to level-3 arithmetic."""

import numpy as np

from qpsolve.dense.curvature import Curvature
from qpsolve.dense.log import DenseLog
from qpsolve.dense.primal.active_set import PrimalActiveSet
from qpsolve.dense.primal.crash import Crash, cold_start, warm_start
from qpsolve.dense.primal.least_squares import LeastSquares
from qpsolve.dense.primal.objective import Objective, Quadratic
from qpsolve.dense.primal.saddle import SaddleSearch
from qpsolve.dense.primal.working_set import WorkingSet
from qpsolve.linalg.arrays import Floats, Ints, as_floats
from qpsolve.linalg.clock import Stopped
from qpsolve.linalg.dense.triangular_factor import TriangularFactor
from qpsolve.model.matrices import dense
from qpsolve.model.problem import Problem
from qpsolve.model.proofs import farkas_proof, ray_proof
from qpsolve.model.solution import Solution
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, HELD
from qpsolve.options.settings import Settings
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import FEASIBLE, INACCURATE, INFEASIBLE, OPTIMAL, OUTCOMES, UNBOUNDED

NO_EXPAND = 9_999_999  # from this Expand Frequency on, the forced step is negligible
PATIENCE = 100  # iterations for each variable and row; more means that rounding leads the method in circles
EXTRA_ITEMS = 10  # added to their number, so that a tiny problem gets enough
ROUNDING = 1e-13  # of the largest element of a proof or of the multipliers


class PrimalDriver:
    def __init__(self, curvature: Curvature, settings: Settings, log: DenseLog, control: Control) -> None:
        problem = curvature.problem
        self.problem = problem
        self.settings = settings
        self.log = log
        self.control = control
        kernels = curvature.kernels
        quadratic = problem.hessian is not None or problem.factor is not None
        columns_of_u = 0 if problem.factor is None else len(curvature.pivoted.R)
        factor = TriangularFactor(problem.n if quadratic else 0, kernels, columns_of_u)
        A = as_floats(dense(problem.A))
        self.working = WorkingSet(A, problem.all_lower, problem.all_upper, kernels, factor)
        objective = self.objective_for(curvature)
        self.primal = PrimalActiveSet(self.working, objective, log)
        self.primal.convex = curvature.is_convex
        self.saddles: SaddleSearch | None = None  # only for a non-convex problem
        if isinstance(objective, Quadratic) and not curvature.is_convex:
            self.saddles = SaddleSearch(self.primal, objective)
        self.to_vertex = not quadratic and problem.m <= problem.n  # whether the crash must end at one
        self.pending: Crash | None = None  # a crash that has yet to finish
        self.wanted_states: Ints | None = None  # of the last start
        self.apply_settings(quadratic)
        self.order: Ints | None = None  # of the variables in the first Z, if not their own
        if quadratic and self.primal.lssol_rules:
            self.order = curvature.pivot_order(settings.rank_tolerance)

    def objective_for(self, curvature: Curvature) -> Objective:
        problem = self.problem
        if problem.hessian is not None:
            return Quadratic(self.working, problem.c, problem.constant, curvature.H, curvature.is_convex)
        if problem.factor is None:
            return Objective(self.working, problem.c, problem.constant)
        triangle = curvature.pivoted
        assert triangle.b is not None
        unexplained = problem.objective(np.zeros(problem.n)) - float(triangle.b @ triangle.b) / 2
        return LeastSquares(self.working, problem.c, unexplained, triangle.unpermuted(), triangle.b)

    def apply_settings(self, quadratic: bool) -> None:
        primal = self.primal
        settings = self.settings
        routine = settings.routine
        policy = settings.policy
        primal.check_frequency = settings.check_frequency
        primal.expand_frequency = min(settings.expand_frequency, NO_EXPAND)
        primal.infinite_step = settings.infinite_step
        primal.infinite_bound = settings.infinite_bound
        primal.minimum_sum = settings.minimum_sum or routine.always_minimum_sum
        primal.artificial_start = policy.artificial_start
        primal.lssol_rules = policy.lssol_null_space
        primal.separate_phases = routine.separates_phases and quadratic
        if not policy.primal_only and primal.convex:  # other units, or the sparse backend, can take over
            primal.stall_limit = self.log.iteration + PATIENCE * (
                EXTRA_ITEMS + self.problem.n + self.problem.m
            )
        if settings.applies(Settings.degrees_of_freedom):
            primal.max_moving = min(settings.degrees_of_freedom, self.problem.n)
        self.apply_iteration_limits()

    def apply_iteration_limits(self) -> None:
        settings = self.settings
        limits = {"optimality": settings.iteration_limit}
        if settings.applies(Settings.feasibility_phase_limit):
            limits["feasibility"] = settings.feasibility_phase_limit
        if self.problem.kind in settings.routine.one_limit_for:
            self.log.iteration_limit = max(limits.values())
            return
        self.primal.feasibility_limit = limits["feasibility"]
        self.primal.optimality_limit = limits["optimality"]
        if limits.get(settings.policy.zero_limit_checks_input) == 0:
            self.log.iteration_limit = 0

    def start_from(self, x: Floats, states: Ints | None) -> None:
        values = self.problem.with_rows(np.clip(x, self.problem.lower, self.problem.upper))
        np.asarray(self.working.values)[:] = values
        self.wanted_states = states
        if states is None:
            wanted = cold_start(self.working, values, self.settings.crash_tolerance)
        else:
            wanted = warm_start(self.working, states, keep_temporary=False)
        self.pending = Crash(self.working, *wanted, self.to_vertex)
        if self.order is not None:
            self.arrange_null_space(self.order)

    def resume(self, problem: Problem, control: Control) -> None:
        """After costs and bounds were changed in place to this problem's. The factors stay if they can."""
        self.problem = problem
        self.control = control
        self.log.iteration = 0
        self.primal.count_anew()
        self.apply_settings(self.primal.objective.is_quadratic)
        if self.pending is not None:  # it has not begun, or a limit cut it short
            states = self.wanted_states
        else:
            states = np.array(self.working.state)
            held, fitting = warm_start(self.working, states, keep_temporary=True)
            x = np.asarray(self.working.values)[: problem.n]
            is_inside = (problem.lower <= x) & (x <= problem.upper)
            are_possible = len(held) == np.count_nonzero(states != BASIC) and (fitting == states)[held].all()
            if are_possible and is_inside[states[: problem.n] == HELD].all():
                return
        self.start_from(np.array(self.working.values)[: problem.n], states)
        self.primal.working_set_is_new()

    def arrange_null_space(self, order: Ints) -> None:
        """Z, still the identity, takes the order of the factor's pivots, which favours a large leading R."""
        free = np.asarray(self.working.free)[: self.working.nfree]
        Z = np.asarray(self.working.Z)[: len(free), : len(free)]
        Z[:] = Z[np.argsort(np.argsort(order)[free])]

    def attempt(self, feasibility: float, optimality: float) -> Solution:
        self.primal.restart(feasibility, optimality)
        try:
            stop = self.run()
        except Stopped:
            stop = self.control.reason_to_stop()
        ray = np.array(self.primal.ratio.direction)[: self.problem.n]
        if stop == OPTIMAL:
            self.primal.polish()
        self.primal.settle()
        self.control.report(self.log)
        solution = self.solution(stop)
        if stop == UNBOUNDED:
            solution.ray = ray_proof(self.problem, without_noise(ray), solution.values[: self.problem.n])
        elif stop == INFEASIBLE:
            solution.farkas = self.proof_from(solution.multipliers)
        return solution

    def proof_from(self, multipliers: Floats) -> Floats | None:
        """Phase 1's multipliers, with ±1 for each violated constraint, prove infeasibility."""
        side = np.asarray(self.primal.violations.side)
        proof = multipliers - side
        counts = (without_noise(proof * self.working.norm) != 0) | (side != 0)
        return farkas_proof(self.problem, np.where(counts, proof, 0.0)[self.problem.n :])

    def run(self) -> int:
        """Drive the crash and the method, and serve the method's requests, until it stops for good."""
        power = 0.5 if self.settings.routine.rank_on_squares else 1
        rank_tolerance = self.settings.rank_tolerance**power
        while True:
            if self.pending is not None:
                if (stop := self.control.drive(self.pending, self.log)) != OPTIMAL:
                    return stop
                self.pending = None
                self.primal.working_set_is_ready()
            stop = self.control.drive(self.primal, self.log)
            if stop == FEASIBLE:
                self.primal.begin_optimality_phase(rank_tolerance)
            elif stop == INACCURATE:
                self.log.stage("Working set refactorized.")
                same = warm_start(self.working, np.array(self.working.state), keep_temporary=True)
                self.pending = Crash(self.working, *same, to_vertex=False)
                self.primal.working_set_is_new()
            elif stop != OPTIMAL or self.saddles is None or not self.saddles.finds_negative_curvature():
                return stop

    def solution(self, stop: int) -> Solution:
        working = self.working
        status, detail = OUTCOMES[stop]
        states = np.array(working.state)
        multipliers = np.array(self.primal.pricing.multipliers)
        wrong_sign = np.where(multipliers < 0, states == AT_LOWER, states == AT_UPPER)
        multipliers[wrong_sign & (without_noise(multipliers * working.norm) == 0)] = 0.0
        if stop == OPTIMAL and self.saddles is not None:
            status = "local_optimum" if self.saddles.is_strict_minimum() else "dead_point"
        elif stop == OPTIMAL and working.nz > working.factor.size:
            detail = "weak"
        elif stop == INFEASIBLE and self.primal.minimum_sum:
            detail = "minimum_sum"
        return Solution(
            status,
            np.array(working.values),
            multipliers,
            states,
            self.log.iteration,
            detail,
            method="dense primal",
            in_phase_one=not self.primal.optimizing,
        )


def without_noise(vector: Floats) -> Floats:
    return np.where(np.abs(vector) > ROUNDING * np.abs(vector).max(), vector, 0.0)
