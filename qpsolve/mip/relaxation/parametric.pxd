cimport cython
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.qp.reduced_gradient cimport ReducedGradient
from qpsolve.sparse.qp.superbasics cimport Superbasics

cdef int HELD, SUPERBASIC, NOT_DUE, MOST_STEPS
cdef double SMALLEST_PIVOT

@cython.final
cdef class Parametric:
    cdef ReducedGradient method
    cdef Basis basis
    cdef Superbasics superbasics

    cdef void lead_within(self, int j, double lower, double upper) noexcept nogil
    cdef bint make_last(self, int j) noexcept nogil
