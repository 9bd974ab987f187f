from qpsolve.mip.relaxation cimport Relaxation
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.dual.simplex cimport DualSimplex
from qpsolve.sparse.primal.simplex cimport PrimalSimplex

cdef int OPTIMAL, FEASIBLE, STALLED, SINGULAR, ITERATION_LIMIT, AT_LOWER, AT_UPPER, BASIC, HELD
cdef int INFEASIBLE, INCONSISTENT, NOT_DUE
cdef double STRICT_SHARE, inf

cdef class LinearRelaxation(Relaxation):
    cdef readonly DualSimplex dual
    cdef readonly Basis basis
    cdef PrimalSimplex primal
    cdef double scale, offset
    cdef bint by_primal
    cdef long long earlier_work

    cdef int set_bounds(self, int j, double lower, double upper) except -1
    cpdef int solve(self, double cutoff, long long iterations) except -1
    cdef int solve_strictly(self, long long iterations) except -1
    cdef void copy_point(self) noexcept
    cdef int copy_multipliers(self, int stop, double[::1] y) except -1
    cdef int finish_with_primal(self, double optimality) except -1
    cpdef long long work(self) noexcept
    cpdef object saved(self)
    cpdef int load(self, object saved) except -1
