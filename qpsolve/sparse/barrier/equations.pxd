cimport cython
from qpsolve.linalg.csc cimport SparseMatrix

cdef int AT_LOWER, AT_UPPER, BASIC

@cython.final
cdef class Equations:
    cdef SparseMatrix matrix
    cdef double[::1] curvature
    cdef int n, size
    cdef int[::1] states
    cdef const double[::1] c
    cdef const double[::1] lower, upper
    cdef readonly double[::1] point
    cdef readonly double[::1] live
    cdef readonly double[::1] rhs
    cdef double[::1] product
    cdef readonly double[::1] terms
    cdef readonly double[::1] residual

    cpdef void load(self, int[::1] states, const double[::1] c, const double[::1] lower,
                    const double[::1] upper) noexcept
    cdef inline double target(self, int k) noexcept nogil
    cpdef void move(self, const double[::1] step) noexcept nogil
    cpdef double measure(self) noexcept nogil
    cdef inline double value(self, int k) noexcept nogil
    cdef inline double multiplier(self, int k) noexcept nogil
