from qpsolve.dense.dual.least_distance cimport LeastDistance
from qpsolve.mip.relaxation.base cimport Relaxation

cdef int OPTIMAL, INFEASIBLE

cdef class DefiniteRelaxation(Relaxation):
    cdef LeastDistance method
    cdef double[::1] lengths
    cdef int n

    cdef void set_bounds(self, int j, double lower, double upper) noexcept nogil
    cdef int solve(self, double cutoff, long long iterations) except -1 nogil
    cdef void copy_point(self) noexcept nogil
    cdef void copy_multipliers(self, int stop, double[::1] y) noexcept nogil
    cdef void put(self, double[::1] y, int k, double weight) noexcept nogil
    cdef long long work(self) noexcept nogil
