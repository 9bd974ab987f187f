cimport cython
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.line_storage cimport LineStorage

@cython.final
cdef class Pivots:
    cdef public double largest_multiplier
    cdef public double singularity_tolerance
    cdef public double work_limit

    cdef readonly int count
    cdef int[::1] row, column
    cdef double[::1] pivot
    cdef int[::1] step_of_row, step_of_column
    cdef double[::1] negligible
    cdef LineStorage lower, upper
    cdef int[::1] upper_column

    cdef readonly long long work
    cdef Alarm alarm
    cdef long long reported_work

    cdef bint must_stop(self) noexcept nogil
    cdef void restart(self, int rows, int columns) noexcept nogil
    cdef int take(self, int row, int column, double pivot, int multipliers) noexcept nogil
    cdef void reserve_upper(self, int entries) noexcept nogil
    cdef void add_upper(self, int row, int column, double value) noexcept nogil
