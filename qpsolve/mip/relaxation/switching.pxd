cimport cython
from qpsolve.mip.domain.trail cimport Trail
from qpsolve.mip.relaxation.base cimport Relaxation

cdef double BROKEN, WHOLE, NUDGE, LEAST_FRACTION, MEMORY

@cython.final
cdef class Switching:
    cdef Trail trail
    cdef Relaxation relaxation
    cdef double[::1] lower, upper
    cdef int[::1] binaries
    cdef double typical_excess

    cdef int[::1] held_start
    cdef int[::1] held

    # The switches, by variable
    cdef int[::1] start
    cdef int[::1] literal
    cdef int[::1] bound
    cdef double[::1] value

    # By literal
    cdef int[::1] demand_start
    cdef int[::1] demand_bound
    cdef double[::1] demand_value
    cdef int[::1] is_free

    cdef void pass_on(self, int binary) noexcept nogil
    cdef void revalue_binaries(self) noexcept nogil
    cdef double revalued(self, int j, double x) noexcept nogil
    cdef double excess(self, int literal) noexcept nogil
    cdef double typical_after(self, double excess) noexcept nogil
