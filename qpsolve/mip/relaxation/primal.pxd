from qpsolve.mip.relaxation.parametric cimport Parametric
from qpsolve.mip.relaxation.base cimport Relaxation
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.primal.simplex cimport PrimalSimplex
from qpsolve.sparse.qp.reduced_gradient cimport ReducedGradient

cdef int OPTIMAL, INACCURATE, BASIC, SUPERBASIC, INCONSISTENT
cdef double STRICT_SHARE, inf

cdef class PrimalRelaxation(Relaxation):
    cdef Basis basis
    cdef PrimalSimplex method
    cdef ReducedGradient quadratic
    cdef Parametric parametric
    cdef object repair
    cdef int pending
    cdef int[::1] pending_variable
    cdef double[::1] pending_lower, pending_upper
    cdef int[::1] place
    cdef double scale, offset, feasibility, optimality

    cdef void set_bounds(self, int j, double lower, double upper) noexcept nogil
    cdef void impose(self, int j, double lower, double upper) noexcept nogil
    cdef int solve(self, double cutoff, long long iterations) except -1 nogil
    cdef int solve_strictly(self, long long iterations) except -1 nogil
    cdef void copy_point(self) noexcept nogil
    cdef void copy_multipliers(self, int stop, double[::1] y) noexcept nogil
    cdef long long work(self) noexcept nogil
