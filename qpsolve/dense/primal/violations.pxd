cimport cython
from qpsolve.dense.primal.working_set cimport WorkingSet

cdef int BASIC
cdef double VALUE_NOISE

@cython.final
cdef class Violations:
    cdef WorkingSet working
    cdef readonly double[::1] side
    cdef int count
    cdef bint elastic
    cdef double terms

    cdef void classify(self, double tolerance) noexcept nogil
    cdef double evaluate(self, double[::1] gradient) noexcept nogil
