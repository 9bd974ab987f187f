"""A problem without integers: through presolve where that applies, and to its backend."""

from dataclasses import replace

import numpy as np

from qpsolve.dispatch.doubts import may_hide_a_descent, may_owe_to_its_start, needs_rescue
from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.clock import Stopped
from qpsolve.model.guess import Guess, checked_start
from qpsolve.model.optimality import is_too_far_to_check, primal_residual
from qpsolve.model.problem import Problem
from qpsolve.model.screening import largest_size
from qpsolve.model.solution import SOLVED, Solution, unsolved
from qpsolve.model.states import BASIC
from qpsolve.options.routines import E04NKF
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import EXACT, accepted_residuals, holds, is_good_enough
from qpsolve.runtime.control import Control

NEARER = 0.5  # of the size of a warm start's optimum, below which a cold start's is preferred
OBJECTIVE_FLOOR = 1e-3  # of the objective's size, so that a gain at a minimum near zero is not overrated
NEEDS_THE_ORIGINAL = ("optimal", "infeasible", "unbounded", "numerical_error")


def solve_continuous(problem: Problem, settings: Settings, guess: Guess, control: Control) -> Solution:
    solution = second_look(by_backend(problem, settings, guess, control), problem, settings, control)
    is_the_manuals_start = settings.policy.primal_only and (
        guess.is_users or problem.origin.start is not None
    )
    if guess.given and not is_the_manuals_start and wants_cold_start(solution, problem, settings):
        return better_of_warm_and_cold(solution, problem, settings, control)
    return solution


def wants_cold_start(solution: Solution, problem: Problem, settings: Settings) -> bool:
    if solution.detail == "step" and settings.limits_the_step:
        return False
    return may_owe_to_its_start(solution, problem)


def better_of_warm_and_cold(
    warm: Solution, problem: Problem, settings: Settings, control: Control
) -> Solution:
    aside = settings.only_tolerances(settings.routine, settings.iterations_left(warm.iterations))
    cold = solve_aside(problem, aside, control)
    iterations = warm.iterations + cold.iterations
    is_nearer = largest_size(cold.values) < NEARER * largest_size(warm.values)
    if not holds(cold, problem, settings) or (warm.status == "optimal" and not is_nearer):
        return replace(warm, iterations=iterations)
    control.stage(iterations, "Solved again from a cold start.")
    return replace(cold, iterations=iterations, factor=warm.factor)


def second_look(solution: Solution, problem: Problem, settings: Settings, control: Control) -> Solution:
    """The same solution, unless there is a reason to doubt it and a better one is found."""
    if needs_rescue(solution, problem, settings):
        from qpsolve.dispatch.rescue import rescued

        solution = rescued(solution, problem, settings, control, by_backend)
    if solution.status in ("optimal", "numerical_error") and not settings.is_chosen(Settings.rank_tolerance):
        if may_hide_a_descent(solution, problem):
            solution = refined(solution, problem, settings, control)
    if may_have_no_minimum(problem, solution):
        return reconsidered(solution, problem, settings, control)
    return solution


def solve_aside(problem: Problem, settings: Settings, control: Control) -> Solution:
    """From a cold start and without a log, for a caller that goes on after a stop."""
    guess = checked_start(None, problem)
    try:
        return solve_continuous(problem, settings, guess, control.quiet())
    except Stopped:
        return unsolved(problem, guess.x, control.stopped_status, "")


def refined(solution: Solution, problem: Problem, settings: Settings, control: Control) -> Solution:
    """The same solution, unless Newton steps in extended precision lead further down."""
    from qpsolve.dense.refinement import Refinement

    x = solution.values[: problem.n]
    if not np.isfinite(x).all() or not primal_residual(problem, x) <= accepted_residuals(settings)[0]:
        return solution
    refinement = Refinement(problem, solution)
    before = refinement.value
    found = refinement.run()
    floor = OBJECTIVE_FLOOR * min(abs(before - problem.objective(np.zeros(problem.n))) + abs(before), 1.0)
    gain = (before - refinement.value) / (abs(refinement.value) + floor or 1.0)
    if holds(found, problem, settings) and (gain > EXACT or solution.status != "optimal"):
        control.stage(solution.iterations, "Refined by Newton steps in extended precision.")
        return found
    if gain > sum(accepted_residuals(settings)):
        message = "the objective is too ill-conditioned for its minimum to be confirmed"
        return replace(found, status="numerical_error", message=message)
    return solution


