cimport cython
from libc cimport math
from qpsolve.linalg.compensated cimport CompensatedSum

cdef double HARMLESS, EPS, SUM_ERROR

@cython.final
cdef class Outward:
    cdef CompensatedSum sum
    cdef bint has_erred

    cdef bint is_harmless(self, double terms) noexcept nogil
    cdef double error_of(self, double value, double a, double b) noexcept nogil
    cdef double quotient_error(self, double quotient, double value, double a) noexcept nogil
    cdef double plus_product(self, double value, double a, double b, double direction) noexcept nogil
    cdef double rounded_sum(self, double direction) noexcept nogil
    cdef double quotient(self, double value, double a, double noise, double leverage, double direction) noexcept nogil
