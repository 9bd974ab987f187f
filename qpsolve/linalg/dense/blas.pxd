from scipy.linalg cimport cython_blas
from qpsolve.linalg.dense.kernels cimport Kernels

cdef int SMALLEST_PRODUCT

cdef class BlasKernels(Kernels):
    cdef void multiply(self, char* form, double[:, ::1] M, int first, int rows, int columns,
                       double* x, double* out) noexcept nogil
    cdef void substitute(self, char* form, double[:, ::1] R, int size, double[::1] v) noexcept nogil
    cdef void times(self, double[:, ::1] M, int first, int last, int columns,
                    double[::1] x, double[::1] out) noexcept nogil
    cdef void combine(self, double[:, ::1] M, int first, int last, int columns,
                      double[::1] weights, double[::1] out) noexcept nogil
    cdef void rotate(self, double[:, ::1] M, int i, double[:, ::1] N, int j,
                     int first, int last, double c, double s) noexcept nogil
    cdef void solve_upper(self, double[:, ::1] R, int size, double[::1] v) noexcept nogil
    cdef void solve_upper_transposed(self, double[:, ::1] R, int size, double[::1] v) noexcept nogil
    cdef void multiply_panel(self, double[::1] values, long long start, int stride, int rows, int width,
                             double[::1] right, int columns, double[::1] out, long long out_start,
                             int out_stride, bint adds) noexcept nogil
