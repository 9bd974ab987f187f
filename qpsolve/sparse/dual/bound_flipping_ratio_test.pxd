cimport cython
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis

cdef int HELD
cdef double FAIR_PIVOT, WIDENING, STEP_MARGIN, inf

@cython.final
cdef class BoundFlippingRatioTest:
    cdef Basis basis
    cdef int[::1] candidate
    cdef int[::1] group_end
    cdef double[::1] rate
    cdef double[::1] dual_slack
    cdef int flips
    cdef int groups
    cdef double tolerance

    cdef int choose(self, WorkVector row, double sign, double slope, double min_pivot, bint any_held) noexcept nogil
    cdef int collect(self, WorkVector row, double sign, double min_pivot, bint any_held) noexcept nogil
    cdef double relaxed_step(self, int first, int last) noexcept nogil
    cdef int move_ahead(self, int first, int last, double step) noexcept nogil
    cdef double slope_used(self, int first, int last) noexcept nogil
    cdef int within_reach(self, int count, double slope) noexcept nogil
    cdef int largest_pivot(self, int first, int last) noexcept nogil
