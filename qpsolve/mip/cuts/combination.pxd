cimport cython
from qpsolve.linalg.vector cimport WorkVector

cdef double CANCELLATION, EPS

@cython.final
cdef class Combination:
    cdef WorkVector vector
    cdef double[::1] reach, terms
    cdef double dropped

    cdef void clear(self) noexcept nogil
    cdef void add(self, int j, double amount) noexcept nogil
    cdef void drop_cancelled(self) noexcept nogil
    cdef double error(self) noexcept nogil
