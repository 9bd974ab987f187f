from libc cimport math
from qpsolve.dense.primal.working_set cimport WorkingSet

cdef double DOUBTFUL, CANCELLATION, NOISE_IN_Z

cdef class Objective:
    cdef WorkingSet working
    cdef double[::1] c
    cdef double constant, terms, curvature
    cdef readonly double size
    cdef readonly bint is_curved
    cdef double[::1] column, weights, vector, product

    cdef double evaluate(self, double[::1] gradient) noexcept nogil
    cdef void extend(self) noexcept nogil
    cdef void newton(self, double[::1] reduced_gradient, double[::1] out) noexcept nogil
    cdef void load_last_vector(self) noexcept nogil
    cdef void conjugate(self, double[::1] out) noexcept nogil

cdef class Quadratic(Objective):
    cdef readonly double[:, ::1] H
    cdef double[::1] scale

    cdef double evaluate(self, double[::1] gradient) noexcept nogil
    cdef double curvature_of_vector(self) noexcept nogil
    cdef double noise_of_vector(self) noexcept nogil
    cdef void extend(self) noexcept nogil
