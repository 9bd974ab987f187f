"""A sum of integers takes only multiples of its coefficients' greatest common divisor, decimal or binary."""

import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.domain.implications import integer_mask
from qpsolve.mip.implied_integers import implied_integers, with_integers
from qpsolve.model.fixed_terms import row_grids
from qpsolve.model.matrices import asymmetry, sparse
from qpsolve.model.problem import Problem

DECIMALS = 10_000
LARGEST_ON_GRID = 2.0**53  # units in a coefficient, up to which doubles hold every whole number
LARGEST_DECIMAL = 1e13  # likewise for decimals, whose allowance for rounding must stay far below a unit
IMPLIED_STEPS = 1e4  # in the costs of implied integers, whose values are whole only up to rounding
TOLERANCE = 1e-6  # on rows


def row_steps(A: SparseMatrix, problem: Problem) -> Floats:
    """The least difference between two values of each row at integer points, or 0 if there is none."""
    continuous, grids = ~integer_mask(problem), row_grids(A)
    units = np.where(grids > 0, grids, 1 / DECIMALS)
    scaled = np.where(grids[A.indices] > 0, A.data / units[A.indices], A.data * DECIMALS)
    whole = np.rint(scaled)
    too_fine = np.abs(scaled - whole) > 4 * EPS * np.abs(scaled)
    too_large = np.abs(whole) > np.where(grids > 0, LARGEST_ON_GRID, LARGEST_DECIMAL)[A.indices]
    spoilt = continuous[A.entry_columns()] | too_fine | too_large
    usable = (np.bincount(A.indices, spoilt, A.rows) == 0)[A.indices]
    divisors = np.zeros(A.rows, np.int64)
    np.gcd.at(divisors, A.indices[usable], whole[usable].astype(np.int64))
    return np.where(grids > 0, divisors * grids, divisors / DECIMALS)


def objective_step(problem: Problem, by_equations_only: bool = False) -> float:
    if problem.hessian is not None:
        return quadratic_step(problem, sparse(problem.hessian))
    costs = problem.c * (problem.lower < problem.upper)  # a fixed variable adds the same to every point
    continuous = np.abs(costs[~integer_mask(problem)]).sum()
    if continuous:
        problem = with_integers(problem, implied_integers(problem, by_equations_only))
    step = float(row_steps(SparseMatrix.from_dense(costs[None]), problem)[0])
    return step if continuous <= IMPLIED_STEPS * step else 0.0


def quadratic_step(problem: Problem, H: SparseMatrix) -> float:
    """Products of integers are integers, so their coefficients count like costs."""
    is_integer, columns = integer_mask(problem), H.entry_columns()
    if not is_integer[columns].all() or problem.c[~is_integer].any() or asymmetry(H, 0.0) is not None:
        return 0.0
    terms = np.append(problem.c, H.data * np.where(H.indices == columns, 0.5, 1.0))
    products = problem.replaced(n=len(terms), integers=as_ints(np.arange(len(terms))))
    return float(row_steps(SparseMatrix.from_dense(terms[None]), products)[0])


def with_rounded_rows(problem: Problem) -> Problem | None:
    """Row bounds moved inwards to values that can occur, or None if none lies between them."""
    steps = row_steps(sparse(problem.A), problem)
    rows = np.flatnonzero(steps)
    step, items = steps[rows], problem.n + rows
    lower, upper = problem.all_lower.copy(), problem.all_upper.copy()
    for bounds, sign in (lower, -1.0), (upper, 1.0):
        limit = sign * bounds[items]
        slack = TOLERANCE + 4 * EPS * np.abs(np.nan_to_num(limit, posinf=0.0))
        rounded = np.floor((limit + slack) / step) * step
        bounds[items] = sign * np.where(rounded < limit - slack, rounded, limit)
    if (lower[items] > upper[items] + step / 2).any():
        return None
    return problem.replaced(all_lower=lower, all_upper=np.maximum(lower, upper))
