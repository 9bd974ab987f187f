"""`Kernels` on SciPy's BLAS and LAPACK, to which a row-major matrix looks like its transpose."""

from typing import Any

import cython
import numpy as np
from scipy.linalg import cython_blas, lapack

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.linalg.dense import blocked
from qpsolve.linalg.dense.kernels import Kernels

SMALLEST_PRODUCT = 500  # multiplications for which a call of the BLAS pays
IS_COMPILED = cython.compiled  # otherwise there are no pointers to hand to the BLAS
BLOCK = 64  # columns of workspace for LAPACK's blocked algorithms
SMALLEST_RECIPROCAL = 1e-300  # of a condition number, which LAPACK may give as zero


class BlasKernels(Kernels):
    def multiply(
        self, form: Any, M: Floats, first: cython.int, rows: cython.int, columns: cython.int, x: Any, out: Any
    ) -> None:
        """dgemv on some rows of M: `form` is "T" for M x, and "N" for Mᵀx."""
        stride: cython.int = M.shape[1]
        step: cython.int = 1
        one, zero = 1.0, 0.0
        cython_blas.dgemv(
            form,
            cython.address(columns),
            cython.address(rows),
            cython.address(one),
            cython.address(M[first, 0]),
            cython.address(stride),
            x,
            cython.address(step),
            cython.address(zero),
            out,
            cython.address(step),
        )
        self.work += rows * (columns // 4 + 1)

    def substitute(self, form: Any, R: Floats, size: cython.int, v: Floats) -> None:
        """dtrsv: `form` is "T" for R⁻¹ v, and "N" for R⁻ᵀ v."""
        stride: cython.int = R.shape[1]
        step: cython.int = 1
        if size:
            cython_blas.dtrsv(
                "L",
                form,
                "N",
                cython.address(size),
                cython.address(R[0, 0]),
                cython.address(stride),
                cython.address(v[0]),
                cython.address(step),
            )
        self.work += size * (size // 8 + 10)

    def times(
        self, M: Floats, first: cython.int, last: cython.int, columns: cython.int, x: Floats, out: Floats
    ) -> None:
        if first < last and columns:
            self.multiply(
                "T", M, first, last - first, columns, cython.address(x[0]), cython.address(out[first])
            )
        else:
            Kernels.times(self, M, first, last, columns, x, out)

    def combine(
        self,
        M: Floats,
        first: cython.int,
        last: cython.int,
        columns: cython.int,
        weights: Floats,
        out: Floats,
    ) -> None:
        if first < last and columns:
            self.multiply(
                "N", M, first, last - first, columns, cython.address(weights[first]), cython.address(out[0])
            )
        else:
            Kernels.combine(self, M, first, last, columns, weights, out)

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
        length: cython.int = last - first
        step: cython.int = 1
        if length > 0:
            cython_blas.drot(
                cython.address(length),
                cython.address(M[i, first]),
                cython.address(step),
                cython.address(N[j, first]),
                cython.address(step),
                cython.address(c),
                cython.address(s),
            )
        self.work += length // 2 + 20

    def solve_upper(self, R: Floats, size: cython.int, v: Floats) -> None:
        self.substitute("T", R, size, v)

    def solve_upper_transposed(self, R: Floats, size: cython.int, v: Floats) -> None:
        self.substitute("N", R, size, v)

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
        if rows * width * columns < SMALLEST_PRODUCT:
            Kernels.multiply_panel(
                self, values, start, stride, rows, width, right, columns, out, out_start, out_stride, adds
            )
            return
        one = 1.0
        kept: float = 1.0 if adds else 0.0
        cython_blas.dgemm(
            "N",
            "N",
            cython.address(rows),
            cython.address(columns),
            cython.address(width),
            cython.address(one),
            cython.address(values[start]),
            cython.address(stride),
            cython.address(right[0]),
            cython.address(width),
            cython.address(kept),
            cython.address(out[out_start]),
            cython.address(out_stride),
        )

    def cholesky(self, H: Floats) -> Floats:
        if not blocked.fits_one_call(H.size * len(H) / 3):
            return blocked.cholesky(H)
        lower, failed = lapack.dpotrf(H.T, lower=True)
        if failed:
            raise np.linalg.LinAlgError("not positive definite")
        return lower.T

    def qr(self, A: Floats) -> Floats:
        """The recursive form, which is several times faster than dgeqrf on a few hundred columns."""
        size = min(A.shape)
        if not blocked.fits_one_call(2 * A.size * size):
            return blocked.QR(A).R
        packed: cython.double[:, :] = lapack.dgeqrt(min(size, BLOCK // 2), A)[0][:size]
        for j in range(packed.shape[1]):
            for i in range(j + 1, packed.shape[0]):
                packed[i, j] = 0.0
        return np.asarray(packed)

    def condition(self, R: Floats) -> float:
        return 1 / max(lapack.dtrcon(R)[0], SMALLEST_RECIPROCAL)

    def inverse_upper(self, R: Floats) -> Floats:
        if not blocked.fits_one_call(R.size * len(R) / 3):
            return blocked.inverse_upper(R)
        return lapack.dtrtri(R.T, lower=True)[0].T

    def pivoted_qr(self, A: Floats, b: Floats) -> tuple[Floats, Floats, Ints]:
        size = min(A.shape)
        if not blocked.fits_one_call(5 * A.size * size):  # half of it is at the speed of memory
            return blocked.PivotedQR(A, b).factors()
        packed, order, tau, _, _ = lapack.dgeqp3(A, lwork=BLOCK * (len(A.T) + 2))
        rotated_b = lapack.dormqr("L", "T", packed[:, :size], tau, b[:, None], BLOCK)[0]
        return np.triu(packed[:size]), rotated_b[:size, 0], as_ints(order - 1)
