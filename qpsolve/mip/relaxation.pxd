from qpsolve.runtime.log cimport Log
from qpsolve.runtime.loop cimport Loop

cdef int GO_ON, SINGULAR, STALLED
cdef double inf
cdef long long SLICE

cdef class Relaxation:
    cdef readonly Log log
    cdef object control
    cdef readonly double[::1] x
    cdef public double objective
    cdef readonly bint stops_early

    cdef int set_bounds(self, int j, double lower, double upper) except -1
    cpdef int solve(self, double cutoff, long long iterations) except -1
    cdef int solve_strictly(self, long long iterations) except -1
    cdef int copy_multipliers(self, int stop, double[::1] y) except -1
    cpdef long long work(self) noexcept
    cpdef object saved(self)
    cpdef int load(self, object saved) except -1
    cdef int drive(self, Loop method) except -1
