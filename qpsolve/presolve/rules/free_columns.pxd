from libc cimport math
from qpsolve.presolve.postsolve cimport Rule

cdef int AT_LOWER, AT_UPPER, BASIC, FIXED, LOWER_SIDE, UPPER_SIDE, BOTH_SIDES, MAX_FILL, LONGEST_ROW
cdef double SMALLEST_PIVOT, SMALLEST_LONE_PIVOT, DOUBTFUL, DECIMAL_ROUNDING, MAX_REMAINDER, inf

cdef class FreeColumns(Rule):
    cdef void sweep(self) noexcept nogil
    cdef bint is_candidate(self, int j) noexcept nogil
    cdef double fill(self, int e) noexcept nogil
    cdef bint has_short_equality(self, int j) noexcept nogil
    cdef int implied_sides(self, int e, double lower, double upper) noexcept nogil
    cdef bint is_implied_free(self, int j, int held, double rhs) noexcept nogil
    cdef void try_only_lock(self, int j) noexcept nogil
    cdef int only_lock(self, int j, int direction) noexcept nogil
    cdef void try_inequality(self, int e) noexcept nogil
    cdef int best_pivot(self, int j) noexcept nogil
    cdef bint is_safe_pivot(self, int pivot, double rhs, double smallest) noexcept nogil
    cdef bint is_within(self, int e, double limit, double terms, double direction) noexcept nogil
    cdef bint divides(self, double a, double value) noexcept nogil
    cdef double error_in(self, double factor, double numerator, double a) noexcept nogil
    cdef void substitute(self, int pivot, double rhs, int state) noexcept nogil
    cdef void undo(self) noexcept nogil
