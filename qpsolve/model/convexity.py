"""When a Hessian counts as convex, on every backend."""

import numpy as np

from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.matrices import Matrix, sparse

DATA_ROUNDING = 1e-4  # how negative an eigenvalue may be, once the diagonal is scaled to 1


def is_convex(hessian: Matrix) -> bool:
    """Its nonzero rows have positive diagonals, and it has a Cholesky factor after scaling and a shift."""
    H = sparse(hessian)
    rows, columns = H.indices, H.entry_columns()
    diagonal = H.diagonal()
    if (diagonal[rows] <= 0).any():
        return False
    scaled = H.data / (np.sqrt(diagonal[rows]) * np.sqrt(diagonal[columns]))
    if np.bincount(rows, np.abs(scaled)).max(initial=0.0) < 2 + DATA_ROUNDING:  # diagonally dominant
        return True
    from qpsolve.linalg.ldl import LDL

    off = rows != columns
    graph = SparseMatrix.from_entries(H.shape, rows[off], columns[off], scaled[off])
    factors = LDL(graph)
    factors.factorize(graph.data, np.full(H.rows, 1 + DATA_ROUNDING))
    return not factors.mended
