from qpsolve.integer.parametric cimport Parametric
from qpsolve.integer.relaxation cimport Relaxation
from qpsolve.sparse.basis cimport Basis
from qpsolve.sparse.primal cimport Primal
from qpsolve.sparse.reduced_gradient cimport ReducedGradient

cdef int OPTIMAL, INACCURATE, BASIC, SUPERBASIC

cdef class PrimalRelaxation(Relaxation):
    cdef Basis basis
    cdef Primal method
    cdef ReducedGradient curved
    cdef Parametric parametric
    cdef object repair
    cdef list pending
    cdef double scale, offset, feasibility, optimality

    cdef int set_bounds(self, int j, double lower, double upper) except -1
    cdef void impose(self, int j, double lower, double upper) noexcept nogil
    cpdef int solve(self, double cutoff, long iterations) except -1
    cpdef long work(self) except -1
