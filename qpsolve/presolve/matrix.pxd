cimport cython
from libc cimport math
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.presolve.outward cimport Outward
from qpsolve.linalg.csc cimport SparseMatrix

cdef double ROUNDING, TOLERABLE, CLEARLY, HUGE, EPS, HARMLESS, inf
cdef int LONG_ROW

@cython.final
cdef class PresolveMatrix:
    cdef readonly int n, m, entries, removed
    cdef public int round
    cdef readonly double[::1] lower, upper, cost
    cdef readonly double constant
    cdef readonly int[::1] active, integer, count
    cdef int[::1] head, changed_in, measured_in, unbounded_below, unbounded_above, is_stale
    cdef double[::1] least, most, least_terms, most_terms, noise
    cdef double objective_error, least_cost, reach_of_unbounded
    cdef readonly long long work
    cdef long long work_told
    cdef Outward outward, stored
    cdef Alarm alarm
    cdef int[::1] row, column, next_in_row, previous_in_row, next_in_column, previous_in_column
    cdef double[::1] value
    cdef int used
    cdef SparseMatrix H
    cdef readonly int[::1] curved
    cdef readonly bint failed, has_integers

    cdef void copy_entries(self, int[::1] row_number, int[::1] starts, int[::1] rows, double[::1] values) noexcept nogil
    cdef void link(self, int i, int j, double value) noexcept nogil
    cdef void unlink(self, int e) noexcept nogil
    cdef inline void touch(self, int k) noexcept nogil
    cdef void add_to(self, int i, int j, double factor, double a, double factor_error) noexcept nogil
    cdef void add_cost(self, int j, double factor, double a, double factor_error) noexcept nogil
    cdef void add_constant(self, double factor, double a, double factor_error) noexcept nogil
    cdef double reach(self, int j) noexcept nogil
    cdef void remove_row(self, int i) noexcept nogil
    cdef void remove_column(self, int j) noexcept nogil
    cdef void shift_row(self, int i, double a, double value) noexcept nogil
    cdef void note_error(self, double error) noexcept nogil
    cdef void set_bounds(self, int k, double lower, double upper) noexcept nogil
    cdef int imply(self, int j, double a, double least, double most, double noise) noexcept nogil
    cdef double implied_upper_bound(self, int j, double a, double limit, double noise) noexcept nogil
    cdef double largest_in_column(self, int j) noexcept nogil
    cdef inline bint is_halted(self) noexcept nogil
    cdef int tighten(self, int k, double lower, double upper) noexcept nogil
    cdef bint is_due(self, int k) noexcept nogil
    cdef bint is_equality(self, int i) noexcept nogil
    cdef bint measure(self, int i) noexcept nogil
    cdef double least_of(self, int i) noexcept nogil
    cdef double most_of(self, int i) noexcept nogil
    cdef double least_without(self, int e) noexcept nogil
    cdef double most_without(self, int e) noexcept nogil
    cdef double careful_activity(self, int i, double direction) noexcept nogil
    cdef double extreme(self, int e, double direction) noexcept nogil
    cdef double rounding_in(self, int k, double terms) noexcept nogil
    cdef bint is_clearly_above(self, double value, double bound) noexcept nogil
