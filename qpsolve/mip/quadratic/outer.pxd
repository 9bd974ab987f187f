from qpsolve.mip.quadratic.tangents cimport Tangents
from qpsolve.mip.relaxation.cut_rows cimport CutRows
from qpsolve.mip.relaxation.linear cimport LinearRelaxation

cdef int OPTIMAL, MANY_ROUNDS
cdef double MISSING_IN_TRIALS

cdef class OuterRelaxation(LinearRelaxation):
    cdef readonly Tangents tangents
    cdef int first_tangent_byte

    # Settings
    cdef public double accuracy
    cdef public double resolution
    cdef double gap_share
    cdef double square_share
    cdef int most_rounds

    cdef double missing
    cdef readonly long long rounds
    cdef readonly long long refining_work
    cdef readonly long long stalls

    cdef void take(self, CutRows cuts)
    cdef int solve(self, double cutoff, long long iterations) except -1 nogil
    cdef void estimate_trial(self, double cutoff) noexcept nogil
    cdef bint add_tangents(self, double cutoff, int rounds) noexcept nogil
    cdef int save(self, unsigned char[::1] packed) noexcept nogil
    cdef void load(self, unsigned char[::1] packed, int epoch) noexcept nogil
