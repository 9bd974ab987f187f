from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis

cdef int BASIC, FIXED
cdef double RELAXATION, inf

cdef class Pricing:
    cdef Basis basis
    cdef public double tolerance
    cdef public bint relative
    cdef int segment, rejections
    cdef int[::1] rejected

    cdef double least_gain(self) noexcept nogil
    cdef void recompute(self) noexcept nogil
    cdef int choose(self) noexcept nogil
    cdef void gradient_changed(self, WorkVector change) noexcept nogil
    cdef void before_exchange(self, int row, int entering, WorkVector column) noexcept nogil
    cdef void rescore(self, int j) noexcept nogil
    cdef void reject(self, int j) noexcept nogil
    cdef void forgive(self) noexcept nogil

cdef class PartialPricing(Pricing):
    cdef int segments, best
    cdef double best_gain, threshold

    cdef void recompute(self) noexcept nogil
    cdef int choose(self) noexcept nogil
    cdef void scan(self, long long offset, long long length, int segment) noexcept nogil
