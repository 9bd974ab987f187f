"""Whether the minimizer of a convex QP is its only one.

x + d is a minimizer too exactly if it is feasible, Hd = 0, and d keeps every constraint with a nonzero
multiplier active. So x is unique if those equations have full column rank. If they do
not, the active constraints without a multiplier may still block every solution d, which an LP decides.
"""

import math

import numpy as np

from qpsolve.dispatch.continuous import solve_aside
from qpsolve.linalg.arrays import Floats, Ints, Mask
from qpsolve.linalg.clock import Stopped
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.lu.factorization import LU
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.model.states import AT_LOWER, AT_UPPER
from qpsolve.options.policy import AUTOMATIC
from qpsolve.options.routines import E04NKF, SMALL
from qpsolve.options.settings import Settings
from qpsolve.options.values import Choice
from qpsolve.runtime.control import Control

DEPENDENT = 1e-10  # a pivot, once the largest entry of each row and column is 1
DOMINANCE = 1e-8  # by which a unit diagonal must exceed the rest of its row
LEAST_WORK = 200_000  # that the elimination may always take
LEAST_ITERATIONS = 1000  # ... and the LP


def is_unique(problem: Problem, solution: Solution, keys: Ints, settings: Settings) -> bool:
    """False if in doubt. A large solve by default spends one pass over the data for each iteration on it."""
    assert problem.hessian is not None
    A, H = sparse(problem.A), sparse(problem.hessian)
    if (H.diagonal()[H.indices] <= 0).any():  # convex only where feasible: a flat d need not have Hd = 0
        return False
    at_a_bound = (solution.states == AT_LOWER) | (solution.states == AT_UPPER)
    held = (problem.all_lower == problem.all_upper) | (at_a_bound & (keys != ord("A")))
    thorough = settings.policy.always_tests_uniqueness or problem.n + problem.m <= SMALL
    work = math.inf if thorough else LEAST_WORK + solution.iterations * (A.nnz + H.nnz)
    try:
        if leaves_no_direction(A, H, held, work):
            return True
        touching = ~held & (at_a_bound | (keys == ord("D")))
        if not thorough or not touching.any() or may_leave(problem, solution, held, touching, settings):
            return False
        return leaves_no_direction(A, H, held | touching, work)
    except Stopped:
        return False


def leaves_no_direction(A: SparseMatrix, H: SparseMatrix, held: Mask, work_limit: float) -> bool:
    """Whether [held rows; H] has full rank on the variables that are not held."""
    n = A.columns
    free = ~held[:n]
    quadratic = free & (H.diagonal() > 0)
    block = H.submatrix(quadratic, quadratic)
    unit = 1 / np.sqrt(block.diagonal())
    if (unit * (abs(block) @ unit) < 2 - DOMINANCE).all():  # definite, so these cannot move either
        free &= ~quadratic
    if not free.any():
        return True
    equations = A.submatrix(held[n:], free)
    if (free & quadratic).any():
        equations = equations.above(H.submatrix(quadratic, free))
    return has_full_column_rank(equations, work_limit)


def has_full_column_rank(matrix: SparseMatrix, work_limit: float) -> bool:
    rows, columns = matrix.shape
    if not np.diff(matrix.indptr).all() or np.count_nonzero(np.bincount(matrix.indices)) < columns:
        return False
    sizes = np.abs(matrix.data)
    sizes /= largest_by(matrix.indices, sizes, rows)[matrix.indices]
    owners = matrix.entry_columns()
    sizes /= largest_by(owners, sizes, columns)[owners]
    lu = LU(matrix.with_data(np.copysign(sizes, matrix.data)).with_slacks(), 1)
    lu.pivots.singularity_tolerance = DEPENDENT
    lu.pivots.work_limit = work_limit
    slacks = lu.factorize(np.arange(rows + columns + 1, dtype=np.int32), columns)
    return rows - slacks == columns


def largest_by(groups: Ints, sizes: Floats, count: int) -> Floats:
    largest = np.zeros(count)
    np.maximum.at(largest, groups, sizes)
    return largest


def may_leave(problem: Problem, solution: Solution, held: Mask, touching: Mask, settings: Settings) -> bool:
    """Whether some d moves a touching constraint inwards. With each move up to 1, their sum is 0 or ≥ 1."""
    assert problem.hessian is not None
    n, values = problem.n, solution.values
    inwards = np.where(values - problem.all_lower <= problem.all_upper - values, 1.0, -1.0) * touching
    lower = np.where(held | touching, np.minimum(inwards, 0.0), -np.inf)
    upper = np.where(held | touching, np.maximum(inwards, 0.0), np.inf)
    A, H = sparse(problem.A), sparse(problem.hessian)
    flatness = H.submatrix(H.diagonal() > 0, np.ones(n, bool))
    zeros = np.zeros(flatness.rows)
    lp = Problem(
        -(inwards[:n] + inwards[n:] @ A),
        A.above(flatness),
        lower=lower[:n],
        upper=upper[:n],
        row_lower=np.concatenate((lower[n:], zeros)),
        row_upper=np.concatenate((upper[n:], zeros)),
    )
    limit = Choice(LEAST_ITERATIONS + solution.iterations)
    plain = Settings(E04NKF, AUTOMATIC, settings.sizes, {Settings.iteration_limit: limit})
    found = solve_aside(lp, plain, Control())
    return found.status != "optimal" or lp.objective(found.values[:n]) < -0.5
