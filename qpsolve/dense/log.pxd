cimport cython
from qpsolve.runtime.log cimport Log

@cython.final
cdef class DenseLog(Log):
    # The step, forgotten after each record
    cdef double step
    cdef int deleted, deleted_state
    cdef double deleted_multiplier
    cdef int added, added_state
    cdef int nonoptimal

    # The state after it
    cdef int bounds
    cdef int general
    cdef int artificial
    cdef int moving
    cdef double reduced_norm
    cdef double free_norm
    cdef double cond_t
    cdef double cond_r
    cdef double last_curvature

    cdef void write(self, int ninf, double value, bint is_objective) noexcept nogil
    cdef void forget_step(self) noexcept nogil
