cimport cython
from qpsolve.runtime.expand cimport Expand
from qpsolve.runtime.loop cimport Loop
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.log cimport SparseLog
from qpsolve.sparse.primal.pricing cimport Pricing
from qpsolve.sparse.primal.ratio_test cimport RatioTest

cdef int GO_ON, OPTIMAL, INFEASIBLE, UNBOUNDED, STEP_TOO_LARGE, ITERATION_LIMIT, SINGULAR, STALLED
cdef int AT_LOWER, AT_UPPER, NOT_DUE, RESIDUAL, INCONSISTENT, MOST_RESETS, ITERATION_WORK
cdef double SMALL_PIVOT, LARGE_COLUMN_SHARE, COST_AGREEMENT, DEFAULT_INFINITE_STEP, ORDINARY_STEP, inf

cdef class PrimalSimplex(Loop):
    cdef readonly Basis basis
    cdef SparseLog log
    cdef readonly Pricing pricing
    cdef readonly RatioTest ratio
    cdef Expand expand
    cdef WorkVector column
    cdef WorkVector change
    cdef public long long check_frequency
    cdef public long long expand_frequency
    cdef public double infinite_step
    cdef public object kind
    cdef readonly int ninf
    cdef readonly int entering
    cdef double tolerance
    cdef double objective
    cdef double sinf
    cdef double sign
    cdef int resets
    cdef int since_check
    cdef bint stale
    cdef bint fresh
    cdef bint accepts_small_pivots
    cdef bint announced
    cdef bint was_feasible

    cdef long long work(self) noexcept nogil
    cdef bint must_pause(self) noexcept nogil
    cdef int advance(self) noexcept nogil
    cdef int iterate(self) noexcept nogil
    cdef void recompute(self) noexcept nogil
    cdef void count_infeasibilities(self) noexcept nogil
    cdef void use_true_objective(self) noexcept nogil
    @cython.final
    cdef inline double violation_sign(self, int row) noexcept nogil
    @cython.final
    cdef inline double excess(self, int row, double sign) noexcept nogil
    cdef bint prepare_column(self, int entering) noexcept nogil
    cdef bint pivot_is_poor(self) noexcept nogil
    cdef bint step_is_infinite(self) noexcept nogil
    cdef void move(self) noexcept nogil
    cdef void update_infeasibilities(self, double step) noexcept nogil
    cdef void exchange(self) noexcept nogil
    cdef int finish_iteration(self) noexcept nogil
    cdef void check_residual(self) noexcept nogil
    cdef void write_log(self) noexcept nogil
    cdef int nothing_enters(self) noexcept nogil
    cdef int reject_pivot(self, int entering) noexcept nogil
    cdef bint is_confirmed(self) noexcept nogil
    cdef void reset(self) noexcept nogil
