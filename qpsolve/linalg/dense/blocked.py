"""Dense products and factorizations in pieces, between which the solve can be stopped.

One call of LAPACK on a few thousand columns takes many seconds and cannot be interrupted. These are the
block algorithms of Golub and Van Loan's Matrix Computations, for whatever is too large for one call.
"""

from collections.abc import Iterator

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.linalg.clock import checkpoint

PIECE = 4e9  # flops in matrix products: a few tenths of a second at most
NOTICEABLE = 0.01  # of a piece, from which a single call is worth a look at the clock
WIDEST_PANEL = 192  # columns: enough for matrix products to run at full speed
PIVOTED_PANEL = 32  # columns for which a pivoted QR delays its updates
STALE_NORM = 1e-8  # a squared column norm downdated to this share has lost half its digits


def fits_one_call(flops: float) -> bool:
    """Also a checkpoint, before a call that will take a while."""
    if flops > NOTICEABLE * PIECE:
        checkpoint()
    return flops <= PIECE


def pieces(first: int, last: int, flops_each: float, widest: float = np.inf) -> Iterator[slice]:
    """Slices of first..last that take at most a piece each, with a checkpoint before each."""
    width = int(max(min(PIECE / max(flops_each, 1), widest), 1))
    for start in range(first, last, width):
        checkpoint()
        yield slice(start, min(start + width, last))


def product(A: Floats, B: Floats) -> Floats:
    if fits_one_call(2 * len(A) * B.size):
        return A @ B
    result = np.empty((len(A), len(B.T)))
    for rows in pieces(0, len(A), 2 * B.size):
        np.matmul(A[rows], B, out=result[rows])
    return result


def cholesky(H: Floats) -> Floats:
    """The upper factor; LinAlgError if there is none."""
    from scipy.linalg import solve_triangular

    R = np.zeros(H.shape)
    for rows in pieces(0, len(H), H.size / 2, WIDEST_PANEL):
        top = rows.start
        width = rows.stop - top
        remainder = H[rows, top:] - R[:top, rows].T @ R[:top, top:]
        lower = np.linalg.cholesky(remainder[:, :width])
        R[rows, rows] = lower.T
        R[rows, rows.stop :] = solve_triangular(lower, remainder[:, width:], lower=True, check_finite=False)
    return R


def inverse_upper(R: Floats) -> Floats:
    V = np.zeros(R.shape)
    for columns in pieces(0, len(R), 2 * R.size, WIDEST_PANEL):
        top = columns.start
        V[columns, columns] = np.linalg.inv(R[columns, columns])
        V[:top, columns] = -V[:top, :top] @ (R[:top, columns] @ V[columns, columns])
    return V


def solve_transposed(R: Floats, B: Floats) -> Floats:
    """R⁻ᵀB, for an upper triangular R."""
    if fits_one_call(R.size * (len(R) + 2 * len(B.T))):
        return np.linalg.solve(R.T, B)
    return product(inverse_upper(R).T, B)


class QR:
    """Householder's factorization, a panel at a time. Each panel's reflections are I - V T Vᵀ."""

    def __init__(self, A: Floats) -> None:
        from scipy.linalg import lapack

        work = np.array(A, order="F")
        size = min(A.shape)
        self.rows = len(A)
        self.panels: list[tuple[Floats, Floats]] = []  # V and T
        for columns in pieces(0, size, 4 * len(A) * WIDEST_PANEL, WIDEST_PANEL):
            top = columns.start
            width = columns.stop - top
            packed, T, _ = lapack.dgeqrt(width, work[top:, columns])
            work[top:, columns] = packed
            V = np.tril(packed, -1)
            np.fill_diagonal(V, 1.0)
            self.panels.append((V, np.triu(T)))
            reflect(work[top:, columns.stop :], V, np.triu(T).T)
        self.R = np.triu(work[:size])

    def orthogonal_factor(self) -> Floats:
        Q = np.eye(self.rows, len(self.R), order="F")
        for V, T in reversed(self.panels):
            top = self.rows - len(V)
            reflect(Q[top:, top:], V, T)
        return Q


def reflect(C: Floats, V: Floats, T: Floats) -> None:
    """C ← (I - V T Vᵀ) C"""
    for columns in pieces(0, len(C.T), 4 * V.size):
        C[:, columns] -= (C[:, columns].T @ V @ T.T @ V.T).T


def thin_qr(A: Floats) -> tuple[Floats, Floats]:
    if fits_one_call(4 * A.size * min(A.shape)):
        return np.linalg.qr(A)
    factors = QR(A)
    return factors.orthogonal_factor(), factors.R


class PivotedQR:
    """The longest column first, with updates delayed for a panel (Quintana-Ortí, Sun and Bischof, 1998).

    Within a panel, the true matrix is `work` - V F. The right-hand side b is its last column.
    """

    def __init__(self, A: Floats, b: Floats) -> None:
        self.work = np.asfortranarray(np.column_stack((A, b)))
        self.order = np.arange(len(A.T))
        self.size = min(A.shape)
        self.done = 0  # columns that are eliminated

    def factors(self) -> tuple[Floats, Floats, Ints]:
        """As `Kernels.pivoted_qr`."""
        while self.done < self.size:
            self.eliminate_panel()
        return np.triu(self.work[: self.size, :-1]), self.work[: self.size, -1].copy(), as_ints(self.order)

    def eliminate_panel(self) -> None:
        top = self.done
        rest = self.work[top:, top:]
        V = np.zeros((len(rest), PIVOTED_PANEL), order="F")
        F = np.zeros((PIVOTED_PANEL, len(rest.T)))
        norms = np.einsum("ij,ij->j", rest[:, :-1], rest[:, :-1])
        stale = STALE_NORM * norms
        for k in range(min(PIVOTED_PANEL, self.size - top)):
            checkpoint()
            best = k + int(norms[k:].argmax())
            for columns in self.work[:, top:].T, F.T, self.order[top:], norms, stale:
                columns[[k, best]] = columns[[best, k]]
            self.eliminate_column(rest, V, F, k)
            self.done += 1
            norms[k + 1 :] -= rest[k, k + 1 : -1] ** 2
            if (norms[k + 1 :] < stale[k + 1 :]).any():
                break
        width = self.done - top
        for part in pieces(width, len(rest.T), 2 * V.size):
            rest[width:, part] -= (F[:, part].T @ V[width:].T).T

    def eliminate_column(self, rest: Floats, V: Floats, F: Floats, k: int) -> None:
        """Add a reflection to V and F, and bring row k up to date."""
        v = rest[k:, k] - V[k:, :k] @ F[:k, k]
        length = np.copysign(np.linalg.norm(v), v[0])
        if length:
            v /= length
            v[0] += 1.0
            V[k:, k] = v / v[0]
            F[k, k + 1 :] = v @ rest[k:, k + 1 :] - (v @ V[k:, :k]) @ F[:k, k + 1 :]
        rest[k, k] = -length
        rest[k, k + 1 :] -= V[k] @ F[:, k + 1 :]
