cimport cython
from qpsolve.linalg.heap cimport Heap
from qpsolve.mip.cuts.knapsack cimport Knapsack

cdef double MARGIN, LEAST_EXCESS, LIGHTEST, WEIGHT_PREFERENCE, ON_BOUND, EPS
cdef int MOST_COPIES, TERM_WORK

@cython.final
cdef class Cover:
    cdef Knapsack knapsack
    cdef Heap order
    cdef int[::1] members
    cdef int size
    cdef bint is_binary
    cdef double excess
    cdef double[::1] sums

    cdef bint strengthen(self) noexcept nogil
    cdef bint make_weights_positive(self) noexcept nogil
    cdef bint choose_members(self) noexcept nogil
    cdef void sort_members(self) noexcept nogil
    cdef inline double weight(self, int h) noexcept nogil
    cdef int sums_below(self, double weight, int most) noexcept nogil
    cdef void lift_pure(self) noexcept nogil
    cdef double level(self) noexcept nogil
    cdef bint lift_mixed(self) noexcept nogil
