cimport cython
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.chance cimport Chance

cdef int COARSEST, MOST_LEVELS, SHUFFLE_WINDOW, NODE_WORK, ENTRY_WORK
cdef double HEAVIEST_SHARE, LEAST_SHRINKAGE, SMALLEST_SHARE, inf

@cython.final
cdef class Hierarchy:
    cdef int levels
    cdef int[::1] first
    cdef int total

    # By node
    cdef int[::1] start
    cdef int[::1] weight
    cdef int[::1] coarse
    cdef int[::1] next_member, first_member
    cdef int[::1] place

    # By entry
    cdef int[::1] index
    cdef int[::1] edge_weight

    cdef int[::1] visits
    cdef Chance chance
    cdef long long work
    cdef Alarm alarm

    cdef void spend(self, long long work) noexcept nogil
    cdef int random_below(self, int limit) noexcept nogil
    cdef double cost_of_split(self, double between, double one, double other) noexcept nogil
    cdef void coarsen(self) noexcept nogil
    cdef int match(self, int first, int last) noexcept nogil
    cdef inline int best_partner(self, int v) noexcept nogil
    cdef inline void join(self, int v, int node) noexcept nogil
    cdef void contract(self, int first, int last) noexcept nogil
