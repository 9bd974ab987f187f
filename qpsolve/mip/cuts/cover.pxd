cimport cython
from qpsolve.mip.cuts.knapsack cimport Knapsack
from qpsolve.linalg.heap cimport Heap

cdef double MARGIN

@cython.final
cdef class Cover:
    cdef Knapsack knapsack
    cdef Heap order
    cdef int[::1] members
    cdef double[::1] sums
    cdef int size

    cdef bint strengthen(self) noexcept nogil
    cdef bint make_binary(self) noexcept nogil
    cdef double choose_members(self) noexcept nogil
    cdef double level(self, double excess) noexcept nogil
