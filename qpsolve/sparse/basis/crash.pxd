cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.sparse.basis.basis cimport Basis

cdef int SUPERBASIC, BASIC, OPEN, PIVOTED, CLOSED, FREE, PREFERRED, UNIT, DOUBLE, TRIANGLE
cdef double FAR_APART

@cython.final
cdef class TriangularCrash:
    cdef Basis basis
    cdef SparseMatrix A
    cdef int[::1] hints
    cdef int[::1] states
    cdef int[::1] row_status
    cdef int[::1] taken
    cdef double[::1] values
    cdef double tolerance

    cdef void sweep(self) noexcept nogil
    cdef bint belongs_to(self, int j, int kind) noexcept nogil
    cdef int pivot_row(self, int j, int most_entries) noexcept nogil
