cimport cython
from qpsolve.mip.tree.bases cimport Bases
from qpsolve.mip.tree.paths cimport Paths
from qpsolve.mip.tree.queue cimport NodeQueue

cdef int BEST_BOUND_INTERVAL, MOST_BACKTRACKS
cdef double ESTIMATE_WEIGHT, PLUNGE_REACH, inf

@cython.final
cdef class Nodes:
    cdef bint depth_first
    cdef readonly Paths paths
    cdef readonly Bases bases

    # By node
    cdef int[::1] path
    cdef int[::1] basis
    cdef int[::1] depth
    cdef double[::1] bound
    cdef double[::1] estimate
    cdef double[::1] parent_objective
    cdef double[::1] distance
    cdef readonly int used
    cdef int free

    # The plunge
    cdef int[::1] plunge
    cdef double[::1] least_bound
    cdef int height
    cdef int backtracks
    cdef long long plunges
    cdef int last_depth

    cdef NodeQueue by_bound, by_estimate
    cdef readonly double closed_share

    cdef int create(self, int path, int basis, int depth, double bound) except -1 nogil
    cdef void release(self, int node) noexcept nogil
    cdef void close(self, int node) noexcept nogil
    cdef void push(self, int node) noexcept nogil
    cpdef int count(self) noexcept nogil
    cdef double plunge_bound(self) noexcept nogil
    cdef double queue_bound(self) noexcept nogil
    cdef int pop(self, double cutoff) noexcept nogil
    cdef void put_back(self, int node) noexcept nogil
    cdef bint is_promising(self, int node, double cutoff) noexcept nogil
    cdef void enqueue(self, int node) noexcept nogil
    cpdef void prune(self, double cutoff) noexcept nogil
    cpdef void clear(self) noexcept nogil
