"""Choosing a well-conditioned basis among the variables that are off their bounds (the manual's repair).

The pivot rows of an LU of (B S)ᵀ with a tight threshold name the columns of the new B. This is the BS
factorization of Gill, Murray and Saunders (2002), "SNOPT: An SQP algorithm for large-scale constrained
optimization".
"""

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
    inactive = free[n:]  # such a row has its own slack for a pivot
    states[n:][inactive] = BASIC
    columns = np.flatnonzero(free[:n])
    rows = np.flatnonzero(~inactive)
    transposed = A.submatrix(~inactive, free[:n]).T
    lu = LU(transposed.with_slacks(), 1)
    lu.pivots.largest_multiplier = LARGEST_MULTIPLIER
    lu.pivots.singularity_tolerance = singularity
    lu.pivots.work_limit = work_limit
    pivot_rows: Ints = np.arange(len(rows) + len(columns) + 1, dtype=np.int32)
    lu.choose_basis(pivot_rows, len(rows))
    is_cut_short = lu.pivots.work >= work_limit
    pivot_rows = pivot_rows[: len(columns)]
    if log.detailed:
        lu.build_factors()
        event = Factorization(
            number=0, reason=NOT_DUE, iteration=log.iteration, nonlinear=0, slacks=0, figures=lu.statistics()
        )
        log.announce(event)
    if is_cut_short and lu.repaired > len(columns) - len(rows):
        pivot_rows = matched_columns(transposed)
    pivoted = (pivot_rows >= 0) & (pivot_rows < len(rows))
    states[columns[pivoted]] = BASIC
    states[n + np.delete(rows, pivot_rows[pivoted])] = BASIC
    return as_ints(states)
