"""When least-squares data or a Hessian's factor stays sparse, and FᵀF for the methods that need that."""

import numpy as np

from qpsolve.linalg.arrays import Ints, as_floats, as_ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.dense.blocked import product
from qpsolve.model.matrices import Matrix, dense
from qpsolve.text.errors import InputError

LARGEST_DENSE = 4_000_000  # elements, up to which a dense QR takes about a second
FEW_COLUMNS = 200  # with which it stays quick however many rows there are
LARGEST_NARROW = 100_000_000  # elements of such data, for the sake of memory
HIGHEST_DENSITY = 0.1
LARGEST_PRODUCT = 250_000_000  # entries of a sparse FᵀF: 3 GB


def stored(factor: Matrix) -> Matrix:
    """Dense, unless it is sparse and that saves much."""
    if not isinstance(factor, SparseMatrix):
        return factor
    elements = factor.rows * factor.columns
    limit = LARGEST_NARROW if factor.columns <= FEW_COLUMNS else LARGEST_DENSE
    return factor if elements > limit and factor.nnz <= HIGHEST_DENSITY * elements else dense(factor)


def reordered(factor: Matrix, order: Ints) -> Matrix:
    """factor[:, order], for a permutation."""
    if not isinstance(factor, SparseMatrix):
        return factor[:, order]
    columns = np.argsort(order)[factor.entry_columns()]
    return SparseMatrix.from_entries(factor.shape, factor.indices, columns, factor.data)


def multiplied_out(factor: Matrix) -> Matrix:
    """FᵀF"""
    if not isinstance(factor, SparseMatrix):
        return product(factor.T, factor)
    lengths = np.bincount(factor.indices).astype(float)
    if (size := min(lengths @ lengths, factor.columns**2)) > LARGEST_PRODUCT:
        raise InputError(
            f"the data must be multiplied out for this, into a Hessian of up to {size:,.0f} entries; "
            f"the limit is {LARGEST_PRODUCT:,}"
        )
    checkpoint()
    F = factor.tocsc()
    H = (F.T @ F).tocsc()
    return SparseMatrix(factor.columns, as_ints(H.indptr), as_ints(H.indices), as_floats(H.data))
