"""What follows when an answer fails the final check: other units, no far bounds, and the other backend."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from qpsolve.dispatch.doubts import is_doubtful, needs_rescue
from qpsolve.linalg.arrays import as_ints
from qpsolve.linalg.clock import Stopped
from qpsolve.model.convexity import is_convex
from qpsolve.model.guess import Guess, checked_start
from qpsolve.model.problem import Problem
from qpsolve.model.proofs import proof_from_fixed_row, refutes, sizes_of_proof
from qpsolve.model.rescaling import Rescaling
from qpsolve.model.solution import SOLVED, Solution, unsolved
from qpsolve.model.states import BASIC, SUPERBASIC
from qpsolve.model.units import units_of
from qpsolve.options.routines import E04NKF, Routine, continuous_routines
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import accepted_residuals, holds
from qpsolve.runtime.control import Control

Backend = Callable[[Problem, Settings, Guess, Control], Solution]

FAR_BOUND = 1e7  # natural sizes; a method that visits such a bound loses half of its digits
LARGEST_DENSE = 500_000  # n (n + m), up to which the dense backend is worth a try
LARGEST_RATIONAL = 1000  # n m of an LP, up to which exact arithmetic takes a moment
ZOOM = 2.0**-24  # around the failed point, as in iterative refinement (Gleixner, Steffy and Wolter, 2016)
LIMITS = ("time_limit", "interrupted", "iteration_limit")


def rescued(
    first: Solution, problem: Problem, settings: Settings, control: Control, solve: Backend
) -> Solution:
    """The first answer that holds on the problem as it was given; failing that, the best so far."""
    if (proof := proof_from_fixed_row(problem, accepted_residuals(settings)[0])) is not None:
        return replace(first, status="infeasible", detail="", message="", farkas=proof, ray=None)
    best, iterations = first, first.iterations
    for rescaling, variant, routine in attempts(first, problem, settings):
        aside = settings.only_tolerances(routine, settings.iterations_left(iterations))
        guess = checked_start(None, variant)
        try:
            found = solve(variant, aside, guess, control.quiet())
        except Stopped:
            found = unsolved(variant, guess.x, control.stopped_status, "")
        iterations += found.iterations
        if found.status in LIMITS:
            if not holds(best, problem, settings):
                best = replace(best, status=found.status, detail="", message="")
            break
        found = rescaling.restored(found)
        if is_improvement(found, best, problem, settings):
            control.stage(iterations, f"Solved again in natural units, by the {routine.backend} backend.")
            best = in_place_of(first, found, settings)
            if not needs_rescue(best, problem, settings):
                break
    else:
        is_undecided = is_doubtful(best, problem) or not holds(best, problem, settings)
        if is_undecided and problem.kind in ("FP", "LP") and problem.n * problem.m <= LARGEST_RATIONAL:
            best = in_exact_arithmetic(best, problem, settings, control)
    return replace(best, iterations=iterations)


def in_exact_arithmetic(best: Solution, problem: Problem, settings: Settings, control: Control) -> Solution:
    """An exact answer too must pass the check once it is rounded."""
    from qpsolve.dense.rational import RationalSimplex

    found = RationalSimplex(problem).solve()
    if is_improvement(found, best, problem, settings):
        control.stage(best.iterations, "Solved again in exact arithmetic.")
        return in_place_of(best, found, settings)
    if contradicts(found, best, problem):
        message = "the problem is feasible, but only at points too far away to be checked"
        return replace(found, status="numerical_error", message=message, ray=None)
    return best


def attempts(
    first: Solution, problem: Problem, settings: Settings
) -> Iterator[tuple[Rescaling, Problem, Routine]]:
    routines = routines_for(problem, settings)
    units = units_of(problem)
    x = np.clip(
        np.nan_to_num(first.values[: problem.n], posinf=0.0, neginf=0.0), problem.lower, problem.upper
    )
    choices = [  # of units, and of an origin
        (units.typical(), None),
        (units.at(x), None),
        (ZOOM * units.at(x), x),
        (np.ones(problem.n + problem.m), None),
    ]
    if first.farkas is not None:
        choices.insert(0, (sizes_of_proof(problem, first.farkas, units.typical()), None))
    for sizes, centre in choices:
        rescaling = Rescaling(problem, sizes, centre)
        scaled = rescaling.problem
        lower = np.where(scaled.all_lower < -FAR_BOUND, -np.inf, scaled.all_lower)
        upper = np.where(scaled.all_upper > FAR_BOUND, np.inf, scaled.all_upper)
        if (lower != scaled.all_lower).any() or (upper != scaled.all_upper).any():
            for routine in routines:
                yield rescaling, scaled.replaced(all_lower=lower, all_upper=upper), routine
        for routine in routines:
            yield rescaling, scaled, routine


def routines_for(problem: Problem, settings: Settings) -> list[Routine]:
    """The solve's own, and one of the other backend if that can take the problem."""
    own = settings.routine
    if own.backend == "dense":
        return [own, E04NKF] if problem.hessian is None or is_convex(problem.hessian) else [own]
    if problem.has_sparse_factor or problem.n * (problem.n + problem.m) > LARGEST_DENSE:
        return [own]
    return [own, continuous_routines("dense", problem.kind)[0]]


def is_improvement(found: Solution, best: Solution, problem: Problem, settings: Settings) -> bool:
    if found.detail == "step" or not holds(found, problem, settings):
        return False
    if best.detail == "step":
        return bool(np.abs(found.values[: problem.n]).max() < settings.infinite_step)
    if not holds(best, problem, settings):
        return True
    if is_doubtful(best, problem):
        if best.status == "infeasible" and found.status != "infeasible":
            return contradicts(found, best, problem)
        return not is_doubtful(found, problem)
    if is_doubtful(found, problem):
        return False
    return found.status in SOLVED and found.residuals(problem).worst < best.residuals(problem).worst


def contradicts(found: Solution, best: Solution, problem: Problem) -> bool:
    """Whether it has a feasible point, where the best so far has a proof that there is none."""
    if best.farkas is None or found.status == "infeasible":
        return False
    return refutes(problem, best.farkas, found.values[: problem.n])


def in_place_of(first: Solution, found: Solution, settings: Settings) -> Solution:
    """With the states and the factor that the solve's own routine would give."""
    states = found.states
    if settings.routine.backend == "dense":
        states = as_ints(np.where(states == SUPERBASIC, BASIC, states))
    return replace(found, states=states, factor=first.factor)
