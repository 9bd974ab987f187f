from qpsolve.mip.domain.explanation cimport Explanation
from qpsolve.mip.domain.trail cimport Trail

cdef class Propagator:
    cdef Trail trail
    cdef int head
    cdef readonly long long calls, work, successes

    cdef void propagate(self) noexcept nogil
    cdef void undo(self, int top) noexcept nogil
    cdef void explain(self, int reason, int position, Explanation explanation) noexcept nogil
    cdef void forget_changes(self) noexcept nogil
