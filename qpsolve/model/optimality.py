"""The check that every answer passes, on the problem as the user gave it, minimizing.

With multipliers z for the variables and y for the rows, x is optimal when it is feasible, when
gradient = z + Aᵀy, and when a positive multiplier belongs to a lower bound that holds with equality and
a negative one to such an upper bound. Each residual is relative to the terms that were summed for it.
"""

from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.model.problem import Problem

PROMISED = 1e-6  # no success is reported with larger residuals, unless the user's tolerances are looser
CANCELLATION = 1e-9  # in a proof, a sum this small beside its terms counts as zero
CURVATURE_NOISE = 1e-13  # along a ray, beside the terms of rᵀHr
SLOPE_NOISE = 1e-14  # along a ray, beside the terms of the gradient
FARTHEST_POINT = 1e10  # what is left over in a proof must not matter for any x up to this size


class Residuals(NamedTuple):
    primal: float
    dual: float
    gap: float

    @property
    def worst(self) -> float:
        return max(self) if all(part >= 0 for part in self) else np.inf  # NaN is as bad as it gets

    def within(self, feasibility: float, optimality: float) -> bool:
        return self.primal <= feasibility and self.dual <= optimality and self.gap <= feasibility + optimality


def violations(problem: Problem, values: Floats) -> Floats:
    return np.maximum(np.maximum(problem.all_lower - values, values - problem.all_upper), 0.0)


def priced_bounds(problem: Problem, multipliers: Floats) -> tuple[Floats, Floats]:
    """The bound that each multiplier's sign selects, and the multipliers; both 0 where there is none."""
    bounds = np.where(multipliers > 0, problem.all_lower, problem.all_upper)
    exists = np.isfinite(bounds)
    return np.where(exists, bounds, 0.0), np.where(exists, multipliers, 0.0)


def residuals(problem: Problem, x: Floats, multipliers: Floats) -> Residuals:
    n, magnitudes = problem.n, abs(problem.A)
    values, size = problem.with_rows(x), np.abs(x)
    primal = violations(problem, values) / (1 + np.concatenate((size, magnitudes @ size)))

    bounds, usable = priced_bounds(problem, multipliers)
    z, y = usable[:n], usable[n:]
    terms = problem.gradient_terms(x) + np.abs(y) @ magnitudes
    unexplained = problem.gradient(x) - z - y @ problem.A
    dual = np.abs(unexplained) / (1 + terms)

    # Far out along a ray the terms are so large that any slope looks like rounding. The gap still shows it.
    gap = np.abs(usable) @ np.abs(values - bounds) + abs(unexplained @ x)
    gap /= 1 + abs(problem.objective(x) - problem.constant)
    return Residuals(float(primal.max()), float(dual.max()), float(gap))


def is_too_far_to_check(problem: Problem, x: Floats) -> bool:
    """Whether rounding in Hx can swallow c, so that even the gap of a point on a ray may come out as zero."""
    rounding = np.finfo(float).eps * (np.abs(x) @ problem.gradient_terms(x))
    return bool(rounding > PROMISED * (1 + abs(problem.objective(x) - problem.constant)))


def farkas_proof(problem: Problem, y: Floats) -> Floats | None:
    """Complete row multipliers to a proof of infeasibility, or return None if they prove nothing.

    With z = -Aᵀy, every x has zᵀx + yᵀAx = 0, while the bounds make that sum at least Σ multiplier × bound.
    """
    n = problem.n
    y = priced_bounds(problem, np.concatenate((np.zeros(n), y)))[1][n:]
    z = -(y @ problem.A)
    z[np.abs(z) <= CANCELLATION * (np.abs(y) @ abs(problem.A))] = 0.0
    bounds, proof = priced_bounds(problem, np.concatenate((z, y)))
    margin, left_over = proof @ bounds, np.abs(z - proof[:n]).sum()
    if not margin > 1e-3 * CANCELLATION * (np.abs(proof) @ np.abs(bounds)) + FARTHEST_POINT * left_over:
        return None
    return proof / np.abs(proof).max()


def ray_proof(problem: Problem, direction: Floats, x: Floats) -> Floats | None:
    """The direction, normalized, if the objective falls along it from x without end and no bound stops it."""
    n = problem.n
    blocked = np.isfinite(np.where(direction > 0, problem.upper, problem.lower))
    ray = np.where(blocked, 0.0, direction)
    if not ray.any():
        return None
    ray /= np.abs(ray).max()
    change, terms = problem.A @ ray, abs(problem.A) @ np.abs(ray)
    towards_bound = np.isfinite(np.where(change > 0, problem.all_upper[n:], problem.all_lower[n:]))
    if (towards_bound & (np.abs(change) > CANCELLATION * terms + 1e-4 / FARTHEST_POINT)).any():
        return None
    curvature, noise = problem.curvature(ray)
    if abs(curvature) > CURVATURE_NOISE * noise:
        return ray if curvature < 0 else None
    rounding = SLOPE_NOISE * problem.gradient_terms(x)[ray != 0].sum()
    least_fall = CANCELLATION * (np.abs(problem.c) @ np.abs(ray)) + rounding
    return ray if problem.gradient(x) @ ray < -least_fall else None
