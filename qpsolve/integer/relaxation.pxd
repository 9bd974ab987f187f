from qpsolve.activeset.log cimport Log
from qpsolve.activeset.loop cimport Loop

cdef int GO_ON
cdef long SLICE

cdef class Relaxation:
    cdef readonly Log log
    cdef object control
    cdef readonly double[::1] x, d
    cdef readonly double objective
    cdef readonly bint stops_early

    cdef int set_bounds(self, int j, double lower, double upper) except -1
    cpdef int solve(self, double cutoff, long iterations) except -1
    cpdef long work(self) except -1
    cpdef object saved(self)
    cpdef int load(self, object saved) except -1
    cdef int drive(self, Loop method) except -1
