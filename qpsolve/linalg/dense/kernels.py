"""Dense operations on the leading part of row-major matrices, as plain loops.

`blas.BlasKernels` has the same methods on SciPy's BLAS. `selection` chooses between them.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.linalg.dense import blocked

ABOVE_ANY_DIAGONAL = 1e300  # starts the search for the smallest


def row_times(
    M: Floats, i: cython.longlong, first: cython.longlong, last: cython.longlong, x: Floats
) -> float:
    """Four running sums, so that the additions need not wait for each other."""
    a, b, c, d = 0.0, 0.0, 0.0, 0.0
    j: cython.longlong = first
    while j + 4 <= last:
        a += M[i, j] * x[j]
        b += M[i, j + 1] * x[j + 1]
        c += M[i, j + 2] * x[j + 2]
        d += M[i, j + 3] * x[j + 3]
        j += 4
    while j < last:
        a += M[i, j] * x[j]
        j += 1
    return (a + c) + (b + d)


class Kernels:
    def __init__(self) -> None:
        self.work = 0  # each kernel adds a share of its entries, by its speed, and an overhead

    def times(
        self, M: Floats, first: cython.int, last: cython.int, columns: cython.int, x: Floats, out: Floats
    ) -> None:
        """out[i] ← M[i] · x, for the rows first..last"""
        for i in range(first, last):
            out[i] = row_times(M, i, 0, columns, x)
        self.work += (last - first) * (columns // 2 + 4)

    def combine(
        self,
        M: Floats,
        first: cython.int,
        last: cython.int,
        columns: cython.int,
        weights: Floats,
        out: Floats,
    ) -> None:
        """out ← Σ weights[i] × M[i], over the rows first..last"""
        for j in range(columns):
            out[j] = 0.0
        for i in range(first, last):
            weight = weights[i]
            if weight != 0.0:
                for j in range(columns):
                    out[j] += weight * M[i, j]
        self.work += (last - first) * (columns // 2 + 4)

    def rotate(
        self,
        M: Floats,
        i: cython.int,
        N: Floats,
        j: cython.int,
        first: cython.int,
        last: cython.int,
        c: float,
        s: float,
    ) -> None:
        """(M[i], N[j]) ← (c M[i] + s N[j], c N[j] - s M[i]), in the columns first..last"""
        for k in range(first, last):
            a, b = M[i, k], N[j, k]
            M[i, k], N[j, k] = c * a + s * b, c * b - s * a
        self.work += last - first + 10

    def solve_upper(self, R: Floats, size: cython.int, v: Floats) -> None:
        """v ← R⁻¹ v"""
        for i in range(size - 1, -1, -1):
            v[i] = (v[i] - row_times(R, i, i + 1, size, v)) / R[i, i]
        self.work += size * (size // 4 + 10)

    def solve_upper_transposed(self, R: Floats, size: cython.int, v: Floats) -> None:
        """v ← R⁻ᵀ v"""
        for i in range(size):
            if v[i] != 0.0:
                x = v[i] / R[i, i]
                v[i] = x
                for j in range(i + 1, size):
                    v[j] -= x * R[i, j]
        self.work += size * (size // 4 + 10)

    def diagonal_ratio(self, R: Floats, size: cython.int) -> float:
        """Of a triangle's extreme diagonals: a lower bound on its condition number."""
        largest: float = 0.0
        smallest: float = ABOVE_ANY_DIAGONAL
        for k in range(size):
            largest = max(largest, abs(R[k, k]))
            smallest = min(smallest, abs(R[k, k]))
        return largest / smallest if size else 1.0

    def multiply_panel(
        self,
        values: Floats,
        start: cython.longlong,
        stride: cython.int,
        rows: cython.int,
        width: cython.int,
        right: Floats,
        columns: cython.int,
        out: Floats,
    ) -> None:
        """out ← (the rows × width block at values[start]) × right, all three in column-major order."""
        for j in range(columns):
            target: cython.longlong = j * rows
            for i in range(rows):
                out[target + i] = values[start + i] * right[j * width]
            for k in range(1, width):
                factor = right[j * width + k]
                source = start + k * stride
                for i in range(rows):
                    out[target + i] += values[source + i] * factor

    def cholesky(self, H: Floats) -> Floats:
        """The upper factor; LinAlgError if there is none."""
        return np.linalg.cholesky(H).T

    def solve_normal(self, R: Floats, b: Floats) -> Floats:
        """(RᵀR)⁻¹ b"""
        x = np.array(b)
        rows = np.ascontiguousarray(R)
        self.solve_upper_transposed(rows, len(x), x)
        self.solve_upper(rows, len(x), x)
        return x

    def qr(self, A: Floats) -> Floats:
        """The triangular factor alone."""
        if not blocked.fits_one_call(4 * A.size * min(A.shape)):
            return blocked.QR(A).R
        return np.asarray(np.linalg.qr(A, mode="r"))

    def condition(self, R: Floats) -> float:
        """Of a nonsingular upper triangle, in the 1-norm."""
        return np.linalg.cond(R, 1)

    def inverse_upper(self, R: Floats) -> Floats:
        return np.linalg.inv(R)

    def pivoted_qr(self, A: Floats, b: Floats) -> tuple[Floats, Floats, Ints]:
        """R, the leading part of Qᵀb, and the order in A[:, order] = QR, by Householder reflections.

        The longest remaining column goes first (Businger and Golub, 1965).
        """
        rows, columns = len(A), len(A.T)
        both = np.column_stack((A, b))
        order = np.arange(columns)
        for k in range(min(rows, columns)):
            lengths = np.linalg.norm(both[k:, k:columns], axis=0)
            best = k + int(lengths.argmax())
            both[:, [k, best]] = both[:, [best, k]]
            order[[k, best]] = order[[best, k]]
            if lengths.max() > 0:
                v = both[k:, k] / lengths.max()
                v[0] += np.copysign(1.0, v[0])
                both[k:, k:] -= np.outer(v / abs(v[0]), v @ both[k:, k:])
        return np.triu(both[:columns, :columns]), both[:columns, columns], as_ints(order)
