cimport cython
from libc cimport math
from qpsolve.linalg.dense.kernels cimport Kernels
from qpsolve.linalg.dense.triangular_factor cimport TriangularFactor

cdef int AT_UPPER, BASIC, HELD

@cython.final
cdef class WorkingSet:
    cdef readonly int n, m, nfree, general, nz
    cdef public int moving
    cdef readonly double[:, ::1] A, Z, Y, T
    cdef readonly double[::1] lower, upper, norm, values
    cdef readonly int[::1] state, free, rows
    cdef int[::1] position
    cdef double[::1] packed, parts, cosine, sine, by_row, full
    cdef readonly Kernels kernels
    cdef readonly TriangularFactor factor

    cdef void pack(self, double[::1] v) noexcept nogil
    cdef void reduce(self, double[::1] v, int count, double[::1] out) noexcept nogil
    cdef void expand(self, double[::1] weights, int count, double[::1] out) noexcept nogil
    cdef void unpack(self, double[::1] out) noexcept nogil
    cdef void fill_rows(self, double[::1] v) noexcept nogil
    cdef double independence(self, int k) noexcept nogil
    cdef void add(self, int k, int state) noexcept nogil
    cdef void gather(self) noexcept nogil
    cdef void add_row(self, int i) noexcept nogil
    cdef void fix(self, int j) noexcept nogil
    cdef void delete(self, int k) noexcept nogil
    cdef void delete_row(self, int i) noexcept nogil
    cdef void release(self, int j) noexcept nogil
    cdef void swap_vectors(self, int a, int b) noexcept nogil
    cpdef void multipliers(self, double[::1] gradient, double[::1] out) noexcept nogil
    cdef inline double bound(self, int k) noexcept nogil
    cdef double largest_residual(self) noexcept nogil
    cpdef void move_onto(self) noexcept nogil
