from qpsolve.mip.parametric cimport Parametric
from qpsolve.mip.relaxation cimport Relaxation
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.primal.simplex cimport PrimalSimplex
from qpsolve.sparse.qp.reduced_gradient cimport ReducedGradient

cdef int OPTIMAL, INACCURATE, BASIC, SUPERBASIC, INCONSISTENT
cdef double STRICT_SHARE, inf

cdef class PrimalRelaxation(Relaxation):
    cdef Basis basis
    cdef PrimalSimplex method
    cdef ReducedGradient curved
    cdef Parametric parametric
    cdef object repair
    cdef list pending
    cdef double scale, offset, feasibility, optimality

    cdef int set_bounds(self, int j, double lower, double upper) except -1
    cdef void impose(self, int j, double lower, double upper) noexcept nogil
    cpdef int solve(self, double cutoff, long long iterations) except -1
    cdef int solve_strictly(self, long long iterations) except -1
    cdef void copy_point(self) noexcept
    cdef int copy_multipliers(self, int stop, double[::1] y) except -1
    cpdef long long work(self) noexcept
