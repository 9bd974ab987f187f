"""An indefinite Hessian whose negative curvature no feasible step can profit from.

If x satisfies the optimality conditions, then f(x + d) ≥ f(x) + ½dᵀHd for every feasible step d. Two
things limit that last term:

- Bounds. If H + D is semidefinite for a diagonal D ≥ 0, it is at least -½ΣDⱼwⱼ², where w = upper - lower.
- Equalities. Where they give some variables in terms of the rest, d = Zp, and ZᵀHZ stands for H.
"""

from typing import Any

import numpy as np
import scipy.sparse

from qpsolve.linalg.arrays import Floats, Mask
from qpsolve.linalg.clock import checkpoint_after
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.convexity import has_cholesky_factor
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

ALLOWED_LOSS = 1e-7  # of 1, or of the least that one variable can change the objective if that is less
SINGULAR = 1e-10  # of H's own diagonal, which is added so that a semidefinite matrix has a factor
PRODUCT_ROUNDING = 1e-14  # of the terms of ZᵀHZ, which is taken off its diagonal
MOST_FILL = 20  # entries of ZᵀHZ for each entry of the problem ...
FREE_FILL = 1_000_000  # ... beyond so many


def is_convex_where_feasible(problem: Problem) -> bool:
    """Whether a point that satisfies the optimality conditions is a global minimum, within the tolerance."""
    assert problem.hessian is not None
    moves = problem.lower < problem.upper
    if not moves.any():
        return True
    H = sparse(problem.hessian).submatrix(moves, moves)
    with np.errstate(all="ignore"):
        shift = harmless_shift(H, problem.c[moves], (problem.upper - problem.lower)[moves])
        shift += SINGULAR * np.maximum(H.diagonal(), 0.0)
        if is_definite(as_scipy(H), shift):
            return True
        equalities = sparse(problem.A).submatrix(problem.row_lower == problem.row_upper, moves)
        return is_definite_on(equalities, H, shift)


def harmless_shift(H: SparseMatrix, c: Floats, widths: Floats) -> Floats:
    """D, which shares the allowed loss equally among the bounded variables that H involves."""
    bounded = np.isfinite(widths)
    changes = (np.abs(c) * widths + np.abs(H.diagonal()) * widths**2 / 2)[bounded]
    couplings = np.abs(H.data) * widths[H.indices] * widths[H.entry_columns()]
    least = changes[changes > 0].min() if changes.any() else couplings[couplings > 0].min(initial=1.0)
    shares = bounded & (np.diff(H.indptr) > 0)
    return np.where(shares, 2 * ALLOWED_LOSS * min(least, 1.0) / (shares.sum() * widths**2), 0.0)


def is_definite_on(equalities: SparseMatrix, H: SparseMatrix, shift: Floats) -> bool:
    """After substituting for the variables that H involves without giving them curvature."""
    Z, kept = substitution(equalities, (H.diagonal() <= 0) & (np.diff(H.indptr) > 0))
    lengths = np.diff(Z.indptr).astype(float)
    fill = lengths[H.indices] @ lengths[H.entry_columns()]
    if kept.all() or fill > FREE_FILL + MOST_FILL * (H.nnz + equalities.nnz):
        return False
    checkpoint_after(int(fill))
    hessian = as_scipy(H)
    terms = (abs(Z).T @ abs(hessian) @ abs(Z)).diagonal()
    checkpoint_after(int(fill))
    return is_definite(Z.T @ hessian @ Z, shift[kept] - PRODUCT_ROUNDING * terms)


def substitution(equalities: SparseMatrix, flat: Mask) -> tuple[Any, Mask]:
    """Z by rows, and its variables. A flat one goes by the shortest row that holds no other flat one."""
    rows, columns = equalities.indices, equalities.entry_columns()
    lengths = np.bincount(rows, minlength=equalities.rows)
    is_alone = np.bincount(rows, flat[columns], equalities.rows) == 1
    candidates = np.flatnonzero(flat[columns] & is_alone[rows] & (equalities.data != 0))
    candidates = candidates[np.argsort(lengths[rows[candidates]], kind="stable")]
    pivots = candidates[np.unique(columns[candidates], return_index=True)[1]]
    n = equalities.columns
    kept = np.ones(n, bool)
    kept[columns[pivots]] = False
    places = columns[pivots], rows[pivots]
    inverses = scipy.sparse.csr_matrix((1 / equalities.data[pivots], places), shape=(n, equalities.rows))
    Z = scipy.sparse.identity(n, format="csr") - inverses @ as_scipy(equalities)
    return Z.tocsr()[:, kept], kept


def is_definite(matrix: Any, shift: Floats) -> bool:
    """Apart from its zero rows."""
    if not len(shift):
        return True
    entries = (matrix + scipy.sparse.diags(shift)).tocoo()
    if not np.isfinite(entries.data).all():
        return False
    checkpoint_after(entries.nnz)
    # Halving both triangles keeps the pattern symmetric where a sum has cancelled on one side only.
    rows, columns = np.concatenate((entries.row, entries.col)), np.concatenate((entries.col, entries.row))
    halves = np.tile(entries.data / 2, 2)
    return has_cholesky_factor(SparseMatrix.from_entries(entries.shape, rows, columns, halves), 0.0)


def as_scipy(matrix: SparseMatrix) -> Any:
    return scipy.sparse.csc_matrix((matrix.data, matrix.indices, matrix.indptr), matrix.shape, copy=True)
