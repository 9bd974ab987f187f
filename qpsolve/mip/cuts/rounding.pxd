cimport cython
from libc cimport math
from qpsolve.mip.cuts.knapsack cimport Knapsack

cdef double LEAST_FRACTION, LARGEST_RHS, SMALLEST_DIVISOR, SAME, ON_BOUND, EPS
cdef int MOST_DIVISORS, HALVINGS, MOST_FLIPS

@cython.final
cdef class Rounding:
    cdef Knapsack knapsack
    cdef double divisor
    cdef double best
    cdef double[::1] tried
    cdef int trials
    cdef int[::1] inner
    cdef int inner_count
    cdef double continuous_value
    cdef double continuous_squares

    cdef bint strengthen(self, double first_divisor) noexcept nogil
    cdef void survey(self) noexcept nogil
    cdef void choose_divisor(self, double first_divisor) noexcept nogil
    cdef void try_new_divisor(self, double divisor) noexcept nogil
    cdef bint try_divisor(self, double divisor) noexcept nogil
    cdef void choose_complements(self) noexcept nogil
    cdef inline double rounded(self, double a, double fraction) noexcept nogil
    cdef double efficacy(self, double divisor) noexcept nogil
