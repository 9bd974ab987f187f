from libc cimport math
from qpsolve.dense.primal.objective cimport Objective

cdef double NEGLIGIBLE, ORTHOGONAL_ENOUGH

cdef class LeastSquares(Objective):
    cdef double[:, ::1] F
    cdef double[::1] b, residual, image, shadow, lengths
    cdef int rows
    cdef bint has_linear_term
    cdef double longest_column

    cdef double evaluate(self, double[::1] gradient) noexcept nogil
    cdef double orthogonalize(self) noexcept nogil
    cdef void extend(self) noexcept nogil
    cdef void newton(self, double[::1] reduced_gradient, double[::1] out) noexcept nogil
