cimport cython
from qpsolve.sparse.barrier.newton cimport Direction
from qpsolve.sparse.barrier.point cimport Point

cdef double MOST, LEAST, FASTEST_DECAY, SLOWEST_DECAY, UNUSABLE, GROWTH, FLOOR_GROWTH
cdef double HARMLESS, TILT_STEP, MOST_TILT

@cython.final
cdef class Regularization:
    cdef Point point
    cdef readonly double size
    cdef double floor
    cdef readonly double tilt
    cdef double rho, delta

    cdef void divide(self) noexcept nogil
    cdef bint rises_for(self, double error) noexcept nogil
    cdef void after_step(self, Direction d, double step) noexcept nogil
