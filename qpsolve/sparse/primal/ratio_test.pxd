cimport cython
from qpsolve.runtime.expand cimport Expand
from qpsolve.linalg.heap cimport Heap
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis

cdef int AT_LOWER, AT_UPPER
cdef double FAIR_PIVOT, inf

@cython.final
cdef class RatioTest:
    cdef Basis basis
    cdef Expand expand
    cdef Heap breakpoints
    cdef int[::1] blocker
    cdef double[::1] distance
    cdef double[::1] rate
    cdef public double pivot_tolerance
    cdef double step
    cdef double largest_rate
    cdef int row
    cdef int state
    cdef int blockers
    cdef bint on_bound

    cdef void find(self, WorkVector column, double sign, double limit, double slope) noexcept nogil
    cdef void snap_to_bound(self) noexcept nogil
    cdef double collect(self, WorkVector column, double sign, bint infeasible) noexcept nogil
    cdef void choose_blocker(self, WorkVector column, double sign, double longest) noexcept nogil
    cdef void pass_breakpoints(self, WorkVector column, double sign, double slope) noexcept nogil
