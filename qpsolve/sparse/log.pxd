cimport cython
from qpsolve.runtime.log cimport Log
from qpsolve.linalg.lu.factorization cimport LU

@cython.final
cdef class SparseLog(Log):
    cdef public double objective_scale, objective_offset
    cdef double step, reduced_cost, pivot, gradient_norm, condition
    cdef int segment, entering, leaving_superbasic, leaving_basic, superbasics

    cdef void write(self, int ninf, double value, bint is_objective, LU lu) noexcept nogil
    cdef void forget_step(self) noexcept nogil
    cdef void write_step(self, int ninf, double value, bint is_objective) noexcept nogil
