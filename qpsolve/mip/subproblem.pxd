cimport cython
from libc cimport math
from qpsolve.mip.domain cimport Domain
from qpsolve.mip.relaxation cimport Relaxation
from qpsolve.mip.safe_bound cimport SafeBound

cdef int OPTIMAL, INFEASIBLE, CUTOFF, ITERATION_LIMIT, SINGULAR, STALLED, STEP_TOO_LARGE, UNBOUNDED
cdef int DOUBTED, SOLVE_WORK
cdef double INTEGRALITY, AGREEMENT, LARGEST_INTEGRAL, inf

@cython.final
cdef class Subproblem:
    cdef readonly Domain domain
    cdef readonly Relaxation relaxation
    cdef readonly SafeBound proof
    cdef readonly int[::1] integers, fractional
    cdef readonly int fractions
    cdef readonly double bound
    cdef public double cutoff, least_cost
    cdef public long long iteration_limit
    cdef public bint limits_the_step
    cdef public object second_opinion
    cdef long long work_told

    cpdef long long work(self) noexcept
    cpdef int solve(self) except -1
    cdef int solve_trial(self, long long iterations) except -1
    cpdef int solve_unproven(self, long long iterations) except -1
    cdef int confirmed(self, int stop) except -1
    cdef int judged(self, int stop) noexcept
    cpdef int find_fractions(self) noexcept
