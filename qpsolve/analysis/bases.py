"""A basis of [A -I], factorized apart from any method."""

from qpsolve.linalg.arrays import Ints, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.lu.factorization import LU
from qpsolve.linalg.lu.pivots import SINGULARITY_TOLERANCE

LARGEST_MULTIPLIER = 4.0  # in L: the basis is factorized only once, so stability comes before sparsity


def factorized(
    A: SparseMatrix, wanted: Ints, singularity_tolerance: float = SINGULARITY_TOLERANCE
) -> tuple[LU, Ints]:
    """The basis is an independent part of the wanted columns, filled up with slacks."""
    lu = LU(A.with_slacks(), 1)
    lu.pivots.largest_multiplier = LARGEST_MULTIPLIER
    lu.pivots.singularity_tolerance = singularity_tolerance
    basic = ints(A.columns + A.rows)
    basic[: len(wanted)] = wanted
    lu.factorize(basic, len(wanted))
    return lu, basic[: A.rows]
