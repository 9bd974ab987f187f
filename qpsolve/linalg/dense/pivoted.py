"""Rank-revealing factors of dense matrices: Cholesky with diagonal pivoting, and QR with column pivoting.

Both take the largest remaining pivot first, so the diagonal of R falls and a rank can be read from it. See
Golub and Van Loan, Matrix Computations.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.dense.blocked import inverse_upper
from qpsolve.linalg.dense.kernels import Kernels

CANCELLATION = 1e-13  # a pivot below this fraction of its original diagonal is rounding
FEW_PIVOTS = 100  # that need no look at the clock
TALL = 1.5  # rows for each column, above which a QR without pivoting first saves time


def pivoted_cholesky(H: Floats) -> tuple[Floats, Ints]:
    """R and an order with RᵀR = H[order][:, order] on the largest positive definite part that it finds.

    R has one row for each pivot, and all the columns.
    """
    size = len(H)
    rows = np.zeros((size, size))
    remaining = np.diagonal(H).copy()  # the Schur complement's diagonal; -inf where no pivot is to be had
    noise = np.maximum(CANCELLATION * remaining, 0.0)
    chosen: list[int] = []
    for k in range(size):
        if k >= FEW_PIVOTS:
            checkpoint()
        remaining[remaining <= noise] = -np.inf
        j = int(remaining.argmax())
        if remaining[j] < 0:
            break
        rows[k] = (H[j] - rows[:k, j] @ rows[:k]) / np.sqrt(remaining[j])
        remaining -= rows[k] ** 2
        remaining[j] = -np.inf
        chosen.append(j)
    rest = np.ones(size, bool)
    rest[chosen] = False
    order = as_ints([*chosen, *np.flatnonzero(rest)])
    return np.triu(rows[: len(chosen), order]), order


def negative_direction(H: Floats, margin: float) -> Floats | None:
    """A unit v with vᵀHv ≤ -margin, from where the Cholesky factor of H + margin I breaks down."""
    shifted = H + margin * np.eye(len(H))
    R, order = pivoted_cholesky(shifted)
    rank = len(R)
    if rank == len(H):
        return None
    pivots = np.diagonal(shifted)[order[rank:]] - np.square(R[:, rank:]).sum(axis=0)
    worst = rank + int(pivots.argmin())
    v = np.zeros(len(H))
    v[order[worst]] = 1.0
    v[order[:rank]] = -inverse_upper(R[:, :rank]) @ R[:, worst]
    return v / np.linalg.norm(v)


def compressed_qr(A: Floats, b: Floats, kernels: Kernels) -> tuple[Floats, Floats, Ints]:
    """As `Kernels.pivoted_qr`. A tall A is first reduced without pivoting, which is much faster."""
    columns = len(A.T)
    if len(A) > TALL * columns:
        both = kernels.qr(np.column_stack((A, b)))
        A, b = both[:columns, :columns], both[:columns, columns]
    return kernels.pivoted_qr(A, b)


def rank_of(R: Floats, tolerance: float) -> int:
    """The number of leading diagonals above `tolerance` times the largest one before them."""
    sizes = np.abs(np.diagonal(R))
    small = sizes <= tolerance * np.maximum.accumulate(sizes)
    return int(small.argmax()) if small.any() else len(sizes)
