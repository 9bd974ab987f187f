"""Choosing a well-conditioned basis among the variables that are off their bounds (the manual's repair)."""

import numpy as np

from qpsolve.activeset.events import Factorization
from qpsolve.activeset.log import Log
from qpsolve.linalg.arrays import Ints, Mask, as_ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.lu import LU
from qpsolve.model.states import BASIC, SUPERBASIC
from qpsolve.sparse.matrix import with_slacks

LARGEST_MULTIPLIER = 2.0  # in the LU of (B S)ᵀ, which keeps B⁻¹S small


def basic_and_superbasic(A: SparseMatrix, log: Log, states: Ints, free: Mask, singularity: float) -> Ints:
    """New states. Where the free columns do not span a row, its slack becomes basic although it is active."""
    states = np.where(free, SUPERBASIC, states)
    loose = free[A.columns :]  # such a row has its own slack for a pivot
    states[A.columns :][loose] = BASIC
    columns, rows = np.flatnonzero(free[: A.columns]), np.flatnonzero(~loose)
    transposed = A.submatrix(~loose, free[: A.columns]).T
    lu = LU(with_slacks(transposed), 1)
    lu.pivots.largest_multiplier, lu.pivots.singularity_tolerance = LARGEST_MULTIPLIER, singularity
    chosen = np.arange(len(rows) + len(columns) + 1, dtype=np.int32)
    lu.factorize(chosen, len(rows))
    pivot_rows = chosen[: len(columns)]
    states[columns[pivot_rows < len(rows)]] = BASIC
    states[A.columns + np.setdiff1d(rows, rows[pivot_rows[pivot_rows < len(rows)]], True)] = BASIC
    if log.detailed:
        log.announce(Factorization(0, -1, log.iteration, 0, 0, lu.statistics()))
    return as_ints(states)
