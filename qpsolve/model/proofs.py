"""The checks on a proof that a problem is infeasible or unbounded, on the problem as the user gave it."""

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.thresholds import EPS, ROW_ROUNDING
from qpsolve.model.errors import errors_at
from qpsolve.model.fixed_terms import bounds_without, decimal_rounding, fixed_values
from qpsolve.model.matrices import combination_and_terms
from qpsolve.model.optimality import priced_bounds
from qpsolve.model.problem import Problem
from qpsolve.model.units import units_of

NOISE = 1e-13  # a sum this small beside its terms counts as zero
CANCELLATION = 1e-9  # ... and one this small is left out of a proof, if that cannot matter
SLOPE_NOISE = 1e-14  # along a ray, beside the terms of the gradient
LEAST_FALL = 10 * NOISE  # along a ray, beside the terms of the costs
FLAT = 2 * EPS  # a curvature this small beside its terms is none
MARGIN_ROUNDING = 8 * EPS  # of the terms of a Farkas proof, by which its margin may be too large
FARTHEST_POINT = 1e10  # what is left out must not matter for any x up to so many times its natural size


def farkas_proof(problem: Problem, y: Floats) -> Floats | None:
    """Complete row multipliers to a proof of infeasibility, or return None if they prove nothing.

    With z = -Aᵀy, every x has zᵀx + yᵀAx = 0, while the bounds make that sum at least Σ multiplier × bound.
    """
    n = problem.n
    y = priced_bounds(problem, np.concatenate((np.zeros(n), y)))[1][n:]
    z, terms = combination_and_terms(problem.A, -y)
    kept = np.where(np.abs(z) <= CANCELLATION * terms, 0.0, z)
    bounds, proof = priced_bounds(problem, np.concatenate((kept, y)))

    # The terms of fixed variables go to the right-hand side exactly, so a big M cannot drown the margin.
    is_fixed = problem.lower == problem.upper
    fixed = fixed_values(problem)
    row_lower, row_upper = bounds_without(problem, fixed)
    bounds[:n][is_fixed | (proof[:n] == 0)] = 0.0
    bounds[n:] = np.where(y > 0, row_lower, np.where(y < 0, row_upper, 0.0))
    margin = proof @ bounds - MARGIN_ROUNDING * (np.concatenate((terms, np.abs(y))) @ np.abs(bounds))
    if fixed.any():
        margin -= np.abs(y) @ decimal_rounding(problem)

    left_over = np.maximum(np.abs(z - proof[:n]) - NOISE * terms, 0.0) * ~is_fixed
    if margin > 0 and left_over.any():
        bound = np.abs(np.where(z > 0, problem.lower, problem.upper))
        margin -= left_over @ np.minimum(bound, FARTHEST_POINT * units_of(problem).typical()[:n])
    return proof / np.abs(proof).max() if margin > 0 else None


def has_remainder(problem: Problem, proof: Floats) -> bool:
    """Whether a Farkas proof leaves more than rounding on some variable, and so misses far points."""
    z, y = proof[: problem.n], proof[problem.n :]
    combination, terms = combination_and_terms(problem.A, y)
    return bool((np.abs(z + combination) > NOISE * terms).any())


def refutes(problem: Problem, proof: Floats, x: Floats) -> bool:
    """Whether a feasible x is near enough that rounding in the rows cannot account for the proof's margin."""
    bounds, proof = priced_bounds(problem, proof)
    return bool(ROW_ROUNDING * (np.abs(proof[problem.n :]) @ abs(problem.A) @ np.abs(x)) < proof @ bounds)


def sizes_of_proof(problem: Problem, proof: Floats, usual: Floats) -> Floats:
    """The units in which each term of a Farkas proof matters as much as its margin."""
    n, magnitudes = problem.n, abs(problem.A)
    bounds, proof = priced_bounds(problem, proof)
    margin, terms = abs(proof @ bounds) or 1.0, np.abs(proof[n:]) @ magnitudes
    columns = np.divide(margin, terms, out=usual[:n].copy(), where=terms > 0)
    rows = magnitudes @ columns
    return np.concatenate((columns, np.where(rows > 0, rows, 1.0)))


def proof_from_fixed_row(problem: Problem, tolerance: float) -> Floats | None:
    """From a row in which nothing can move, and that fails the final check."""
    errors = errors_at(problem, np.zeros(problem.n))
    if not errors.fixed_error > tolerance:
        return None
    y = np.eye(1, problem.m, errors.fixed_row)[0]
    proof = farkas_proof(problem, y)
    return farkas_proof(problem, -y) if proof is None else proof


def ray_proof(problem: Problem, direction: Floats, x: Floats) -> Floats | None:
    """The direction, normalized, if the objective falls along it from x without end and no bound stops it."""
    n = problem.n
    blocked = np.isfinite(np.where(direction > 0, problem.upper, problem.lower))
    ray = np.where(blocked, 0.0, direction)
    if not ray.any() or not np.isfinite(ray).all():
        return None
    ray /= np.abs(ray).max()
    sizes = units_of(problem.relaxed() if len(problem.integers) else problem).along(ray)
    change, terms = problem.A @ ray, abs(problem.A) @ np.abs(ray)
    towards_bound = np.isfinite(np.where(change > 0, problem.row_upper, problem.row_lower))
    if (towards_bound & (np.abs(change) > NOISE * terms + SLOPE_NOISE * np.minimum(sizes[n:], 1.0))).any():
        return None
    curvature, noise = problem.curvature(ray)
    if curvature < -NOISE * noise:
        return ray
    if curvature > (FLAT if problem.factor is None else NOISE**2) * noise:
        return None
    if problem.factor is not None and not problem.c @ ray < 0:  # a sum of squares has a floor
        return None
    rounding = SLOPE_NOISE * (problem.gradient_terms(x) @ np.where(ray != 0, np.minimum(sizes[:n], 1.0), 0.0))
    least_fall = LEAST_FALL * (np.abs(problem.c) @ np.abs(ray)) + rounding
    return ray if problem.gradient(x) @ ray < -least_fall else None
