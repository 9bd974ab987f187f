cimport cython
from libc cimport math
from qpsolve.mip.cuts.combination cimport Combination
from qpsolve.mip.cuts.point cimport Point

cdef int LOWER, UPPER, VARIABLE_UPPER, COVERING, NEAREST_WITH_WHOLE_ROWS, TERM_WORK
cdef double ON_BOUND, WIDEST_FLIP, EPS, inf

@cython.final
cdef class Knapsack:
    cdef Point point
    cdef int count
    cdef int integers
    cdef double rhs
    cdef double cut_rhs
    cdef bint has_variable_bounds
    cdef Combination whole_part

    # By term
    cdef int[::1] variable
    cdef int[::1] kind
    cdef double[::1] a
    cdef double[::1] value
    cdef double[::1] width
    cdef double[::1] cut

    cdef bint load(self, Combination equation, double sign, int rule) noexcept nogil
    cdef bint load_integers(self, int rule) noexcept nogil
    cdef void set_term(self, int k, int j, int kind, double a) noexcept nogil
    cdef inline double constant_of(self, int j, int kind) noexcept nogil
    cdef int nearest_bound(self, int j, double a) noexcept nogil
    cdef double demand(self, Combination equation, double sign) noexcept nogil
    cdef int covering_bound(self, int j, double a, double demand) noexcept nogil
    cdef bint has_fraction(self) noexcept nogil
    cdef inline void move_to_rhs(self, double term) noexcept nogil
    cdef double raised(self, double value, double term) noexcept nogil
    cdef bint can_flip(self, int k) noexcept nogil
    cdef void flip(self, int k) noexcept nogil
    cdef double violation(self) noexcept nogil
    cdef double unload(self, Combination result) noexcept nogil
    cdef void add_activity(self, int i, double factor, Combination result) noexcept nogil
