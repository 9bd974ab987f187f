from qpsolve.presolve.parallel cimport ParallelLines
from qpsolve.presolve.postsolve cimport PostsolveStack

cdef int BASIC
cdef double LARGEST_RATIO, HARMLESS

cdef class ParallelRows(ParallelLines):
    cdef void sweep(self) noexcept nogil
    cdef bint accepts(self, int k, int other) noexcept nogil
    cdef void merge(self, int gone, int kept, double ratio) noexcept nogil
    cdef void undo(self) noexcept nogil
