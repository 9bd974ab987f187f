cimport cython
from libc cimport math
from qpsolve.mip.cuts.combination cimport Combination
from qpsolve.mip.cuts.cover cimport Cover
from qpsolve.mip.cuts.knapsack cimport Knapsack
from qpsolve.mip.cuts.point cimport Point
from qpsolve.mip.cuts.rounding cimport Rounding
from qpsolve.mip.cuts.selection cimport Candidates

cdef double LEAST_VIOLATION, LEAST_EFFICACY, SMALLEST_CUT, LARGEST_RATIO, SAFETY, NEARLY_WHOLE, LARGEST_WHOLE, EPS
cdef int MOST_MULTIPLE, TERM_WORK

@cython.final
cdef class Generator:
    cdef Point point
    cdef Candidates found
    cdef Combination equation
    cdef Knapsack knapsack
    cdef Rounding rounding
    cdef Cover cover
    cdef Combination cut
    cdef double rhs

    cdef bint generate(self, double sign, int rule, double divisor) noexcept nogil
    cdef bint offer(self) noexcept nogil
    cdef bint clean(self) noexcept nogil
    cdef void make_whole(self) noexcept nogil
    cdef double whole_factor(self) noexcept nogil
    cdef bint is_whole(self, double factor) noexcept nogil
    cdef void normalize(self) noexcept nogil
