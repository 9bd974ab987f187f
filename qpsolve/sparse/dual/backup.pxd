cimport cython
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.dual.simplex cimport DualSimplex

cdef int BASIC, NOT_DUE, COPY_WORK

@cython.final
cdef class Backup:
    cdef DualSimplex dual
    cdef Basis basis

    # By variable
    cdef double[::1] lower, upper
    cdef double[::1] gradient
    cdef double[::1] x
    cdef double[::1] d
    cdef int[::1] state

    # By row
    cdef int[::1] basic
    cdef double[::1] value
    cdef double[::1] weight

    cdef double objective
    cdef bint altered
    cdef bint is_distorted
    cdef int nonbasic_free

    cpdef void save(self) noexcept nogil
    cpdef void restore(self) noexcept nogil
    cpdef void release(self) noexcept nogil
