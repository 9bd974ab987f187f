cimport cython
from libc cimport math
from qpsolve.dense.primal.working_set cimport WorkingSet

cdef int AT_LOWER, AT_UPPER, HELD, PRICING_WORK
cdef double ELASTIC_NOISE

@cython.final
cdef class Pricing:
    cdef WorkingSet working
    cdef readonly double[::1] gradient
    cdef readonly double[::1] multipliers
    cdef double[::1] reduced
    cdef readonly double negligible
    cdef double reduced_norm
    cdef int nonoptimal

    cdef void reduce_gradient(self) noexcept nogil
    cdef bint has_no_slope(self) noexcept nogil
    cdef int choose(self, bint elastic) noexcept nogil
    cdef double gain(self, int k, bint elastic) noexcept nogil
