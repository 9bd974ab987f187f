cimport cython
from libc cimport math
from qpsolve.linalg.compensated cimport CompensatedSum
from qpsolve.linalg.line_storage cimport LineStorage
from qpsolve.mip.domain.trail cimport Trail

cdef double EPS, LARGEST_INTEGRAL

@cython.final
cdef class Activities:
    cdef Trail trail
    cdef readonly int count
    cdef LineStorage entries
    cdef LineStorage occurrences

    # By row
    cdef double[::1] limit
    cdef double[::1] minimum
    cdef double[::1] error
    cdef int[::1] unbounded

    cdef CompensatedSum sum
    cdef double slack, slack_error

    cdef void add_term(self, int i, int j, double a) noexcept nogil
    cdef int open_row(self, int length, double limit) noexcept nogil
    cdef void move(self, int bound, double old, double new) noexcept nogil
    cdef inline void shift(self, int i, double a, double old, double new) noexcept nogil
    cdef void estimate_slack(self, int i) noexcept nogil
    cdef void sum_slack(self, int i) noexcept nogil
    cdef void truncate(self, int count) noexcept nogil
