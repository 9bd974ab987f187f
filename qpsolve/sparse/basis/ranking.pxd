cimport cython
from libc cimport math
from qpsolve.linalg.heap cimport Heap
from qpsolve.linalg.vector cimport WorkVector

cdef int SMALL, MOST_GROWTH
cdef double SMOOTHING, ITEMS_TO_KEEP, ITEMS_TO_BUILD

@cython.final
cdef class Ranking:
    cdef double[::1] score
    cdef int[::1] shortlist
    cdef int[::1] listed
    cdef int size
    cdef int count
    cdef int wanted
    cdef double cutoff
    cdef double usual_changes
    cdef bint valid
    cdef Heap heap

    cdef void invalidate(self) noexcept nogil
    cdef void changed(self, int i) noexcept nogil
    cdef void changed_all(self, WorkVector v) noexcept nogil
    cdef int best(self) noexcept nogil
    cdef int best_of_all(self) noexcept nogil
    cdef int best_listed(self) noexcept nogil
    cdef void rebuild(self) noexcept nogil
