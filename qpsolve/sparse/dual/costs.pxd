cimport cython
from libc cimport math
from qpsolve.linalg.chance cimport Chance
from qpsolve.sparse.basis.basis cimport Basis

cdef int AT_LOWER, AT_UPPER, BASIC, FIXED, HELD
cdef double NEAR_PERTURBATION, SLACK_PERTURBATION, FREE_BOX, NOISE_IN_BOUND, inf

@cython.final
cdef class DualCosts:
    cdef Basis basis
    cdef double[::1] random
    cdef double[::1] true_lower, true_upper
    cdef readonly double tolerance
    cdef public double perturbation
    cdef public bint stays_near
    cdef readonly bint altered
    cdef readonly bint is_distorted
    cdef readonly bint in_phase_one
    cdef int nonbasic_free

    cdef void restore(self) noexcept nogil
    cdef void perturb(self) noexcept nogil
    cdef void perturb_nonbasic(self) noexcept nogil
    cdef void perturb_columns(self) noexcept nogil
    cdef void shift(self, int j, double d) noexcept nogil
    cdef int flip_to_feasible(self, bint shifting) noexcept nogil
    cdef int count_infeasible(self) noexcept nogil
    cdef void begin_phase_one(self) noexcept nogil
    cdef void end_phase_one(self) noexcept nogil
    cdef void adopt_bounds(self) noexcept nogil
    cdef double objective(self) noexcept nogil
    cdef double proven_bound(self) noexcept nogil
