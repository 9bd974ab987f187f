cimport cython
from libc cimport math
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.mip.domain.trail cimport Trail

cdef double EPS, LEAST_GAIN, GRID, LARGEST_TERMS

@cython.final
cdef class Strengthening:
    cdef int[::1] start
    cdef int[::1] entry
    cdef int[::1] owner

    cdef readonly SparseMatrix rows
    cdef readonly double[::1] limit
    cdef readonly int[::1] is_changed

    cdef void apply(self, int literal, Trail trail) noexcept nogil
    cdef double least_slack(self, int i, Trail trail) noexcept nogil
