cimport cython
from qpsolve.mip.cuts.knapsack cimport Knapsack

cdef int KINDS, TERM_WORK
cdef double EPS

@cython.final
cdef class Mixing:
    cdef Knapsack knapsack
    cdef double demand
    cdef int steps
    cdef int count
    cdef int[::1] place_of

    # By term
    cdef int[::1] key
    cdef int[::1] is_integer
    cdef double[::1] c

    cdef void clear(self) noexcept nogil
    cdef bint pair(self) noexcept nogil
    cdef int find(self, int k) noexcept nogil
    cdef void write(self) noexcept nogil
