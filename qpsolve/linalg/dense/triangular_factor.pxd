cimport cython
from libc cimport math
from qpsolve.linalg.dense.kernels cimport Kernels

cdef int ROWS_AT_ONCE

@cython.final
cdef class TriangularFactor:
    cdef public int size
    cdef readonly int capacity
    cdef readonly double[:, ::1] R, U
    cdef Kernels kernels

    cdef void append(self, double[::1] column, double diagonal) noexcept nogil
    cdef void enlarge(self) noexcept nogil
    cdef void delete(self, int k) noexcept nogil
    cdef void rotate_and_drop_last(self, double[::1] cosine, double[::1] sine) noexcept nogil
    cdef void add_multiples_of(self, int k, double[::1] multiples, double[::1] work) noexcept nogil
    cdef void restore_triangle(self, int first, int last, int columns) noexcept nogil
    cpdef void solve(self, double[::1] v) noexcept nogil
    cpdef void solve_transposed(self, double[::1] v) noexcept nogil
    cdef double condition(self) noexcept nogil
