"""Dense operations on the leading part of row-major matrices, as plain loops.

`blas.BlasKernels` has the same methods on SciPy's BLAS. `selection` chooses between them.
"""

import math

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_floats, as_ints
from qpsolve.linalg.dense import blocked

ABOVE_ANY_DIAGONAL = 1e300  # starts the search for the smallest
LARGEST_PLAIN_INVERSE = 40
LARGEST_PLAIN_CHOLESKY = 80  # beyond this order NumPy's is faster, for all its overhead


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


def largest_column_sum(triangle: Floats) -> float:
    R: cython.double[:, :] = triangle
    largest: float = 0.0
    for j in range(len(R)):
        total: float = 0.0
        for i in range(j + 1):
            total += abs(R[i, j])
        if not total <= largest:
            largest = total
    return largest


def with_unit_columns(triangle: Floats) -> Floats | None:
    """An upper triangle with each column divided by its length, or None if its diagonal has a zero."""
    result = np.array(triangle, order="C")
    R: cython.double[:, ::1] = result
    squares: cython.double[::1] = np.zeros(len(R))
    for i in range(len(R)):
        if R[i, i] == 0.0:
            return None
        for j in range(i, len(R)):
            squares[j] += R[i, j] * R[i, j]
    for j in range(len(R)):
        squares[j] = 1.0 / math.sqrt(squares[j])
    for i in range(len(R)):
        for j in range(i, len(R)):
            R[i, j] *= squares[j]
    return result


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

    def times_upper(self, M: Floats, size: cython.int, x: Floats, out: Floats) -> None:
        """As `times`, on leading rows that form an upper triangle."""
        for i in range(size):
            out[i] = row_times(M, i, i, size, x)
        self.work += size * (size // 4 + 4)

    def combine_upper(self, M: Floats, size: cython.int, weights: Floats, out: Floats) -> None:
        """As `combine`, on leading rows that form an upper triangle."""
        for j in range(size):
            out[j] = 0.0
        for i in range(size):
            weight = weights[i]
            if weight != 0.0:
                for j in range(i, size):
                    out[j] += weight * M[i, j]
        self.work += size * (size // 4 + 4)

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
        out_start: cython.longlong,
        out_stride: cython.int,
        adds: bool,
    ) -> None:
        """The rows × width block at values[start], times `right`, is put or added at out[out_start].

        All three are in column-major order.
        """
        for j in range(columns):
            target = out_start + j * out_stride
            if not adds:
                for i in range(rows):
                    out[target + i] = 0.0
            k = 0
            while k + 4 <= width:  # four columns at a time, to load and store the result less often
                a = start + k * stride
                b = a + stride
                c = b + stride
                d = c + stride
                fa, fb = right[j * width + k], right[j * width + k + 1]
                fc, fd = right[j * width + k + 2], right[j * width + k + 3]
                for i in range(rows):
                    half = fa * values[a + i] + fb * values[b + i]
                    out[target + i] += half + (fc * values[c + i] + fd * values[d + i])
                k += 4
            for rest in range(k, width):
                a = start + rest * stride
                fa = right[j * width + rest]
                for i in range(rows):
                    out[target + i] += fa * values[a + i]

    def cholesky(self, H: Floats) -> Floats:
        """The upper factor; LinAlgError if there is none."""
        if len(H) > LARGEST_PLAIN_CHOLESKY:
            return np.linalg.cholesky(H).T
        R = np.array(H, order="C")
        if not self.factorize(R):
            raise np.linalg.LinAlgError("not positive definite")
        return R

    def factorize(self, R: Floats) -> bool:
        """A symmetric matrix becomes its upper Cholesky factor. False if it has none."""
        size = len(R)
        for i in range(size):
            for k in range(i):
                factor = R[k, i]
                R[i, k] = 0.0
                for j in range(i, size):
                    R[i, j] -= factor * R[k, j]
            if not R[i, i] > 0.0:
                return False
            root = math.sqrt(R[i, i])
            for j in range(i, size):
                R[i, j] /= root
        return True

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
        return largest_column_sum(R) * largest_column_sum(self.inverse_upper(R))

    def inverse_upper(self, R: Floats) -> Floats:
        """By halves, so that most of a large one is matrix products."""
        V = np.zeros(R.shape)
        if len(R) <= LARGEST_PLAIN_INVERSE:
            self.invert(as_floats(R), V)
            return V
        half = len(R) // 2
        V[:half, :half] = self.inverse_upper(R[:half, :half])
        V[half:, half:] = self.inverse_upper(R[half:, half:])
        V[:half, half:] = -(V[:half, :half] @ R[:half, half:]) @ V[half:, half:]
        return V

    def invert(self, R: Floats, V: Floats) -> None:
        """V, which is zero, becomes R⁻¹, from the last row up."""
        size = len(R)
        for i in range(size - 1, -1, -1):
            V[i, i] = 1.0
            for k in range(i + 1, size):
                factor = R[i, k]
                if factor != 0.0:
                    for j in range(k, size):
                        V[i, j] -= factor * V[k, j]
            pivot = R[i, i]
            for j in range(i, size):
                V[i, j] /= pivot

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
