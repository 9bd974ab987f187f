"""A basis of [A -I], factorized apart from any method."""

import numpy as np

from qpsolve.linalg.arrays import Ints, as_ints, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.lu import LU


def with_slacks(A: SparseMatrix) -> SparseMatrix:
    slacks = np.arange(A.rows)
    starts, rows = np.concatenate((A.indptr, A.nnz + 1 + slacks)), np.concatenate((A.indices, slacks))
    return SparseMatrix(
        A.rows, as_ints(starts), as_ints(rows), np.concatenate((A.data, np.full(A.rows, -1.0)))
    )


def factorized(A: SparseMatrix, wanted: Ints, singular: float = 1e-11) -> tuple[LU, Ints]:
    """The basis is an independent part of the wanted columns, filled up with slacks."""
    lu, basic = LU(with_slacks(A), 1), ints(A.columns + A.rows)
    lu.pivots.largest_multiplier, lu.pivots.singularity_tolerance = 4.0, singular
    basic[: len(wanted)] = wanted
    lu.factorize(basic, len(wanted))
    return lu, basic[: A.rows]
