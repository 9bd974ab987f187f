cimport cython
from qpsolve.sparse.barrier.newton cimport Direction
from qpsolve.sparse.barrier.point cimport Point

cdef int TRIALS
cdef double HARMLESS_RATE, PREFERENCE

@cython.final
cdef class Blender:
    cdef Point point
    cdef double[::1] weight
    cdef double[::1] rate
    cdef int[::1] blocker

    cdef void blend(self, Direction old, Direction new) noexcept nogil
    cdef int best_trial(self, double[::1] values, double[::1] old, double[::1] new) noexcept nogil
    cdef double add_bound(self, int b, double old_rate, double new_rate) noexcept nogil
