from qpsolve.presolve.free_columns cimport FreeColumns
from qpsolve.presolve.trail cimport Rule, Trail

cdef int AT_LOWER, AT_UPPER, FIXED
cdef double SMALLEST_PIVOT

cdef class SlackColumns(Rule):
    cdef FreeColumns substituter

    cdef void sweep(self) noexcept nogil
    cdef void absorb(self, int pivot) noexcept nogil
    cdef void undo(self) noexcept nogil
