from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis

cdef int BASIC, FIXED
cdef double RELAXATION, inf

cdef class Pricing:
    cdef Basis basis
    cdef public double tolerance
    cdef public bint relative
    cdef int segment
    cdef int taboo_count
    cdef int[::1] is_taboo

    cdef double effective_tolerance(self) noexcept nogil
    cdef void recompute(self) noexcept nogil
    cdef int choose(self) noexcept nogil
    cdef void gradient_changed(self, WorkVector change) noexcept nogil
    cdef void before_exchange(self, int row, int entering, WorkVector column) noexcept nogil
    cdef void rescore(self, int j) noexcept nogil
    cdef void make_taboo(self, int j) noexcept nogil
    cdef void clear_taboo_list(self) noexcept nogil

cdef class PartialPricing(Pricing):
    cdef int segments
    cdef int best
    cdef double best_gain
    cdef double threshold

    cdef void recompute(self) noexcept nogil
    cdef int choose(self) noexcept nogil
    cdef void scan(self, long long offset, long long length, int segment) noexcept nogil
