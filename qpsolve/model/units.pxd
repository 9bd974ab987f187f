cimport cython
from libc cimport math
from qpsolve.linalg.balance cimport Balance

cdef double LARGEST_EXPONENT, inf

@cython.final
cdef class Units:
    cdef Balance balance
    cdef int n, size
    cdef double[::1] slopes, curvatures, least_hint, greatest_hint
    cdef int[::1] is_movable, is_forced

    cdef void note_bounds(self, int first, const double[::1] lower, const double[::1] upper) noexcept nogil
    cdef inline void note_hint(self, int k, double hint) noexcept nogil
    cdef inline bint is_sized(self, int k) noexcept nogil
    cpdef double least_cost(self, double[::1] sizes) noexcept
    cdef object extreme_levels(self, const double[::1] values, double sign)
    cdef object sizes(self, double[::1] levels)
