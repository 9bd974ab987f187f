cimport cython
from libc cimport math
from qpsolve.mip.cuts.combination cimport Combination
from qpsolve.sparse.basis.basis cimport Basis

cdef double LARGEST_RATIO, WIDEST_FLIP, EPS, inf
cdef int LOWER, UPPER, VARIABLE_LOWER, VARIABLE_UPPER

@cython.final
cdef class Knapsack:
    cdef Basis basis
    cdef double[::1] lower, upper, unit, room, reach
    cdef int[:, ::1] driver
    cdef double[:, ::1] slope, intercept
    cdef int[::1] item, origin, way
    cdef double[::1] a, value, width, cut
    cdef int integers, count
    cdef double rhs, cut_rhs
    cdef Combination gathered, result

    cdef void find_variable_bounds(self, int rows) noexcept nogil
    cdef void offer_bound(self, int j, int side, int y, double slope, double intercept) noexcept nogil
    cdef double distance(self, int j, int way) noexcept nogil
    cdef void choose_ways(self) noexcept nogil
    cdef bint load(self, Combination equation, double sign, bint whole_slacks) noexcept nogil
    cdef bint is_integer(self, int j, bint whole_slacks) noexcept nogil
    cdef inline void move_to_rhs(self, double term) noexcept nogil
    cdef inline double raised(self, double value, double term) noexcept nogil
    cdef bint can_flip(self, int k) noexcept nogil
    cdef void flip(self, int k) noexcept nogil
    cdef double unload(self) noexcept nogil
    cdef double tidy(self) noexcept nogil
