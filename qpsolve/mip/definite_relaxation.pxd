from qpsolve.dense.dual.least_distance cimport LeastDistance
from qpsolve.mip.relaxation cimport Relaxation

cdef int OPTIMAL, INFEASIBLE

cdef class DefiniteRelaxation(Relaxation):
    cdef LeastDistance method
    cdef double[::1] lengths
    cdef int n

    cdef int set_bounds(self, int j, double lower, double upper) except -1
    cpdef int solve(self, double cutoff, long long iterations) except -1
    cdef void copy_point(self) noexcept
    cdef int copy_multipliers(self, int stop, double[::1] y) except -1
    cdef void put(self, double[::1] y, int k, double weight) noexcept
    cpdef long long work(self) noexcept
