cimport cython
from qpsolve.mip.domain.domain cimport Domain
from qpsolve.mip.domain.explanation cimport Explanation

cdef int CROSSING, ROWS, WIDEST_SET
cdef double CONFLICT_DECAY, LARGEST_BUMP, LARGEST_INTEGRAL

@cython.final
cdef class ConflictAnalysis:
    cdef Domain domain
    cdef Explanation explanation
    cdef int longest
    cdef int[::1] kept
    cdef int stamp
    cdef int[::1] is_kept

    cdef readonly double[::1] score
    cdef double score_sum
    cdef double bump

    cdef readonly long long calls, work, successes

    cpdef void from_propagation(self) noexcept nogil
    cdef void learn(self) noexcept nogil
    cdef int resolve(self) noexcept nogil
    cdef inline bint has_peer(self, int position) noexcept nogil
    cdef void raise_scores(self, int count) noexcept nogil
