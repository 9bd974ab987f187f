from libc cimport math
from qpsolve.dense.primal.working_set cimport WorkingSet

cdef double DOUBTFUL, CANCELLATION, NOISE_IN_Z

cdef class Objective:
    cdef WorkingSet working
    cdef double[::1] c
    cdef double constant
    cdef readonly bint is_quadratic
    cdef readonly double size
    cdef double terms
    cdef double curvature
    cdef double[::1] column
    cdef double[::1] weights
    cdef double[::1] vector
    cdef double[::1] product

    cdef double evaluate(self, double[::1] gradient) noexcept nogil
    cdef void extend(self) noexcept nogil
    cdef void newton(self, double[::1] reduced_gradient, double[::1] out) noexcept nogil
    cdef void load_last_moving_row(self) noexcept nogil
    cdef void conjugate(self, double[::1] out) noexcept nogil

cdef class Quadratic(Objective):
    cdef readonly double[:, ::1] H
    cdef double[::1] scale

    cdef double evaluate(self, double[::1] gradient) noexcept nogil
    cdef double curvature_of_vector(self) noexcept nogil
    cdef double noise_of_vector(self) noexcept nogil
    cdef void extend(self) noexcept nogil
