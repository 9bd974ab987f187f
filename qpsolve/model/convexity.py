"""When a Hessian counts as convex, on every backend."""

import numpy as np

from qpsolve.model.matrices import Matrix, sparse

DATA_ROUNDING = 1e-4  # how negative an eigenvalue may be, once the diagonal is scaled to 1


def is_convex(hessian: Matrix) -> bool:
    """Its nonzero rows have positive diagonals, and it has a Cholesky factor after scaling and a shift."""
    H = sparse(hessian)
    rows, columns = H.indices, H.entry_columns()
    diagonal = np.bincount(rows, H.data * (rows == columns), H.rows)
    if (diagonal[rows] <= 0).any():
        return False
    scaled = H.data / (np.sqrt(diagonal[rows]) * np.sqrt(diagonal[columns]))
    if np.bincount(rows, np.abs(scaled)).max(initial=0.0) < 2 + DATA_ROUNDING:  # diagonally dominant
        return True
    used, place = np.unique(rows, return_inverse=True)
    shifted = DATA_ROUNDING * np.eye(len(used))
    shifted[place, np.searchsorted(used, columns)] += scaled
    try:
        np.linalg.cholesky(shifted)
    except np.linalg.LinAlgError:
        return False
    return True
