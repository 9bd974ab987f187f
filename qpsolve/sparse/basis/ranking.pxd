cimport cython
from libc cimport math
from qpsolve.linalg.heap cimport Heap
from qpsolve.linalg.vector cimport WorkVector

cdef int SMALL

@cython.final
cdef class Ranking:
    cdef double[::1] score
    cdef int[::1] shortlist, listed
    cdef int size, count, wanted
    cdef double cutoff, usual_changes
    cdef bint valid
    cdef Heap heap

    cdef void invalidate(self) noexcept nogil
    cdef void changed(self, int i) noexcept nogil
    cdef void changed_all(self, WorkVector v) noexcept nogil
    cdef int best(self) noexcept nogil
    cdef int best_of_all(self) noexcept nogil
    cdef int best_listed(self) noexcept nogil
    cdef void rebuild(self) noexcept nogil
