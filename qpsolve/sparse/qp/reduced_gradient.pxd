from libc cimport math
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.primal.simplex cimport PrimalSimplex
from qpsolve.sparse.qp.superbasics cimport Superbasics

cdef int GO_ON, UNBOUNDED, STEP_TOO_LARGE, ITERATION_LIMIT, TOO_MANY_SUPERBASICS, INACCURATE
cdef int AT_LOWER, AT_UPPER, HELD, SUPERBASIC, NOT_DUE, INCONSISTENT, MOST_NEWTON_STEPS
cdef double LARGE_Z, SMALL_PIVOT, STATIONARY, GRADIENT_NOISE, FLAT_SLOPE, inf

cdef class ReducedGradient(PrimalSimplex):
    cdef SparseMatrix H
    cdef readonly Superbasics superbasics
    cdef int[::1] wanted
    cdef int waiting
    cdef int blocker
    cdef int newton_steps
    cdef public int most_superbasics
    cdef public double rank_tolerance
    cdef public long long next_repair
    cdef double norm
    cdef double length
    cdef public bint logs_largest
    cdef bint is_reduced
    cdef bint rebuilt

    cdef long long work(self) noexcept nogil
    cdef void recompute(self) noexcept nogil
    cdef void use_true_objective(self) noexcept nogil
    cdef void hold_superbasics(self) noexcept nogil
    cdef void admit_waiting(self) noexcept nogil
    cdef void reduce_gradient(self) noexcept nogil
    cdef int iterate(self) noexcept nogil
    cdef bint is_stationary(self) noexcept nogil
    cdef int release(self) noexcept nogil
    cdef bint find_step(self) noexcept nogil
    cdef int reject_direction(self) noexcept nogil
    cdef bint pivot_needs_fresh_factors(self) noexcept nogil
    cdef void find_blocker(self, double limit) noexcept nogil
    cdef double limit_by_superbasics(self, double limit) noexcept nogil
    cdef bint step_is_infinite(self) noexcept nogil
    cdef void take_step(self) noexcept nogil
    cdef void fix_superbasic(self) noexcept nogil
    cdef void replace_basic(self) noexcept nogil
    cdef double logged_norm(self) noexcept nogil
    cdef void write_log(self) noexcept nogil
