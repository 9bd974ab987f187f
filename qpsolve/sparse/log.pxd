cimport cython
from qpsolve.runtime.log cimport Log
from qpsolve.linalg.lu.factorization cimport LU

@cython.final
cdef class SparseLog(Log):
    cdef public double objective_scale
    cdef public double objective_offset
    cdef double step
    cdef double reduced_cost
    cdef double pivot
    cdef double gradient_norm
    cdef double condition
    cdef double lower_entries
    cdef double upper_entries
    cdef double enlargements
    cdef int segment
    cdef int entering
    cdef int leaving_superbasic
    cdef int leaving_basic
    cdef int superbasics

    cdef void write(self, int ninf, double value, bint is_objective, LU lu) noexcept nogil
    cdef void forget_step(self) noexcept nogil
    cdef void write_step(self, int ninf, double value, bint is_objective) noexcept nogil
