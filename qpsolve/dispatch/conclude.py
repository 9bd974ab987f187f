"""The gate that every backend's answer passes: it is checked, keyed and put in the user's terms."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from qpsolve.linalg.arrays import Ints
from qpsolve.model.feasibility import is_feasible
from qpsolve.model.optimality import Residuals, violations
from qpsolve.model.pieces import piece_at, whole_bounds
from qpsolve.model.problem import Problem
from qpsolve.model.result import KeptSolution, Result
from qpsolve.model.screening import is_within
from qpsolve.model.solution import SOLVED, Solution, Tally
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import accepted_residuals, leniency_of
from qpsolve.runtime.keys import key_codes


def conclude(problem: Problem, settings: Settings, solution: Solution) -> Result:
    if not problem.has_disjunctions:
        return conclude_plainly(problem, settings, solution)
    has_point = solution.tally is not None and not found_no_point(solution)
    piece = piece_at(problem, solution.values[: problem.n]) if has_point else problem.without_disjunctions()
    result = conclude_plainly(piece, settings, solution)
    result.problem = problem
    result.feasibility_check = feasibility_check(problem, settings, solution)
    return result


def conclude_plainly(problem: Problem, settings: Settings, solution: Solution) -> Result:
    solution = clipped(solution, problem, settings)
    minimization = problem.as_minimization()
    x = solution.values[: problem.n]
    tally = solution.tally
    sign = -1.0 if problem.maximize else 1.0
    if tally is not None and tally.has_point:  # the multipliers are those with the integers fixed
        lower, upper = whole_bounds(problem)
        j = problem.integers
        minimization = minimization.with_integers_at(np.clip(np.rint(x[j]), lower[j], upper[j]))
    solution = verified(minimization, settings, solution)
    keys = key_codes(minimization, solution, settings)
    status = status_shown(solution.status, problem)
    detail = solution.detail if status == solution.status else ""
    if status in SOLVED:
        keys[keys == ord("I")] = ord("D")
    if status == "optimal" and tally is None and (keys == ord("A")).any():
        if not is_shown_unique(minimization, solution, keys, settings):
            detail = "weak"
    violated = keys == ord("I")
    flipped = problem.maximize and not solution.in_phase_one  # phase 1 minimizes whatever the sense
    has_objective = status != "infeasible" and not found_no_point(solution)
    objective = problem.accurate_objective(x) if has_objective else math.nan
    return Result(
        problem=problem,
        routine=settings.routine.name,
        backend=settings.routine.backend,
        status=status,
        detail=detail,
        message=solution.message,
        ifail=settings.routine.ifail.get(detail, settings.routine.ifail.get(status)),
        objective=objective,
        values=solution.values + 0.0,
        multipliers=(-solution.multipliers if flipped else solution.multipliers) + 0.0,
        state_codes=solution.states,
        key_codes=keys,
        ninf=int(np.count_nonzero(violated)),
        sinf=float(violations(problem, solution.values)[violated].sum()),
        iterations=solution.iterations,
        check=partial(solution.residuals, minimization, leniency_of(settings)),
        method=solution.method,
        farkas=solution.farkas,
        ray=solution.ray,
        recipe=solution.factor,
        nodes=None if tally is None else tally.nodes,
        bound=None if tally is None else sign * proven_bound(tally, sign * objective),
        feasibility_check=feasibility_check(problem, settings, solution),
        kept_solutions=kept_solutions(problem, settings, solution),
    )


def feasibility_check(problem: Problem, settings: Settings, solution: Solution) -> partial[bool] | None:
    if solution.awaits_lazy_rows:
        return None
    if solution.tally is not None and solution.tally.has_point and solution.status != "numerical_error":
        return partial(bool, True)  # an incumbent has passed it already
    x = solution.values[: problem.n]
    return partial(is_feasible, problem, x, accepted_residuals(settings)[0], leniency_of(settings))


def kept_solutions(problem: Problem, settings: Settings, solution: Solution) -> list[KeptSolution] | None:
    """The search may have had more variables after the problem's own."""
    if not settings.routine.takes_integers or not settings.keep_solutions:
        return None
    points = [x[: problem.n] + 0.0 for x in (solution.tally.points if solution.tally else ())]
    if points and solution.tally is not None and solution.tally.has_point:
        points[0] = solution.values[: problem.n] + 0.0
    distinct = {x.tobytes(): x for x in points}
    return [KeptSolution(problem.accurate_objective(x), x) for x in distinct.values()]


def clipped(solution: Solution, problem: Problem, settings: Settings) -> Solution:
    if solution.status not in SOLVED or not settings.policy.clips_to_bounds:
        return solution
    x = solution.values[: problem.n]
    if is_within(x, problem.all_lower, problem.all_upper):
        return solution
    inside = np.clip(x, problem.lower, problem.upper)
    return replace(solution, values=np.concatenate((inside, solution.values[problem.n :])))


def verified(minimization: Problem, settings: Settings, solution: Solution) -> Solution:
    """The final check: a success that fails it becomes a numerical error."""
    if solution.status not in SOLVED:
        return solution
    errors = solution.residuals(minimization, leniency_of(settings))
    if errors.within(*accepted_residuals(settings)):
        return solution
    return replace(solution, status="numerical_error", detail="", message=failed_check(errors))


def status_shown(status: str, problem: Problem) -> str:
    return "feasible" if status == "optimal" and problem.kind == "FP" else status


def is_shown_unique(problem: Problem, solution: Solution, keys: Ints, settings: Settings) -> bool:
    """To the dense manuals a zero multiplier is enough for a weak minimum. E04NKF's asks for another x."""
    if settings.routine.backend != "sparse" or problem.kind == "LP":
        return False
    if problem.has_sparse_factor:  # the test would factorize FᵀF, which the solve has avoided
        return False
    from qpsolve.dispatch.uniqueness import is_unique

    return is_unique(problem.with_hessian(), solution, keys, settings)


def proven_bound(tally: Tally, objective: float) -> float:
    return min(tally.bound, objective) if tally.has_point else tally.bound


def found_no_point(solution: Solution) -> bool:
    """A search that found no integer point has no objective to report."""
    return solution.tally is not None and not solution.tally.has_point and solution.status != "unbounded"


def failed_check(errors: Residuals) -> str:
    return (
        f"the point fails the optimality check, with residuals {errors.primal:.1e} (primal), "
        f"{errors.dual:.1e} (dual) and {errors.gap:.1e} (gap)"
    )
