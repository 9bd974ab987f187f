cimport cython
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.mip.symmetry.partition cimport Partition

cdef int MOST_FAILURES, CHECK_WORK

@cython.final
cdef class AutomorphismSearch:
    cdef Partition partition
    cdef double[::1] edge_weight
    cdef int wanted
    cdef long long work_limit
    cdef long long work_told
    cdef Alarm alarm
    cdef readonly list generators
    cdef int[::1] orbit

    # The first path
    cdef int levels
    cdef int[::1] target
    cdef int[::1] chosen
    cdef int[::1] splits
    cdef int[::1] singletons
    cdef int[::1] trace
    cdef int[::1] leaf

    # The permutation in hand
    cdef int moves
    cdef int[::1] moved
    cdef int[::1] image
    cdef int[::1] preimage
    cdef int matched
    cdef double[::1] weight_to
    cdef int[::1] candidates

    cdef bint must_stop(self) noexcept nogil
    cdef bint follow_first_path(self) noexcept nogil
    cdef void go_back(self, int level) noexcept nogil
    cdef int root_of(self, int v) noexcept nogil
    cdef int search_level(self, int level) except -1 nogil
    cdef bint finds_automorphism(self, int level, int v) noexcept nogil
    cdef bint agrees(self, int level, int v) noexcept nogil
    cdef bint descend(self, int level) noexcept nogil
    cdef inline void add_move(self, int v, int image) noexcept nogil
    cdef void forget_moves(self, int kept) noexcept nogil
    cdef bint match_singletons(self) noexcept nogil
    cdef void close_cycles(self) noexcept nogil
    cdef bint is_automorphism(self) noexcept nogil
    cdef bint has_same_edges(self, int v, int image) noexcept nogil
