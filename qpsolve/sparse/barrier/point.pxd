cimport cython
from qpsolve.linalg.csc cimport SparseMatrix

cdef int AT_LOWER, AT_UPPER, BASIC, FIXED
cdef double TINY

@cython.final
cdef class Point:
    cdef readonly int n, size
    cdef SparseMatrix A, H
    cdef const double[::1] c

    # By equality
    cdef int equalities
    cdef int[::1] equal
    cdef double[::1] target
    cdef double[::1] y
    cdef double[::1] equality_residual

    # By finite bound of an inequality
    cdef readonly int bounds
    cdef int[::1] item
    cdef double[::1] sign
    cdef double[::1] bound
    cdef readonly double[::1] t, z
    cdef double[::1] bound_residual
    cdef double[::1] trend

    cdef double largest_bound
    cdef readonly double[::1] values
    cdef readonly double[::1] multipliers
    cdef double[::1] dual_residual

    # What `measure` finds
    cdef readonly double objective
    cdef readonly double mu  # the mean of t z
    cdef readonly double gap
    cdef readonly double infeasibility  # the largest primal residual
    cdef readonly double dual_norm  # the largest dual one
    cdef readonly double primal_error, dual_error  # those two in relative terms
    cdef readonly double error  # the worst of them and the relative gap
    cdef readonly double value_sum, multiplier_sum  # of absolute values
    cdef readonly double largest_value, largest_multiplier
    cdef double largest_gradient
    cdef double slope  # of the objective along x, at 2x
    cdef double margin  # the least that the bounds allow of λᵀv
    cdef double combination  # the largest element of λ_x + Aᵀλ_rows

    cdef void measure(self) noexcept nogil
    cdef void measure_constraints(self) noexcept nogil
    cdef void measure_gradient(self) noexcept nogil
    cpdef double balance(self) noexcept nogil
