"""A sum of integers with decimal coefficients takes only multiples of their greatest common divisor."""

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

DECIMALS = 10_000
TOLERANCE = 1e-6  # on rows


def row_steps(A: SparseMatrix, problem: Problem) -> Floats:
    """The least difference between two values of each row at integer points, or 0 if there is none."""
    scaled, continuous = A.data * DECIMALS, np.ones(problem.n, bool)
    continuous[problem.integers] = False
    whole = np.rint(scaled)
    too_fine = np.abs(scaled - whole) > 1e-14 * np.abs(scaled)
    spoilt = continuous[A.entry_columns()] | too_fine | (np.abs(whole) > 1e13)
    usable = (np.bincount(A.indices, spoilt, A.rows) == 0)[A.indices]
    divisors = np.zeros(A.rows, np.int64)
    np.gcd.at(divisors, A.indices[usable], whole[usable].astype(np.int64))
    return divisors / DECIMALS


def objective_step(problem: Problem) -> float:
    if problem.hessian is not None:
        return 0.0
    return float(row_steps(SparseMatrix.from_dense(problem.c[None]), problem)[0])


def with_rounded_rows(problem: Problem) -> Problem | None:
    """Row bounds moved inwards to values that can occur, or None if none lies between them."""
    steps = row_steps(sparse(problem.A), problem)
    rows = np.flatnonzero(steps)
    step, items = steps[rows], problem.n + rows
    lower, upper = problem.all_lower.copy(), problem.all_upper.copy()
    for bounds, sign in (lower, -1.0), (upper, 1.0):
        limit = sign * bounds[items]
        slack = TOLERANCE + 1e-12 * np.abs(np.nan_to_num(limit, posinf=0.0))
        rounded = np.floor((limit + slack) / step) * step
        bounds[items] = sign * np.where(rounded < limit - slack, rounded, limit)
    if (lower[items] > upper[items] + step / 2).any():
        return None
    return problem.replaced(all_lower=lower, all_upper=np.maximum(lower, upper))
