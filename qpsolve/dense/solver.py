"""The dense backend's entry point: the dual method where it applies, and otherwise or after it the primal."""

from typing import Any

import numpy as np

from qpsolve.dense.curvature import Curvature, Triangular
from qpsolve.dense.dual.driver import DualDriver
from qpsolve.dense.log import DenseLog
from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.dense.pivoted import rank_of
from qpsolve.linalg.dense.selection import kernels_for
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution, unsolved
from qpsolve.options.declaration import Option
from qpsolve.options.routines import SMALL
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import EXACT, certified
from qpsolve.runtime.control import Control

# Setting one of these asks for the primal method.
PRIMAL_OPTIONS: tuple[Option[Any], ...] = (
    Settings.crash_tolerance,
    Settings.expand_frequency,
    Settings.check_frequency,
    Settings.degrees_of_freedom,
    Settings.feasibility_phase_limit,
    Settings.rank_tolerance,
    Settings.infinite_step,
)


def solve_dense(problem: Problem, settings: Settings, guess: Guess, control: Control) -> Solution:
    curvature = Curvature(problem, kernels_for(problem.n))
    log = DenseLog(control.logging, control.detailed)
    if not settings.routine.factorizes_objective or problem.kind in ("FP", "LP"):
        return minimize(curvature, settings, guess, log, control)
    if not curvature.is_convex:
        message = "the Hessian is not positive semidefinite; E04NFF can solve this"
        return unsolved(problem, guess.x, "nonconvex", message)
    from qpsolve.model.factor import FactorRecipe
    from qpsolve.runtime.events import Rank

    triangle, rank = ranked_factor(curvature, settings, wants_dual(problem, settings, guess))
    log.announce(Rank(rank))
    solution = minimize(curvature, settings, guess, log, control)
    asked = settings.is_chosen(Settings.whole_hessian)
    solution.factor = FactorRecipe(triangle.R, triangle.order, rank, settings.whole_hessian, asked)
    return solution


def ranked_factor(curvature: Curvature, settings: Settings, for_dual: bool) -> tuple[Triangular, int]:
    n = curvature.problem.n
    if for_dual and curvature.definite is not None:
        return Triangular(curvature.definite.R, np.arange(n, dtype=np.int32)), n
    return curvature.pivoted, rank_of(curvature.pivoted.R, settings.rank_tolerance)


def minimize(
    curvature: Curvature, settings: Settings, guess: Guess, log: DenseLog, control: Control
) -> Solution:
    x, states = guess.x, guess.states
    if wants_dual(curvature.problem, settings, guess):
        if (solution := dual_solution(curvature, settings, guess, log, control)) is not None:
            if is_final(solution, curvature.problem, settings):
                return solution
            log.stage("Primal method takes over.")
            if np.isfinite(solution.values).all():
                x, states = solution.values[: len(x)], solution.states
        elif settings.method == "dual":
            message = "Method = Dual needs a positive definite Hessian here; the primal method was used"
            control.warnings.append(message)
    from qpsolve.dense.primal.driver import PrimalDriver

    driver = PrimalDriver(curvature, settings, log, control)
    driver.start_from(x, states)
    return certified(driver.attempt, curvature.problem, settings, log)


def wants_dual(problem: Problem, settings: Settings, guess: Guess) -> bool:
    """Only the primal method can use given values, and on a small problem it is fast enough from them."""
    if settings.policy.primal_only or settings.method in ("primal", "dual"):
        return settings.method == "dual"
    if settings.choices and any(map(settings.is_chosen, PRIMAL_OPTIONS)):
        return False
    return problem.n + problem.m > SMALL or (not guess.given and problem.hessian is not None)


def dual_solution(
    curvature: Curvature, settings: Settings, guess: Guess, log: DenseLog, control: Control
) -> Solution | None:
    """None if the Hessian is not safely positive definite."""
    problem = curvature.problem
    definite = curvature.definite
    if definite is None:
        return None
    log.iteration_limit = settings.iteration_limit
    is_small = problem.n + problem.m <= SMALL
    if not problem.m and not is_small and settings.method != "dual" and guess.states is None:
        from qpsolve.dense.dual.block_pivoting import solve_box

        if (solution := solve_box(curvature, definite, log, control)) is not None:
            control.report(log)
            return solution
    driver = DualDriver(problem, definite.R, definite.b, curvature.kernels, log, dual_tolerance(settings))
    if is_small and settings.method != "dual" and not driver.is_well_conditioned:
        return None
    if guess.states is not None:
        driver.start_from(guess.states)
    return driver.solve(problem, control)


def quiet_dual(problem: Problem, settings: Settings) -> tuple[DualDriver, Floats] | None:
    """The dual method without a log, and the Hessian's factor; or None as above."""
    curvature = Curvature(problem, kernels_for(problem.n))
    if (found := curvature.unpivoted()) is None:
        return None
    R, b = found
    log = DenseLog(False, False)
    driver = DualDriver(problem, R, b, curvature.kernels, log, dual_tolerance(settings))
    return (driver, R) if driver.is_well_conditioned or curvature.definite is not None else None


def dual_tolerance(settings: Settings) -> float:
    return settings.feasibility_tolerance if settings.is_chosen(Settings.feasibility_tolerance) else EXACT


def is_final(solution: Solution, problem: Problem, settings: Settings) -> bool:
    """Anything doubtful goes to the primal method, which also finds the proof of infeasibility."""
    if solution.status != "optimal":
        return solution.status not in ("infeasible", "numerical_error")
    return solution.residuals(problem).within(dual_tolerance(settings), EXACT)
