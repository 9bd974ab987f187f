from qpsolve.integer.relaxation cimport Relaxation
from qpsolve.sparse.basis cimport Basis
from qpsolve.sparse.dual cimport Dual
from qpsolve.sparse.primal cimport Primal

cdef int OPTIMAL, FEASIBLE, STALLED, SINGULAR, ITERATION_LIMIT, AT_LOWER, AT_UPPER, BASIC, HELD

cdef class LinearRelaxation(Relaxation):
    cdef readonly Dual dual
    cdef readonly Basis basis
    cdef Primal primal
    cdef double scale, offset
    cdef long earlier_work

    cdef int set_bounds(self, int j, double lower, double upper) except -1
    cpdef int solve(self, double cutoff, long iterations) except -1
    cdef int finish_with_primal(self) except -1
    cpdef long work(self) except -1
    cpdef object saved(self)
    cpdef int load(self, object saved) except -1
