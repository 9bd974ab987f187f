cimport cython
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.line_storage cimport LineStorage

@cython.final
cdef class Pivots:
    cdef readonly int count
    cdef readonly long long work
    cdef int[::1] row, column, step_of_row, step_of_column
    cdef double[::1] pivot, negligible
    cdef LineStorage lower, upper
    cdef Alarm alarm
    cdef long long work_told
    cdef int[::1] upper_column
    cdef public double largest_multiplier, work_limit, singularity_tolerance

    cdef bint must_stop(self) noexcept nogil
    cdef void restart(self, int rows, int columns) noexcept nogil
    cdef int take(self, int row, int column, double pivot, int multipliers) noexcept nogil
    cdef void reserve_upper(self, int entries) noexcept nogil
    cdef void add_upper(self, int row, int column, double value) noexcept nogil
