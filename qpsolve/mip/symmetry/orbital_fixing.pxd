from qpsolve.mip.domain.propagator cimport Propagator
from qpsolve.mip.domain.trail cimport Trail

cdef int BRANCHING, IN_TREE, UNEXPLAINED, MOVE_WORK, LOOKUP_WORK

cdef class OrbitalFixing(Propagator):
    cdef int[::1] start
    cdef int[::1] mover
    cdef int[::1] image

    cdef int[::1] obstacle
    cdef int[::1] awaited

    cdef int records
    cdef int[::1] record_head
    cdef int[::1] record_mover
    cdef int[::1] record_obstacle

    cdef void propagate(self) noexcept nogil
    cdef void follow(self) noexcept nogil
    cdef void repeat(self, int g, int position, int image) noexcept nogil
    cdef void resume(self, int g) noexcept nogil
    cdef int image_of(self, int g, int j) noexcept nogil
    cdef void set_obstacle(self, int g, int position) noexcept nogil
    cdef void undo(self, int top) noexcept nogil