def may_have_no_minimum(problem: Problem, solution: Solution) -> bool:
    """A method that runs off along a ray ends in trouble, or on a QP too far out for the final check."""
    if solution.status in SOLVED and problem.kind in ("QP", "LS"):
        return bool(problem.c.any()) and is_too_far_to_check(problem, solution.values[: problem.n])
    return solution.status == "numerical_error"


def reconsidered(solution: Solution, problem: Problem, settings: Settings, control: Control) -> Solution:
    """The same solution, unless LPs prove that there is none or are stopped before they can tell."""
    from qpsolve.dispatch.rescue import rescued
    from qpsolve.sparse.recession import feasible_point_or_proof

    plain = settings.only_tolerances(E04NKF)

    def solve_lp(lp: Problem, purpose: str) -> Solution:
        control.stage(solution.iterations, purpose)
        found = by_backend(lp, plain, checked_start(None, lp), control.quiet())
        if needs_rescue(found, lp, plain):
            return rescued(found, lp, plain, control.quiet(), by_backend)
        return found

    verdict = feasible_point_or_proof(problem, solve_lp)
    if verdict.status in ("infeasible", "unbounded"):
        return replace(verdict, iterations=solution.iterations)
    if verdict.status in ("time_limit", "interrupted"):
        return replace(solution, status=verdict.status, detail="")
    return solution


def by_backend(problem: Problem, settings: Settings, guess: Guess, control: Control) -> Solution:
    if settings.routine.backend == "dense":
        from qpsolve.dense.solver import solve_dense

        return solve_dense(problem, settings, guess, control)
    if problem.has_sparse_factor and not settings.policy.primal_only:
        from qpsolve.sparse.least_squares.driver import solve_least_squares

        return solve_least_squares(problem, settings, guess, control, by_backend)
    from qpsolve.sparse.solver import solve_sparse

    problem = problem.with_hessian()
    if not settings.policy.presolves or not settings.presolve or guess.given:
        return solve_sparse(problem, settings, guess, control)
    from qpsolve.presolve.driver import Presolver

    presolver = Presolver(problem)
    reduced = presolver.run(control.reason_to_stop)
    if reduced is None:
        control.stage(0, "Presolve finds no feasible point; looking for the proof.")
        proved = solve_sparse(problem.without_objective(), settings, guess, control)
        if proved.status != "optimal":
            return proved
        guess = guess._replace(iterations=proved.iterations)
    if reduced is None or not presolver.stack.top:
        return solve_sparse(problem, settings, guess, control)
    control.stage(0, f"Presolve leaves {reduced.m} rows and {reduced.n} columns.")
    if reduced.n:
        inner = solve_sparse(reduced, settings, checked_start(None, reduced), control)
    else:
        inner = Solution("optimal", floats(reduced.m), floats(reduced.m), ints(reduced.m) + BASIC)
        inner.method = "presolve"
    solution = presolver.restored(inner)
    if solution.farkas is not None or solution.status not in NEEDS_THE_ORIGINAL:
        return solution
    if is_good_enough(solution, problem, settings) and not presolver.needs_pivots:
        return solution
    # A proof, the last digits or the last pivots must come from the problem as it was given.
    control.stage(solution.iterations, "Postsolve; going on with the whole problem.")
    usable = np.isfinite(solution.values).all() and np.isfinite(solution.multipliers).all()
    warm = Guess(solution.values[: problem.n], guess.hints, solution.states, True, solution.multipliers)
    warm = warm if usable else guess
    del presolver, reduced, inner  # and their memory
    final = solve_sparse(problem, settings, warm._replace(iterations=solution.iterations), control)
    if final.status != "optimal" and is_good_enough(solution, problem, settings, exact=False):
        return replace(solution, iterations=final.iterations)
    is_clean_up = solution.status == final.status == "optimal"
    return replace(final, method=solution.method) if is_clean_up else final
