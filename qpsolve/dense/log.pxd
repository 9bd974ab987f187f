cimport cython
from qpsolve.runtime.log cimport Log

@cython.final
cdef class DenseLog(Log):
    cdef double step, deleted_multiplier, reduced_norm, free_norm, cond_t, cond_r, last_curvature
    cdef int deleted, deleted_state, added, added_state, bounds, general, artificial, moving, nonoptimal

    cdef void write(self, int ninf, double value, bint is_objective) noexcept nogil
    cdef void forget_step(self) noexcept nogil
