from qpsolve.presolve.rules.fixed_columns cimport FixedColumns
from qpsolve.presolve.postsolve cimport Rule, PostsolveStack

cdef int AT_LOWER, AT_UPPER, BASIC
cdef double NO_ROOM, HUGE

cdef class ForcingRows(Rule):
    cdef FixedColumns fixer

    cdef void sweep(self) noexcept nogil
    cdef bint is_tight(self, int k, double room, double terms) noexcept nogil
    cdef void force(self, int i, double sign) noexcept nogil
    cdef void undo(self) noexcept nogil
