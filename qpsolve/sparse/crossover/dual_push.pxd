from qpsolve.runtime.loop cimport Loop
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis

cdef int GO_ON, OPTIMAL, SINGULAR, STALLED, AT_LOWER, AT_UPPER, NOT_DUE, SUPERBASIC, PUSH_WORK
cdef double FREE_PIVOT, TRIAL_SHARE

cdef class DualPush(Loop):
    cdef Basis basis
    cdef int[::1] pending
    cdef int[::1] sides
    cdef int done
    cdef bint is_final
    cdef double tolerance
    cdef double smallest_pivot
    cdef public double work_limit
    cdef long long work_at_start
    cdef WorkVector rho
    cdef WorkVector pivot_row
    cdef WorkVector column

    cdef long long work(self) noexcept nogil
    cdef int advance(self) noexcept nogil
    cdef bint is_too_dear(self) noexcept nogil
    cdef int blocker(self, double d) noexcept nogil
