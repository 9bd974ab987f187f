cimport cython
from libc cimport math
from qpsolve.runtime.expand cimport Expand
from qpsolve.dense.primal.violations cimport Violations
from qpsolve.dense.primal.working_set cimport WorkingSet

cdef int AT_LOWER, AT_UPPER, BASIC, FIXED
cdef double SMALLEST_PIVOT, FAIR_PIVOT, inf

@cython.final
cdef class RatioTest:
    cdef WorkingSet working
    cdef Violations violations
    cdef Expand expand
    cdef readonly double[::1] side
    cdef readonly double[::1] direction
    cdef double length
    cdef double step
    cdef int blocking, blocking_state

    cdef void find(self, double limit) noexcept nogil
    cdef inline double rate(self, int k) noexcept nogil
    cdef inline double distance(self, int k) noexcept nogil
    cdef void choose(self, int k, double step, bint upper) noexcept nogil
    cdef void choose_violated(self, double longest) noexcept nogil
    cdef inline bint can_satisfy(self, int k, double longest) noexcept nogil
    cdef inline double step_to_satisfy(self, int k) noexcept nogil
    cdef inline double pivot(self, int k) noexcept nogil
