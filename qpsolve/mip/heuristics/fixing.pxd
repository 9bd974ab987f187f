cimport cython
from libc cimport math
from qpsolve.mip.domain.conflict_analysis cimport ConflictAnalysis
from qpsolve.mip.domain.domain cimport Domain
from qpsolve.mip.relaxation.node_lp cimport NodeLP

cdef int DECISION_WORK
cdef double inf

@cython.final
cdef class Fixer:
    cdef Domain domain
    cdef ConflictAnalysis analysis
    cdef readonly int fixed

    # By depth
    cdef int[::1] top_at
    cdef int[::1] fixed_at
    cdef int[::1] place_at
    cdef double[::1] value_at

    cpdef bint fix(self, const int[::1] order, const double[::1] target, int enough, int conflicts,
                   long long budget)
    cdef bint run(self, const int[::1] order, const double[::1] target, int enough, int conflicts,
                  long long budget) noexcept nogil
    cdef inline bint is_fixed(self, int j) noexcept nogil
    cdef void count_fixed(self, int start) noexcept nogil
    cdef void exclude(self, int j, double value, double target) noexcept nogil
