"""When a Hessian counts as convex, on every backend."""

import numpy as np

from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.matrices import Matrix, sparse

DATA_ROUNDING = 1e-4  # how negative an eigenvalue may be, once the diagonal is scaled to 1


def is_convex(hessian: Matrix) -> bool:
    return has_cholesky_factor(sparse(hessian), DATA_ROUNDING)


def has_cholesky_factor(H: SparseMatrix, shift: float) -> bool:
    """Its nonzero rows have positive diagonals, and it has a factor once they are scaled to 1 + shift."""
    rows, columns = H.indices, H.entry_columns()
    diagonal = H.diagonal()
    if (diagonal[rows] <= 0).any():
        return False
    scaled = H.data / (np.sqrt(diagonal[rows]) * np.sqrt(diagonal[columns]))
    if np.bincount(rows, np.abs(scaled)).max(initial=0.0) < 2 + shift:  # diagonally dominant
        return True
    from qpsolve.linalg.ldl.factorization import LDL
    from qpsolve.linalg.ldl.ordering import quick_ordering

    off = rows != columns
    graph = SparseMatrix.from_entries(H.shape, rows[off], columns[off], scaled[off])
    factors = LDL(quick_ordering(graph))
    factors.factorize(graph.data, np.full(H.rows, 1 + shift))
    return not factors.regularized_pivots
