from libc cimport math

cdef double ABOVE_ANY_DIAGONAL

cdef class Kernels:
    cdef long long work

    cdef void times(self, double[:, ::1] M, int first, int last, int columns,
                    double[::1] x, double[::1] out) noexcept nogil
    cdef void combine(self, double[:, ::1] M, int first, int last, int columns,
                      double[::1] weights, double[::1] out) noexcept nogil
    cdef void times_upper(self, double[:, ::1] M, int size, double[::1] x, double[::1] out) noexcept nogil
    cdef void combine_upper(self, double[:, ::1] M, int size, double[::1] weights, double[::1] out) noexcept nogil
    cdef bint factorize(self, double[:, ::1] R) noexcept nogil
    cdef void invert(self, double[:, ::1] R, double[:, ::1] V) noexcept nogil
    cdef void rotate(self, double[:, ::1] M, int i, double[:, ::1] N, int j,
                     int first, int last, double c, double s) noexcept nogil
    cdef void solve_upper(self, double[:, ::1] R, int size, double[::1] v) noexcept nogil
    cdef void solve_upper_transposed(self, double[:, ::1] R, int size, double[::1] v) noexcept nogil
    cdef double diagonal_ratio(self, double[:, ::1] R, int size) noexcept nogil
    cdef void multiply_panel(self, double[::1] values, long long start, int stride, int rows, int width,
                             double[::1] right, int columns, double[::1] out, long long out_start,
                             int out_stride, bint adds) noexcept nogil

cdef double row_times(double[:, ::1] M, long long i, long long first, long long last, double[::1] x) noexcept nogil
