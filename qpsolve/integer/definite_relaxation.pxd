from qpsolve.dense.dual cimport LeastDistance
from qpsolve.integer.relaxation cimport Relaxation

cdef int OPTIMAL

cdef class DefiniteRelaxation(Relaxation):
    cdef LeastDistance method
    cdef double[::1] centre, lengths
    cdef int n

    cdef int set_bounds(self, int j, double lower, double upper) except -1
    cpdef int solve(self, double cutoff, long iterations) except -1
    cpdef long work(self) except -1
