from qpsolve.runtime.loop cimport Loop
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.dual.costs cimport DualCosts
from qpsolve.sparse.dual.steepest_edge cimport DualSteepestEdge
from qpsolve.sparse.dual.bound_flipping_ratio_test cimport BoundFlippingRatioTest
from qpsolve.sparse.log cimport SparseLog

cdef int GO_ON, OPTIMAL, INFEASIBLE, ITERATION_LIMIT, SINGULAR, STALLED, CUTOFF, FEASIBLE
cdef int AT_LOWER, AT_UPPER, BASIC, FIXED, HELD, NOT_DUE, INCONSISTENT
cdef int MOST_REJECTED_PIVOTS, MOST_DEGENERATE, CUTOFF_INTERVAL, ITERATION_WORK, SOME_UPDATES, MANY_UPDATES
cdef double PIVOT_AGREEMENT, FRESH_PIVOT_AGREEMENT, SMALL_PIVOT, DEGENERATE_STEP, inf
cdef double NOISE_AT_FIRST, NOISE_AFTER_SOME, NOISE_AFTER_MANY

cdef class DualSimplex(Loop):
    cdef readonly Basis basis
    cdef SparseLog log
    cdef readonly DualCosts costs
    cdef readonly DualSteepestEdge pricing
    cdef BoundFlippingRatioTest ratio
    cdef WorkVector rho
    cdef WorkVector pivot_row
    cdef WorkVector column
    cdef WorkVector flipped
    cdef WorkVector moved
    cdef public double cutoff
    cdef public double pivot_tolerance
    cdef readonly double objective
    cdef double sign
    cdef int row
    cdef int entering
    cdef int degenerate_steps
    cdef int taboo_rows
    cdef int rejected_pivots
    cdef long long next_cutoff_test
    cdef bint duals_stale
    cdef bint values_stale
    cdef bint fresh
    cdef bint may_start_phase_one
    cdef bint perturbed
    cdef bint logged
    cdef bint skips_final_recomputation
    cdef bint has_proofs_checked

    cdef void begin(self, bint perturb, bint may_start_phase_one) noexcept nogil
    cdef void reset_counts(self, bint perturbed) noexcept nogil
    cpdef void resume(self) noexcept
    cpdef void set_bounds(self, int j, double lower, double upper) noexcept
    cdef void change_bounds(self, int j, double lower, double upper) noexcept nogil
    cdef void move_bounds(self, int j, double lower, double upper) noexcept nogil
    cdef bint is_up_to_date(self) noexcept nogil
    cdef void bring_up_to_date(self) noexcept nogil
    cdef void resume_in_place(self) noexcept nogil
    cdef long long work(self) noexcept nogil
    cdef bint must_pause(self) noexcept nogil
    cdef int advance(self) noexcept nogil
    cdef void recompute(self) noexcept nogil
    cdef void recompute_duals(self) noexcept nogil
    cdef int iterate(self) noexcept nogil
    cdef double excess(self) noexcept nogil
    cdef double smallest_pivot(self) noexcept nogil
    cdef bint pivot_is_sound(self) noexcept nogil
    cdef int reject_pivot(self) noexcept nogil
    cdef void flip_bounds(self) noexcept nogil
    cdef void update_duals(self) noexcept nogil
    cdef void exchange(self) noexcept nogil
    cdef int finish_iteration(self) noexcept nogil
    cdef int nothing_leaves(self) noexcept nogil
    cdef int nothing_enters(self) noexcept nogil
    cdef bint is_cut_off(self) noexcept nogil
    cdef void write_log(self) noexcept nogil
    cdef void announce(self, const char* message) noexcept nogil
