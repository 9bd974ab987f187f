cimport cython

cdef double ROW_ROUNDING, MULTIPLIER_ROUNDING, FAR, TINY, inf

@cython.final
cdef class PrimalErrors:
    cdef object problem
    cdef int n, size
    cdef const double[::1] given
    cdef readonly double[::1] x
    cdef double[::1] above_lower, below_upper, terms, excess
    cdef readonly double fixed_error
    cdef readonly int fixed_row

    cdef bint measure_variables(self, const double[::1] lower, const double[::1] upper, double[::1] moving,
                                double[::1] fixed) noexcept nogil
    cdef bint measure_rows(self, double[::1] activity, double[::1] terms, const double[::1] lower,
                           const double[::1] upper, bint has_fixed) noexcept nogil
    cpdef double residual(self, double[::1] floors, double largest_size) noexcept

@cython.final
cdef class DualErrors:
    cdef PrimalErrors point
    cdef double[::1] unexplained, terms
    cdef readonly double gap, along_x, objective_terms

    cdef void price(self, const double[::1] multipliers, double[::1] usable) noexcept nogil
    cdef void explain(self, const double[::1] gradient, double[::1] gradient_terms, double[::1] usable) noexcept nogil
    cpdef double residual(self, double[::1] floors) noexcept
    cpdef double possible_loss(self, double[::1] floors, double noise, double[::1] reach) noexcept
