from qpsolve.presolve.rules.free_columns cimport FreeColumns
from qpsolve.presolve.postsolve cimport Rule, PostsolveStack

cdef int AT_LOWER, AT_UPPER, FIXED
cdef double SMALLEST_PIVOT

cdef class SlackColumns(Rule):
    cdef FreeColumns substituter

    cdef void sweep(self) noexcept nogil
    cdef void absorb(self, int pivot) noexcept nogil
    cdef void undo(self) noexcept nogil
