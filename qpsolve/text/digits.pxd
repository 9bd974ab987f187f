cimport cython
from libc cimport math

cdef int EXACT_POWER, ENOUGH_DIGITS
cdef double SPLITTER, SMALLEST, LARGEST, DOUBT, NOISE
cdef double[::1] POWERS

@cython.final
cdef class Digits:
    cdef long long mantissa
    cdef int count
    cdef int exponent
    cdef double fraction

    cdef void round_to(self, double value, int count, bint without_noise)
    cdef bint find_shortest(self, double value)
    cdef void add(self, long long amount) noexcept
    cdef void drop_zeros(self) noexcept
    cdef long long power(self, int exponent) noexcept
    cdef void truncate(self, double value) noexcept
    cdef void scale(self, double value) noexcept
    cdef double product_error(self, double a, double b) noexcept
