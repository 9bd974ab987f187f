from qpsolve.presolve.elimination cimport Elimination
from qpsolve.presolve.postsolve cimport Rule, PostsolveStack

cdef int BASIC, ENTRY_WORK
cdef double HARMLESS, CLEAR_VIOLATION

cdef class DependentEquations(Rule):
    cdef int[::1] in_core
    cdef int[::1] core_count, core_rows, singletons

    cdef int find_core(self) noexcept nogil
    cdef void count_in_core(self, int j) noexcept nogil
    cdef int set_aside(self, int i, int top) noexcept nogil
    cdef void settle(self, int i, double remainder, double rounding, double weight) noexcept nogil
    cdef void undo(self) noexcept nogil
