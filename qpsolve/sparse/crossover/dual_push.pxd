from qpsolve.runtime.loop cimport Loop
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis

cdef int GO_ON, OPTIMAL, SINGULAR, AT_LOWER, AT_UPPER, NOT_DUE, SUPERBASIC
cdef double TOLERANCE, SMALLEST_PIVOT, FREE_PIVOT

cdef class DualPush(Loop):
    cdef Basis basis
    cdef int[::1] pending
    cdef int[::1] sides
    cdef int done
    cdef WorkVector rho
    cdef WorkVector pivot_row
    cdef WorkVector column

    cdef long long work(self) noexcept nogil
    cdef int advance(self) noexcept nogil
    cdef int blocker(self, double d) noexcept nogil
