"""A basis of [A -I], factorized apart from any method."""

from qpsolve.linalg.arrays import Ints, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.lu.factorization import LU


def factorized(A: SparseMatrix, wanted: Ints, singular: float = 1e-11) -> tuple[LU, Ints]:
    """The basis is an independent part of the wanted columns, filled up with slacks."""
    lu, basic = LU(A.with_slacks(), 1), ints(A.columns + A.rows)
    lu.pivots.largest_multiplier, lu.pivots.singularity_tolerance = 4.0, singular
    basic[: len(wanted)] = wanted
    lu.factorize(basic, len(wanted))
    return lu, basic[: A.rows]
