"""The same problem in other units. Scales are powers of two, so nothing is rounded."""

from dataclasses import replace

import numpy as np

from qpsolve.linalg.arrays import Floats, nearest_power_of_two
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.fixed_terms import bounds_without, decimal_rounding, fixed_values
from qpsolve.model.matrices import Matrix
from qpsolve.model.problem import Problem
from qpsolve.model.proofs import farkas_proof, ray_proof
from qpsolve.model.solution import Solution
from qpsolve.model.states import active_bounds, on_bound
from qpsolve.model.units import objective_sizes


def scaled_matrix(matrix: Matrix, rows: Floats, columns: Floats) -> Matrix:
    if not isinstance(matrix, SparseMatrix):
        return matrix * rows[:, None] * columns
    scaled = matrix.scaled(rows, columns)
    return SparseMatrix.from_entries(scaled.shape, scaled.indices, scaled.entry_columns(), scaled.data)


def scaled_columns(matrix: Matrix, columns: Floats) -> Matrix:
    if isinstance(matrix, SparseMatrix):
        return scaled_matrix(matrix, np.ones(matrix.rows), columns)
    return matrix * columns


def rescaled(problem: Problem, scales: Floats, root: float = 1.0) -> Problem:
    """For (x, Ax) / scales, with the objective times root²."""
    columns, rows = scales[: problem.n], scales[problem.n :]
    return problem.replaced(
        A=scaled_matrix(problem.A, 1 / rows, columns),
        c=problem.c * columns * root**2,
        constant=problem.constant * root**2,
        hessian=None
        if problem.hessian is None
        else scaled_matrix(problem.hessian, root * columns, root * columns),
        factor=None if problem.factor is None else scaled_columns(problem.factor, root * columns),
        observations=None if problem.observations is None else root * problem.observations,
        all_lower=problem.all_lower / scales,
        all_upper=problem.all_upper / scales,
        switches=problem.switches and problem.switches.rescaled(scales),
    )


def centred(problem: Problem, centre: Floats) -> Problem:
    """For x - centre. That holds each fixed variable at zero, so its column is emptied."""
    movable = 1.0 * (problem.lower < problem.upper)
    if problem.switches is not None:
        movable[problem.switches.binary] = 1.0  # their centre is 0, even if they are fixed at 1
    row_lower, row_upper = bounds_without(problem, centre)
    # What the rounding of decimal fractions explains is no violation, once their terms are gone.
    nearest = np.clip(0.0, row_lower, row_upper)
    nearest[np.abs(nearest) > decimal_rounding(problem)] = 0.0
    row_lower, row_upper = row_lower - nearest, row_upper - nearest
    moved = problem.replaced(
        A=scaled_matrix(problem.A, np.ones(problem.m), movable),
        constant=problem.accurate_objective(centre),
        all_lower=np.concatenate((problem.lower - centre, row_lower)),
        all_upper=np.concatenate((problem.upper - centre, row_upper)),
        switches=problem.switches and problem.switches.centred(centre),
    )
    if problem.factor is not None:
        return moved.replaced(
            c=problem.c * movable,
            constant=problem.constant + problem.c @ centre,
            factor=scaled_columns(problem.factor, movable),
            observations=-problem.accurate_misfit(centre),
        )
    hessian = None if problem.hessian is None else scaled_matrix(problem.hessian, movable, movable)
    return moved.replaced(c=problem.accurate_gradient(centre) * movable, hessian=hessian)


class Rescaling:
    """`problem` has the given sizes as its units, a typical cost of 1, and no terms of fixed variables."""

    def __init__(self, original: Problem, sizes: Floats, centre: Floats | None = None) -> None:
        """The centre becomes the origin. By default it differs from zero only in the fixed variables."""
        self.centre = fixed_values(original) if centre is None else centre
        self.original = original
        self.scales = nearest_power_of_two(sizes)
        moved = centred(original, self.centre)
        slopes, curvatures = objective_sizes(moved)
        columns = self.scales[: original.n]
        terms = (slopes + curvatures * columns) * columns
        self.root = float(nearest_power_of_two(np.median(terms[terms > 0]) ** -0.5)) if terms.any() else 1.0
        self.problem = rescaled(moved, self.scales, self.root)

    def restored(self, solution: Solution) -> Solution:
        """A proof is kept only if it holds on the original problem."""
        original, n = self.original, self.original.n
        bounds = active_bounds(solution.states, original.all_lower, original.all_upper)
        is_held = on_bound(solution.states) & np.isfinite(bounds)
        x = np.where(is_held[:n], bounds[:n], solution.values[:n] * self.scales[:n] + self.centre)
        values = np.where(is_held, bounds, original.with_rows(x))

        objective_scale = 1.0 if solution.in_phase_one else self.root**2
        multipliers = solution.multipliers / (self.scales * objective_scale)
        gradient = 0.0 if solution.in_phase_one else original.gradient(x)
        is_fixed = original.lower == original.upper
        multipliers[:n] = np.where(is_fixed, gradient - multipliers[n:] @ original.A, multipliers[:n])
        farkas, ray = solution.farkas, solution.ray
        return replace(
            solution,
            values=values,
            multipliers=multipliers,
            scales=self.scales if solution.scales is None else self.scales * solution.scales,
            objective_scale=objective_scale * solution.objective_scale,
            farkas=None if farkas is None else farkas_proof(original, (farkas / self.scales)[n:]),
            ray=None if ray is None else ray_proof(original, ray * self.scales[:n], x),
        )
