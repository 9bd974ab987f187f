cimport cython
from libc cimport math
from qpsolve.mip.domain.domain cimport Domain
from qpsolve.linalg.compensated cimport CompensatedSum
from qpsolve.linalg.csc cimport SparseMatrix

cdef double FAR, NOISE, PRECISION, EPS, inf

@cython.final
cdef class SafeBound:
    cdef int[::1] is_decimal
    cdef Domain domain
    cdef SparseMatrix A, H
    cdef double[::1] sizes, c, diagonal
    cdef const double[::1] row_lower, row_upper
    cdef double[::1] column_terms
    cdef bint skips_zeros
    cdef readonly double[::1] y, d, base
    cdef CompensatedSum total, column
    cdef double constant, error, decimal_terms, terms, objective_terms
    cdef int n
    cdef long long work

    cpdef double lower_bound(self, double[::1] x, double cutoff) noexcept nogil
    cpdef bint proves_infeasible(self, double[::1] x) noexcept nogil
    cdef double evaluate(self, double[::1] x, double weight, bint carefully) noexcept nogil
    cdef double loss_without(self, int bound, double x, bint with_slope) noexcept nogil
    cdef void add_rows(self) noexcept nogil
    cdef inline bint is_quadratic(self, int j) noexcept nogil
    cdef inline double reduced_cost(self, int j, double[::1] x, double weight) noexcept nogil
    cdef double careful_reduced_cost(self, int j, double[::1] x, double weight) noexcept nogil
    cdef inline double choose_base(self, int j, double d, double x, double rounding, double weight) noexcept nogil
