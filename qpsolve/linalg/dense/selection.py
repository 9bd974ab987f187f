"""Which kernels to use. Importing SciPy's BLAS takes longer than solving a small problem."""

from qpsolve.linalg.dense.kernels import Kernels

SMALLEST_FOR_BLAS = 350  # variables, from which the BLAS saves about as much as its import takes
FLOPS_FOR_BLAS = 2e7  # the same for a sparse factorization, of which a solve makes dozens


def blas_kernels() -> Kernels:
    from qpsolve.linalg.dense import blas

    return blas.BlasKernels() if blas.IS_COMPILED else Kernels()


def kernels_for(size: int) -> Kernels:
    return Kernels() if size < SMALLEST_FOR_BLAS else blas_kernels()
