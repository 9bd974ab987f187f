cimport cython
from libc cimport math
from qpsolve.runtime.expand cimport Expand
from qpsolve.runtime.loop cimport Loop
from qpsolve.dense.log cimport DenseLog
from qpsolve.dense.primal.objective cimport Objective
from qpsolve.dense.primal.pricing cimport Pricing
from qpsolve.dense.primal.ratio_test cimport RatioTest
from qpsolve.dense.primal.recorder cimport Recorder
from qpsolve.dense.primal.violations cimport Violations
from qpsolve.dense.primal.working_set cimport WorkingSet

cdef int GO_ON, OPTIMAL, INFEASIBLE, UNBOUNDED, STEP_TOO_LARGE, ITERATION_LIMIT, STALLED, FEASIBLE, INACCURATE
cdef int TOO_MANY_SUPERBASICS, AT_LOWER, AT_UPPER, FIXED, ARTIFICIAL, MAX_RESETS, PERIOD_GROWTH
cdef int ITERATION_WORK, DEFAULT_CHECK_FREQUENCY, DEFAULT_EXPAND_FREQUENCY
cdef double GRADIENT_NOISE, DEFAULT_TOLERANCE, DEFAULT_INFINITY, inf

cdef class PrimalActiveSet(Loop):
    cdef readonly WorkingSet working
    cdef readonly Objective objective
    cdef readonly Violations violations
    cdef readonly Pricing pricing
    cdef readonly RatioTest ratio
    cdef DenseLog log
    cdef Expand expand
    cdef Recorder recorder

    # Settings
    cdef double feasibility_tolerance, optimality_tolerance
    cdef public long long check_frequency
    cdef public long long expand_frequency
    cdef public long long feasibility_limit, optimality_limit
    cdef public long long stall_limit
    cdef public int max_moving
    cdef public double infinite_step
    cdef public double infinite_bound
    cdef public bint convex
    cdef public bint minimum_sum
    cdef public bint separate_phases
    cdef public bint artificial_start
    cdef public bint lssol_rules

    # State
    cdef readonly bint optimizing
    cdef readonly double value
    cdef double[::1] reduced_direction
    cdef bint at_minimum
    cdef bint needs_reset
    cdef bint just_reset
    cdef int resets
    cdef long long feasibility_steps, optimality_steps
    cdef int since_check
    cdef bint has_logged

    cdef long long work(self) noexcept nogil
    cdef bint must_pause(self) noexcept nogil
    cdef int advance(self) noexcept nogil
    cdef int iterate(self) noexcept nogil
    cdef void begin_feasibility_phase(self) noexcept nogil
    cdef void reset(self) noexcept nogil
    cdef void evaluate(self) noexcept nogil
    cdef bint is_quadratic(self) noexcept nogil
    cdef bint is_indefinite(self) noexcept nogil
    cdef bint is_stationary(self) noexcept nogil
    cdef bint is_out_of_steps(self) noexcept nogil
    cdef void delete(self, int k) noexcept nogil
    cdef void move_steepest(self) noexcept nogil
    cdef void find_step(self) noexcept nogil
    cdef double slope(self) noexcept nogil
    cdef void set_direction(self, double sign) noexcept nogil
    cdef bint step_is_infinite(self) noexcept nogil
    cdef void move(self) noexcept nogil
    cdef bint moves_only(self, int k) noexcept nogil
    cdef int finish_iteration(self) noexcept nogil
    cdef int no_deletion_helps(self) noexcept nogil
    cdef void write_log(self, bint is_objective) noexcept nogil
