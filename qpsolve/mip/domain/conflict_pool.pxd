from qpsolve.linalg.line_storage cimport LineStorage
from qpsolve.mip.domain.explanation cimport Explanation
from qpsolve.mip.domain.propagator cimport Propagator
from qpsolve.mip.domain.trail cimport Trail

cdef int CONFLICTS, MOST_CONFLICTS, SHORT, VISIT_WORK, PURGE_WORK, FEW
cdef double KEPT_SHARE

cdef class ConflictPool(Propagator):
    cdef readonly int count
    cdef long long work_at_purge
    cdef int examined
    cdef LineStorage members
    cdef double[::1] uses
    cdef int[::1] first_watch
    cdef int[::1] next_watch

    cdef bint is_full(self) noexcept nogil
    cdef void open(self, int room) noexcept nogil
    cdef void add_member(self, int bound, double value) noexcept nogil
    cdef void close(self, double uses) noexcept nogil
    cdef inline void watch(self, int watch) noexcept nogil
    cdef inline bint holds(self, int e) noexcept nogil
    cdef inline bint fails(self, int e) noexcept nogil
    cdef void propagate(self) noexcept nogil
    cdef void examine(self, int c) noexcept nogil
    cdef void follow(self, int bound) noexcept nogil
    cdef inline void move_watch(self, int watch) noexcept nogil
    cdef void refute(self, int c, int e) noexcept nogil
    cdef void explain(self, int reason, int position, Explanation explanation) noexcept nogil
    cdef void purge(self) noexcept nogil
    cdef void keep(self, int first, int last, double uses) noexcept nogil
