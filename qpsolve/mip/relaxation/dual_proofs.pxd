cimport cython
from libc cimport math
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.mip.domain.conflict_analysis cimport ConflictAnalysis
from qpsolve.mip.domain.domain cimport Domain
from qpsolve.mip.relaxation.safe_bound cimport SafeBound

cdef double EPS, HUGE, SMALLEST_ENTRY, inf

@cython.final
cdef class DualProofs:
    cdef SafeBound proof
    cdef ConflictAnalysis analysis
    cdef Domain domain
    cdef int longest
    cdef WorkVector row
    cdef readonly long long calls, work, successes

    cdef void learn(self, double[::1] x, double cutoff) noexcept nogil
    cdef void explain(self, double[::1] x, double surplus) noexcept nogil
    cdef void keep_as_row(self, double[::1] x, double surplus) noexcept nogil
