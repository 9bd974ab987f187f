cimport cython
from qpsolve.linalg.buckets cimport Buckets
from qpsolve.linalg.ldl.coarsening cimport Hierarchy
from qpsolve.linalg.ldl.edge_cut cimport EdgeCut

cdef int SEPARATOR, SEEDS, MOST_PASSES, PATIENCE, MOST_PATIENCE, KEYS, NEUTRAL_KEY, NODE_WORK, ENTRY_WORK
cdef double SMALLEST_RATIO, KEYS_PER_NODE, inf

@cython.final
cdef class Separator:
    cdef Hierarchy graph
    cdef EdgeCut edge_cut
    cdef int[::1] side
    cdef int[::1] side_weight
    cdef int[::1] members
    cdef int count
    cdef int[::1] best_side

    # In a pass
    cdef int[::1] loss
    cdef Buckets by_loss
    cdef int lowest
    cdef double key_scale
    cdef int[::1] moved
    cdef long long work

    cdef double find(self) noexcept nogil
    cdef double find_from_cut(self) noexcept nogil
    cdef inline double cost(self) noexcept nogil
    cdef void grow(self, int level) noexcept nogil
    cdef void take_stock(self, int level) noexcept nogil
    cdef void refine(self) noexcept nogil
    cdef bint improve(self, int to, int patience) noexcept nogil
    cdef inline void move(self, int v, int to) noexcept nogil
    cdef inline void pull(self, int v, int source) noexcept nogil
    cdef inline void rate(self, int v, int source) noexcept nogil
    cdef inline void file(self, int v) noexcept nogil
    cdef inline void assign(self, int v, int side) noexcept nogil
    cdef inline void count_reading(self, int v) noexcept nogil
