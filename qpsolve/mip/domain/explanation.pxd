cimport cython
from qpsolve.linalg.heap cimport Heap
from qpsolve.mip.domain.trail cimport Trail

cdef double RECENCY
cdef int ADD_WORK

@cython.final
cdef class Explanation:
    cdef Trail trail
    cdef Heap changes
    cdef int stamp
    cdef int[::1] seen
    cdef Heap candidates
    cdef double[::1] contribution

    cdef void clear(self) noexcept nogil
    cdef inline bint is_given(self, int position) noexcept nogil
    cdef void add(self, int position) noexcept nogil
    cdef void offer(self, int position, double contribution) noexcept nogil
    cdef void choose(self, double surplus) noexcept nogil
