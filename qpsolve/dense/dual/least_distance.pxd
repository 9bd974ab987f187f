cimport cython
from libc cimport math
from qpsolve.runtime.loop cimport Loop
from qpsolve.dense.log cimport DenseLog
from qpsolve.linalg.dense.kernels cimport Kernels
from qpsolve.linalg.dense.triangular_factor cimport TriangularFactor

cdef int CUTOFF, GO_ON, OPTIMAL, INFEASIBLE, ITERATION_LIMIT, STALLED, AT_LOWER, AT_UPPER, BASIC, FIXED
cdef double DEPENDENT, inf

cdef class LeastDistance(Loop):
    cdef Kernels kernels
    cdef DenseLog log
    cdef readonly TriangularFactor factor
    cdef readonly double[:, ::1] M, held
    cdef readonly double[::1] lower, upper, tolerance, u, weight
    cdef readonly int[::1] state, member, slot_at
    cdef int[::1] label
    cdef double[::1] values, normal, products, column, shift
    cdef int n, rows, entering, violated, logged
    cdef double sign, missing, entering_weight, offset, cutoff
    cdef readonly double objective

    cdef long long work(self) noexcept nogil
    cdef bint must_pause(self) noexcept nogil
    cdef int advance(self) noexcept nogil
    cdef void evaluate(self) noexcept nogil
    cdef void evaluate_within_step(self) noexcept nogil
    cdef bint choose_violated(self) noexcept nogil
    cdef double project(self) noexcept nogil
    @cython.final
    cdef inline double signed_shift(self, int t) noexcept nogil
    cdef int first_to_vanish(self) noexcept nogil
    cdef void add(self, double curvature) noexcept nogil
    cdef void drop(self, int place) noexcept nogil
    cdef void write_log(self) noexcept nogil
    cdef void resume(self) noexcept nogil
