cimport cython
from libc cimport math
from qpsolve.linalg.heap cimport Heap
from qpsolve.linalg.line_storage cimport LineStorage
from qpsolve.linalg.vector cimport WorkVector

cdef double MOST_PARALLEL

@cython.final
cdef class Candidates:
    cdef LineStorage cuts
    cdef Heap order
    cdef double[::1] rhs, norm, dense
    cdef int n, count, longest

    cdef void add(self, WorkVector cut, double rhs, double efficacy) noexcept nogil
    cdef bint is_new(self, int k, int[::1] chosen, int count) noexcept nogil
