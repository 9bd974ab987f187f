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
    cdef readonly int basis_bytes

    cdef void set_bounds(self, int j, double lower, double upper) noexcept nogil
    cdef int solve(self, double cutoff, long long iterations) except -1 nogil
    cdef int solve_strictly(self, long long iterations) except -1 nogil
    cdef void copy_multipliers(self, int stop, double[::1] y) noexcept nogil
    cdef long long work(self) noexcept nogil
    cdef int save(self, unsigned char[::1] packed) noexcept nogil
    cdef void load(self, unsigned char[::1] packed, int epoch) noexcept nogil
    cdef void begin_trials(self) noexcept nogil
    cdef void take_back(self) noexcept nogil
    cdef void end_trials(self) noexcept nogil
    cdef int drive(self, Loop method) except -1 nogil
