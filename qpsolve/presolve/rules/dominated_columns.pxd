from qpsolve.presolve.rules.fixed_columns cimport FixedColumns
from qpsolve.presolve.postsolve cimport Rule, PostsolveStack

cdef int AT_LOWER, AT_UPPER, HELD
cdef double MARGIN, TINY, HUGE, inf

cdef class DominatedColumns(Rule):
    cdef FixedColumns fixer
    cdef double[::1] y_lower, y_upper

    cdef void sweep(self) noexcept nogil
    cdef void fix(self, int j, double value, int state) noexcept nogil
    cdef void bound_multipliers(self) noexcept nogil
    cdef bint is_dominated(self, int j, double sign) noexcept nogil
