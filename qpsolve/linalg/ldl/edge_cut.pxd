cimport cython
from qpsolve.linalg.buckets cimport Buckets
from qpsolve.linalg.ldl.coarsening cimport Hierarchy

cdef int SEEDS, MOST_PASSES, PATIENCE, PATIENT_SHARE, KEYS, NEUTRAL_KEY, NODE_WORK, ENTRY_WORK
cdef int INSIDE, FILED, MOVED
cdef double inf

@cython.final
cdef class EdgeCut:
    cdef Hierarchy graph
    cdef int first, last
    cdef int[::1] side
    cdef int[::1] side_weight
    cdef int cut
    cdef int[::1] across
    cdef int[::1] loss
    cdef int[::1] best_side

    # In a pass
    cdef int[::1] state
    cdef Buckets by_loss
    cdef int lowest
    cdef double key_scale
    cdef int[::1] moved

    cdef void find(self) noexcept nogil
    cdef inline double cost(self) noexcept nogil
    cdef inline void enter(self, int level) noexcept nogil
    cdef void grow(self, int level) noexcept nogil
    cdef void take_stock(self) noexcept nogil
    cdef void refine(self) noexcept nogil
    cdef bint improve(self, int to, int patience) noexcept nogil
    cdef inline void flip(self, int v) noexcept nogil
    cdef inline void file(self, int v) noexcept nogil
