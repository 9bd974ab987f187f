from qpsolve.runtime.loop cimport Loop
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis

cdef int GO_ON, OPTIMAL, AT_LOWER, AT_UPPER, BASIC, NOT_DUE, PUSH_WORK
cdef double TOLERANCE, SMALLEST_PIVOT, inf

cdef class PrimalPush(Loop):
    cdef Basis basis
    cdef int[::1] pending
    cdef int done
    cdef WorkVector column

    cdef long long work(self) noexcept nogil
    cdef int advance(self) noexcept nogil
    cdef inline double target(self, int j) noexcept nogil
    cdef inline double room(self, int i, double step) noexcept nogil
    cdef int blocker(self, double step) noexcept nogil
