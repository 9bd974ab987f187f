cimport cython
from libc cimport math
from qpsolve.linalg.arena cimport Arena
from qpsolve.dense.dual.least_distance cimport LeastDistance
from qpsolve.dense.log cimport DenseLog
from qpsolve.linalg.dense.kernels cimport Kernels
from qpsolve.model.errors cimport DualErrors, PrimalErrors

cdef int AT_LOWER, AT_UPPER, BASIC, FIXED, OPTIMAL, REFINEMENTS
cdef double REFINED, WELL_CONDITIONED, NOISE, HUGE, CANCELLATION, inf, nan

@cython.final
cdef class DualDriver:
    cdef readonly object problem
    cdef int n, size
    cdef Kernels kernels
    cdef long long work_before
    cdef public bint has_begun
    cdef readonly DenseLog log
    cdef double[::1] b
    cdef double at_zero
    cdef readonly LeastDistance method
    cdef readonly double[::1] lengths
    cdef readonly bint is_well_conditioned

    cdef readonly object answer
    cdef readonly object x_array
    cdef double[::1] x
    cdef double[::1] multipliers
    cdef double[::1] row_values
    cdef double[::1] states
    cdef double[::1] residuals
    cdef readonly double objective
    cdef PrimalErrors point
    cdef DualErrors errors
    cdef double[::1] weights, residual, change, by_slot

    cdef void normalize(self, double tolerance) noexcept nogil
    cdef double frobenius_condition(self, double[:, :] R) noexcept nogil
    cpdef void load(self) noexcept nogil
    cpdef bint solve_at_once(self, long long iteration_limit, long long budget) noexcept nogil
    cdef bint is_exact_when_clipped(self) noexcept nogil
    cpdef long long work_of_solve(self) noexcept
    cdef void read_answer(self) noexcept nogil
    cdef double measure(self) noexcept nogil
    cdef double refined_residual(self) noexcept nogil
    cdef void refine(self) noexcept nogil
