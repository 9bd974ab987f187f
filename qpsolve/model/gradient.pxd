cimport cython
from qpsolve.linalg.csc cimport SparseMatrix

cdef int LINEAR, SPARSE_HESSIAN, DENSE_HESSIAN, FACTOR, SPARSE_FACTOR

@cython.final
cdef class Gradient:
    cdef int n
    cdef int form
    cdef const double[::1] c
    cdef double constant
    cdef SparseMatrix sparse
    cdef const double[:, ::1] dense
    cdef const double[::1] observations
    cdef double[::1] misfits
    cdef double[::1] misfit_terms
    cdef double objective
    cdef double[::1] value
    cdef double[::1] terms

    cdef void evaluate(self, const double[::1] x) noexcept nogil
    cdef double add_misfits(self, const double[::1] x) noexcept nogil
    cdef double add_sparse_misfits(self, const double[::1] x) noexcept nogil
    cdef inline void add_row(self, int i, double factor, double size) noexcept nogil
