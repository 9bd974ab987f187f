cimport cython
from libc cimport math
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.mip.domain.activities cimport Activities
from qpsolve.mip.domain.explanation cimport Explanation
from qpsolve.mip.domain.propagator cimport Propagator
from qpsolve.mip.domain.trail cimport Trail

cdef int ROWS, MOST_LEARNED_ROWS, MOST_PROPAGATED_CUTS, ALARM_INTERVAL
cdef double TOLERANCE, WORTHWHILE, SMALLEST_GAIN, HUGE, EPS, HARMLESS, LARGEST_INTEGRAL, inf

cdef class RowPropagator(Propagator):
    cdef readonly Activities rows

    # By inequality
    cdef double[::1] reach
    cdef double[::1] uses
    cdef int[::1] is_queued
    cdef int[::1] queue
    cdef int queue_start, queue_end

    cdef int scans
    cdef int[::1] scanned_row
    cdef int[::1] scanned_at
    cdef double[::1] earlier_reach

    cdef int model_rows
    cdef int objective_row
    cdef double objective_scale
    cdef double constant
    cdef int fixed_rows
    cdef readonly int cuts
    cdef readonly int proofs

    cdef void add_rows(self, SparseMatrix transposed, const double[::1] lower, const double[::1] upper) noexcept nogil
    cdef void add_row(self, SparseMatrix transposed, int k, double sign, double limit) noexcept nogil
    cpdef void add_cuts(self, SparseMatrix transposed, const double[::1] upper) noexcept
    cdef bint add_proof(self, WorkVector row, double limit) noexcept nogil
    cdef void begin_row(self, int i, double uses) noexcept nogil
    cdef void set_cutoff(self, double cutoff) noexcept nogil
    cdef inline void wake(self, int i) noexcept nogil
    cdef inline int next_row(self) noexcept nogil
    cdef void catch_up(self) noexcept nogil
    cdef void undo(self, int top) noexcept nogil
    cdef void forget_changes(self) noexcept nogil
    cdef void propagate(self) noexcept nogil
    cdef void propagate_row(self, int i) noexcept nogil
    cdef void lower_reach(self, int i, double reach) noexcept nogil
    cdef void imply_integer(self, int i, int j, double a, double base) noexcept nogil
    cdef void imply_continuous(self, int i, int j, double a, double base) noexcept nogil
    cdef bint is_worthwhile(self, int j, double value, bint is_upper) noexcept nogil
    cdef void imply(self, int i, int j, double value, bint is_upper) noexcept nogil
    cdef void explain(self, int reason, int position, Explanation explanation) noexcept nogil
    cdef void purge(self) noexcept nogil
