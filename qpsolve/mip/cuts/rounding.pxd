cimport cython
from libc cimport math
from qpsolve.mip.cuts.knapsack cimport Knapsack

cdef double LEAST_FRACTION
cdef int MOST_DIVISORS, MOST_FLIPS

@cython.final
cdef class Rounding:
    cdef Knapsack knapsack
    cdef double[::1] tried
    cdef double continuous_value, continuous_squares

    cdef bint strengthen(self, bint from_tableau) noexcept nogil
    cdef double best_divisor(self, bint from_tableau) noexcept nogil
    cdef inline double rounded(self, double a, double fraction) noexcept nogil
    cdef double efficacy(self, double divisor) noexcept nogil
