"""Answers that are worth a second look: they fail the final check, or pass only by one of its allowances."""

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.dense.blocked import thin_qr
from qpsolve.linalg.thresholds import EPS, HUGE
from qpsolve.model.fixed_terms import bounds_without
from qpsolve.model.matrices import dense
from qpsolve.model.optimality import PROMISED
from qpsolve.model.problem import Problem
from qpsolve.model.proofs import FLAT, has_remainder
from qpsolve.model.screening import largest_size
from qpsolve.model.solution import SOLVED, Solution
from qpsolve.model.states import HELD, on_bound
from qpsolve.options.routines import SMALL
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import EXACT, aims_for_exact, is_good_enough

NEARLY_SINGULAR = 1e-8  # the ratio of two eigenvalues, once the Hessian's diagonal is scaled to 1
EIGENVALUE_ROUNDING = 100 * EPS  # of the largest, by which one of a convex Hessian may come out negative
SINGULAR_VALUE_ROUNDING = 16 * EPS  # of the largest: a smaller one is a zero
FAR = 1e6  # a value whose rounding begins to show in a row of ordinary numbers
LARGEST_REFINED = 400  # n + m of a least-squares problem


def needs_rescue(solution: Solution, problem: Problem, settings: Settings) -> bool:
    if is_doubtful(solution, problem):
        return True
    if solution.status in SOLVED:  # a small problem is worth another solve for its last digits
        exact = aims_for_exact(settings) and problem.n + problem.m <= SMALL
        return not is_good_enough(solution, problem, settings, exact)
    if solution.detail == "step":
        return not settings.limits_the_step
    return solution.status == "numerical_error"


def is_doubtful(solution: Solution, problem: Problem) -> bool:
    if solution.status in SOLVED:
        return is_blurred_by_a_bound(solution, problem)
    is_small = problem.n + problem.m <= SMALL
    return is_small and solution.farkas is not None and has_remainder(problem, solution.farkas)


def may_owe_to_its_start(solution: Solution, problem: Problem) -> bool:
    """Whether a cold start may do better than the warm one that gave this.

    Where the minimum is not unique, a method stays near its start. If that is far out, rounding there can
    swallow whole units of a row or of the objective, and the check must excuse them.
    """
    if solution.status != "optimal":
        return solution.status == "numerical_error" or solution.detail == "step"
    x = solution.values[: problem.n]
    if largest_size(solution.values) > FAR:
        is_arbitrary = (solution.states == HELD) | (solution.detail == "weak")
        if (np.abs(solution.values[is_arbitrary]) > FAR).any():
            return True
    if problem.kind in ("FP", "LP"):
        return False
    return bool(EPS * (np.abs(x) @ problem.gradient_terms(x)) > EXACT * (1 + abs(problem.objective(x))))


def is_blurred_by_a_bound(solution: Solution, problem: Problem) -> bool:
    """A variable rests on a huge bound that stands for infinity, where rounding excuses a broken row."""
    x = solution.values[: problem.n]
    if largest_size(x) < HUGE:
        return False
    is_on_far_bound = (np.abs(x) >= HUGE) & on_bound(solution.states[: problem.n])
    if not (is_on_far_bound & (problem.lower < problem.upper)).any():
        return False
    lower, upper = bounds_without(problem, x)
    return bool((lower > PROMISED).any() or (upper < -PROMISED).any())


def may_hide_a_descent(solution: Solution, problem: Problem) -> bool:
    """Whether the objective is convex, and curves so little in some direction that no residual would tell."""
    size = problem.n + problem.m
    if is_too_large_to_refine(problem):
        return False
    if problem.hessian is not None:
        H = dense(problem.hessian)
        scales = reciprocals(np.sqrt(np.abs(H.diagonal())))
        spectrum = np.linalg.eigvalsh(H * scales * scales[:, None])
        noise = -np.inf if has_far_bound(problem) else FLAT  # a flat direction may lead a long way, too
        return spectrum[0] >= -EIGENVALUE_ROUNDING * spectrum[-1] and has_small_values(spectrum, noise)
    if problem.factor is None:
        return False
    if solution.factor is None:
        data = dense(problem.factor)
        R = thin_qr(data)[1] if len(data) > problem.n else data
    elif size > SMALL and solution.factor.rank == min(problem.factor.shape):
        return False
    else:
        R = solution.factor.R
    scales = reciprocals(np.linalg.norm(R, axis=0))
    return has_small_values(np.linalg.svd(R * scales, compute_uv=False) ** 2, SINGULAR_VALUE_ROUNDING**2)


def is_too_large_to_refine(problem: Problem) -> bool:
    """If so, `may_hide_a_descent` is false however the objective curves."""
    if problem.has_sparse_factor:
        return True
    return problem.n + problem.m > (SMALL if problem.factor is None else LARGEST_REFINED)


def has_far_bound(problem: Problem) -> bool:
    sizes = np.abs(np.concatenate((problem.all_lower, problem.all_upper)))
    return bool(((sizes >= HUGE) & (sizes < np.inf)).any())


def reciprocals(sizes: Floats) -> Floats:
    return 1 / np.where(sizes > 0, sizes, 1.0)


def has_small_values(spectrum: Floats, noise: float) -> bool:
    largest = spectrum.max(initial=0.0)
    return bool(((noise * largest < spectrum) & (spectrum < NEARLY_SINGULAR * largest)).any())
