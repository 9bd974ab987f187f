from libc cimport math
from qpsolve.dense.primal.objective cimport Objective

cdef double NEGLIGIBLE, ORTHOGONAL_ENOUGH

cdef class LeastSquares(Objective):
    cdef double[:, ::1] F
    cdef double[::1] b
    cdef int rows
    cdef double[::1] residual
    cdef double[::1] image
    cdef double[::1] projection
    cdef bint has_linear_term
    cdef double[::1] lengths
    cdef double longest_column

    cdef double evaluate(self, double[::1] gradient) noexcept nogil
    cdef double orthogonalize(self) noexcept nogil
    cdef void extend(self) noexcept nogil
    cdef void newton(self, double[::1] reduced_gradient, double[::1] out) noexcept nogil
