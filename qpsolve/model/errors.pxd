cimport cython
from qpsolve.linalg.arena cimport Arena
from qpsolve.linalg.compensated cimport CompensatedSum
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.model.gradient cimport Gradient

cdef double ROW_ROUNDING, MULTIPLIER_ROUNDING, FAR, CONSTANT_SHARE, TINY, inf

@cython.final
cdef class PrimalErrors:
    cdef object problem
    cdef int n, size
    cdef SparseMatrix A
    cdef const double[::1] lower, upper
    cdef readonly double[::1] x
    cdef double[::1] clipped
    cdef double[::1] above_lower, below_upper
    cdef double[::1] terms
    cdef double[::1] excess
    cdef readonly double fixed_error
    cdef readonly int fixed_row
    cdef double[::1] moving, fixed
    cdef double[::1] activity
    cdef double[::1] fixed_high, fixed_low
    cdef CompensatedSum sum

    cdef bint measure(self, const double[::1] given) noexcept nogil
    cdef bint measure_variables(self, const double[::1] given) noexcept nogil
    cpdef double residual(self, double[::1] floors, double largest_size) noexcept nogil

@cython.final
cdef class DualErrors:
    cdef PrimalErrors point
    cdef Gradient gradient
    cdef double[::1] unexplained
    cdef double[::1] terms
    cdef readonly double gap
    cdef readonly double along_x
    cdef readonly double objective_size
    cdef readonly double objective_terms
    cdef readonly double bare_primal, bare_dual, bare_gap
    cdef double[::1] usable
    cdef double[::1] no_floors

    cpdef void measure(self, const double[::1] multipliers) noexcept nogil
    cpdef void measure_with_gradient(self, const double[::1] multipliers, const double[::1] gradient) noexcept nogil
    cdef void price(self, const double[::1] multipliers) noexcept nogil
    cdef void explain(self, const double[::1] gradient) noexcept nogil
    cpdef double worst_without_floors(self) noexcept nogil
    cpdef double residual(self, double[::1] floors) noexcept nogil
    cpdef double possible_loss(self, double[::1] floors, double noise, double[::1] reach) noexcept
