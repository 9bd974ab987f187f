cimport cython
from libc cimport math
from qpsolve.linalg.arena cimport Arena
from qpsolve.runtime.loop cimport Loop
from qpsolve.dense.log cimport DenseLog
from qpsolve.linalg.dense.kernels cimport Kernels
from qpsolve.linalg.dense.triangular_factor cimport TriangularFactor

cdef int CUTOFF, GO_ON, OPTIMAL, INFEASIBLE, ITERATION_LIMIT, STALLED, AT_LOWER, AT_UPPER, BASIC, FIXED
cdef int BASE_PATIENCE, PATIENCE_PER_VARIABLE
cdef double DEPENDENT, INDEPENDENT, SMALLEST_PIVOT, EQUALITY_PRIORITY, inf

cdef class LeastDistance(Loop):
    cdef Kernels kernels
    cdef DenseLog log
    cdef long long last_logged

    # The problem
    cdef int rows, n
    cdef readonly double[:, ::1] M
    cdef readonly double[::1] lower, upper
    cdef readonly double[::1] tolerance
    cdef readonly double[::1] centre
    cdef double offset
    cdef double cutoff

    # The point
    cdef readonly double[::1] u
    cdef double[::1] values
    cdef readonly int[::1] state
    cdef readonly double objective
    cdef int violated_count

    # The working set
    cdef readonly TriangularFactor factor
    cdef readonly int[::1] slot_at
    cdef readonly int[::1] member
    cdef readonly double[:, ::1] working_rows
    cdef readonly double[::1] multiplier

    # The row that is being added
    cdef int entering
    cdef double[::1] normal
    cdef double sign
    cdef double violation
    cdef double entering_multiplier
    cdef double[::1] products
    cdef double[::1] column
    cdef double[::1] dual_direction

    cdef long long work(self) noexcept nogil
    cdef bint must_pause(self) noexcept nogil
    cdef int advance(self) noexcept nogil
    cdef void evaluate(self) noexcept nogil
    cdef void evaluate_within_step(self) noexcept nogil
    cdef bint choose_violated(self) noexcept nogil
    cdef double project(self) noexcept nogil
    @cython.final
    cdef inline double signed_dual_direction(self, int t) noexcept nogil
    cdef int dual_ratio_test(self) noexcept nogil
    cdef void add(self, double curvature) noexcept nogil
    cdef void drop(self, int place) noexcept nogil
    cdef void write_log(self) noexcept nogil
    cdef void resume(self) noexcept nogil
    cdef void hold(self, int k, int state) noexcept nogil
    cdef void clear(self) noexcept nogil
    @cython.final
    cdef void compute_point(self) noexcept nogil
    @cython.final
    cdef void load_entering(self, int k) noexcept nogil
    @cython.final
    cdef int load_active_bounds(self) noexcept nogil
    @cython.final
    cdef int solve_for_multipliers(self) noexcept nogil
