cimport cython
from libc cimport math
from qpsolve.mip.domain.conflict_analysis cimport ConflictAnalysis
from qpsolve.mip.domain.domain cimport Domain
from qpsolve.mip.relaxation.base cimport Relaxation
from qpsolve.mip.relaxation.dual_proofs cimport DualProofs
from qpsolve.mip.relaxation.linear cimport LinearRelaxation
from qpsolve.mip.relaxation.safe_bound cimport SafeBound
from qpsolve.mip.relaxation.switching cimport Switching

cdef int OPTIMAL, INFEASIBLE, CUTOFF, ITERATION_LIMIT, SINGULAR, STALLED, STEP_TOO_LARGE, UNBOUNDED
cdef int DOUBTED, SOLVE_WORK
cdef double INTEGRALITY, AGREEMENT, LARGEST_INTEGRAL, CONFLICT_SHARE, inf

@cython.final
cdef class NodeLP:
    cdef readonly Domain domain
    cdef readonly Relaxation relaxation
    cdef readonly SafeBound proof
    cdef readonly int[::1] integers
    cdef readonly ConflictAnalysis analysis
    cdef readonly DualProofs dual_proofs
    cdef public Switching switching

    # Settings
    cdef readonly double cutoff
    cdef public long long iteration_limit
    cdef public double least_cost
    cdef public bint limits_the_step
    cdef object second_opinion
    cdef bint has_second_opinion
    cdef public object offer

    # The last solve
    cdef readonly double bound
    cdef readonly int[::1] fractional
    cdef readonly int fractions
    cdef long long work_told

    cpdef long long work(self) noexcept nogil
    cpdef int solve(self) except -1 nogil
    cpdef int solve_trial(self, long long iterations) except -1 nogil
    cpdef int solve_unproven(self, long long iterations) except -1 nogil
    cdef void pass_bounds_on(self) noexcept nogil
    cdef int confirmed(self, int stop) noexcept nogil
    cdef int judged(self, int stop) noexcept nogil
    cdef void learn_from(self, int stop) noexcept nogil
    cpdef int find_fractions(self) noexcept nogil
    cdef int offer_point(self) except -1 nogil
