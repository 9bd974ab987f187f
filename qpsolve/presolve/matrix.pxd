cimport cython
from libc cimport math
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.presolve.linked cimport LinkedMatrix
from qpsolve.presolve.outward cimport Outward
from qpsolve.linalg.csc cimport SparseMatrix

cdef double HUGE, EPS, HARMLESS, inf
cdef double ROUNDING, CANCELLED_ENTRY, CANCELLED_COST, TERM_NOISE, EQUAL_BOUNDS
cdef double OBJECTIVE_TOLERANCE, CLEAR_VIOLATION
cdef int LOWER_SIDE, UPPER_SIDE, LONG_ROW, ENTRY_WORK, ALARM_BATCH

@cython.final
cdef class PresolveMatrix(LinkedMatrix):
    cdef readonly int removed
    cdef readonly bint failed

    # The objective
    cdef readonly double[::1] cost
    cdef readonly double constant
    cdef SparseMatrix H

    # By variable
    cdef readonly int[::1] quadratic
    cdef readonly int[::1] integer
    cdef readonly bint has_integers

    # By item
    cdef readonly double[::1] lower, upper
    cdef double[::1] noise
    cdef readonly int[::1] active

    # By row
    cdef double[::1] finite_min, finite_max
    cdef double[::1] min_terms, max_terms
    cdef int[::1] infinite_in_min, infinite_in_max
    cdef int[::1] updated_in

    # Rounding errors
    cdef Outward outward, stored
    cdef double objective_error
    cdef double smallest_cost
    cdef double unbounded_magnitude

    cdef Alarm alarm
    cdef long long reported_work

    cdef void copy_entries(self, int[::1] row_number, int[::1] starts, int[::1] rows, double[::1] values) noexcept nogil
    cdef void add_to(self, int i, int j, double factor, double a, double factor_error) noexcept nogil
    cdef void add_cost(self, int j, double factor, double a, double factor_error) noexcept nogil
    cdef void add_constant(self, double factor, double a, double factor_error) noexcept nogil
    cdef double magnitude(self, int j) noexcept nogil
    cdef void remove_row(self, int i) noexcept nogil
    cdef void remove_column(self, int j) noexcept nogil
    cdef void shift_row(self, int i, double a, double value) noexcept nogil
    cdef inline void add_noise(self, int k, double term) noexcept nogil
    cdef void note_error(self, double error) noexcept nogil
    cdef void set_bounds(self, int k, double lower, double upper) noexcept nogil
    cdef int tighten_by_row(self, int j, double a, double low, double high, double noise) noexcept nogil
    cdef double implied_upper_bound(self, int j, double a, double limit, double noise) noexcept nogil
    cdef double largest_in_column(self, int j) noexcept nogil
    cdef inline bint is_halted(self) noexcept nogil
    cdef int tighten(self, int k, double lower, double upper) noexcept nogil
    cdef bint is_due(self, int k) noexcept nogil
    cdef bint is_equality(self, int i) noexcept nogil
    cdef bint update_activities(self, int i) noexcept nogil
    cdef double min_activity(self, int i) noexcept nogil
    cdef double max_activity(self, int i) noexcept nogil
    cdef double min_residual_activity(self, int e) noexcept nogil
    cdef double max_residual_activity(self, int e) noexcept nogil
    cdef double compensated_activity(self, int i, double direction) noexcept nogil
    cdef double extreme_bound(self, int e, double direction) noexcept nogil
    cdef double rounding_in(self, int k, double terms) noexcept nogil
    cdef bint is_clearly_above(self, double value, double bound) noexcept nogil
