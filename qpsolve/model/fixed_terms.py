"""The terms of fixed variables, such as a solution's integers, taken to a row's right-hand side exactly.

A row whose entries are all multiples of one power of two, its grid, has no rounding to excuse a violation.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.compensated import compensated_product
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import EPS
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

EMPTY_ROW = 1e-8  # the size of a row without entries, which has no units: only noise in its bounds passes
MANTISSA = 53  # bits of a double
MOST_BITS = 47  # of an integer in a unit below 1; a decimal fraction such as 0.1 fills nearly all 53


def row_grids(A: SparseMatrix) -> Floats:
    """The largest power of two that divides all of a row's entries, or 0 if they look rounded."""
    fractions, exponents = np.frexp(np.abs(A.data))
    digits = np.ldexp(fractions, MANTISSA).astype(np.int64)
    grids = np.full(A.rows, np.inf)
    lowest_bits = digits & -digits
    np.minimum.at(grids, A.indices, np.ldexp(lowest_bits.astype(float), exponents - MANTISSA))
    is_integral = (grids >= 1) | (largest_entries(A) <= 2.0**MOST_BITS * grids)
    return np.where(is_integral & np.isfinite(grids), grids, 0.0)


def largest_entries(A: SparseMatrix) -> Floats:
    largest = np.zeros(A.rows)
    np.maximum.at(largest, A.indices, np.abs(A.data))
    return largest


def bounds_without(problem: Problem, x: Floats) -> tuple[Floats, Floats]:
    """The rows' bounds minus Ax, with no error but the last rounding."""
    if not x.any():
        return problem.row_lower, problem.row_upper
    high, low = compensated_product(sparse(problem.A), x)
    return problem.row_lower - high - low, problem.row_upper - high - low


def decimal_rounding(problem: Problem) -> Floats:
    """How far each row's fixed terms may be from the decimal fractions that they were read from."""
    values = np.abs(fixed_values(problem))
    if not values.any():
        return np.zeros(problem.m)
    A = sparse(problem.A)
    entries, values = np.abs(A.data), values[A.entry_columns()]
    is_integral = (entries == np.rint(entries)) & (values == np.rint(values))
    return EPS * np.bincount(A.indices, entries * values * ~is_integral, A.rows)


def judge_fixed_terms(problem: Problem, excess: Floats) -> tuple[float, int]:
    """Take off the rows' violations what the rounding of decimal fractions explains.

    A row in which nothing can move is taken out too. Return the worst violation among those, relative to
    their grids, and its row. So a row of integers must hold exactly.
    """
    A, is_fixed = abs(sparse(problem.A)), problem.lower == problem.upper
    excess[:] = np.maximum(excess - decimal_rounding(problem), 0.0)
    is_broken = (excess > 0) & (A @ (1.0 - is_fixed) == 0)
    if not is_broken.any():
        return 0.0, -1
    candidates = np.array((row_grids(A), largest_entries(A), A @ np.abs(fixed_values(problem))))
    sizes = np.where(
        candidates.any(axis=0), candidates.min(axis=0, initial=1.0, where=candidates > 0), EMPTY_ROW
    )
    errors = excess / sizes * is_broken
    excess[is_broken] = 0.0
    return float(errors.max()), int(errors.argmax())


def fixed_values(problem: Problem) -> Floats:
    """Zero for the variables that can move."""
    return np.where(problem.lower == problem.upper, problem.lower, 0.0)
