"""Choosing a well-conditioned basis among the variables that are off their bounds (the manual's repair)."""

import numpy as np

from qpsolve.linalg.arrays import Ints, Mask, as_ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.lu.factorization import LU
from qpsolve.linalg.matching import matched_columns
from qpsolve.model.states import BASIC, SUPERBASIC
from qpsolve.runtime.events import Factorization
from qpsolve.runtime.log import Log
from qpsolve.sparse.basis.refactorization import NOT_DUE

LARGEST_MULTIPLIER = 2.0  # in the LU of (B S)ᵀ, which keeps B⁻¹S small


def basic_and_superbasic(
    A: SparseMatrix, log: Log, states: Ints, free: Mask, singularity: float, work_limit: float = np.inf
) -> Ints:
    """New states. Where the free columns do not span a row, its slack becomes basic although it is active.

    If the elimination would pass the work limit, the basis is only structurally nonsingular.
    """
    n = A.columns
    states = np.where(free, SUPERBASIC, states)
    loose = free[n:]  # such a row has its own slack for a pivot
    states[n:][loose] = BASIC
    columns, rows = np.flatnonzero(free[:n]), np.flatnonzero(~loose)
    transposed = A.submatrix(~loose, free[:n]).T
    lu = LU(transposed.with_slacks(), 1)
    lu.pivots.largest_multiplier, lu.pivots.singularity_tolerance = LARGEST_MULTIPLIER, singularity
    lu.pivots.work_limit = work_limit
    pivot_rows: Ints = np.arange(len(rows) + len(columns) + 1, dtype=np.int32)
    lu.factorize(pivot_rows, len(rows))
    pivot_rows = pivot_rows[: len(columns)]
    if log.detailed:
        log.announce(Factorization(0, NOT_DUE, log.iteration, 0, 0, lu.statistics()))
    if lu.pivots.work >= work_limit and lu.repaired > len(columns) - len(rows):
        pivot_rows = matched_columns(transposed)
    pivoted = (pivot_rows >= 0) & (pivot_rows < len(rows))
    states[columns[pivoted]] = BASIC
    states[n + np.delete(rows, pivot_rows[pivoted])] = BASIC
    return as_ints(states)
