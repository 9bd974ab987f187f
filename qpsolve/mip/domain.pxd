cimport cython
from libc cimport math
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.compensated cimport CompensatedSum
from qpsolve.linalg.csc cimport SparseMatrix

cdef double TOLERANCE, WORTHWHILE, HUGE, EPS, HARMLESS, LARGEST_INTEGRAL, inf

@cython.final
cdef class Domain:
    cdef readonly int n, m, top
    cdef SparseMatrix columns, rows
    cdef readonly double[::1] lower, upper
    cdef double[::1] row_lower, row_upper, least, most, reach, old_lower, old_upper
    cdef readonly int[::1] integer
    cdef int[::1] unbounded_below, unbounded_above, changed, queue, queued, touched, is_touched
    cdef int waiting, touches
    cdef double[::1] least_error, most_error
    cdef double slack, slack_error
    cdef CompensatedSum sum
    cdef Alarm alarm
    cdef readonly bint infeasible
    cdef readonly long long work

    cpdef void measure(self) noexcept nogil
    cdef void move(self, int j, double lower, double upper, bint wake) noexcept nogil
    cdef inline void shift(self, int i, double a, double old, double new, bint is_least) noexcept nogil
    cpdef void tighten(self, int j, double lower, double upper) noexcept nogil
    cdef void branch(self, int j, double below, bint up) noexcept nogil
    cpdef void undo(self, int top) noexcept nogil
    cpdef bint propagate(self) noexcept nogil
    cdef void propagate_side(self, int i, double sign) noexcept nogil
    cdef void sum_slack(self, int i, double sign, double limit) noexcept nogil
    cdef void imply_integer(self, int j, double a, double base, bint unbounded) noexcept nogil
    cdef void imply_continuous(self, int j, double a, double base, bint unbounded) noexcept nogil
    cdef bint is_worthwhile(self, int j, double bound, bint is_upper) noexcept nogil
    cdef void imply(self, int j, double bound, bint is_upper) noexcept nogil
