from qpsolve.presolve.rules.free_columns cimport FreeColumns
from qpsolve.presolve.postsolve cimport Rule, PostsolveStack

cdef int FIXED
cdef double SMALLEST_PIVOT, RHS_SHARE

cdef class DoubletonEquations(Rule):
    cdef FreeColumns substituter

    cdef void sweep(self) noexcept nogil
    cdef bint can_eliminate(self, int e) noexcept nogil
    cdef void eliminate(self, int gone, int kept) noexcept nogil
    cdef void undo(self) noexcept nogil
