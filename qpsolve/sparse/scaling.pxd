cimport cython
from libc cimport math
from qpsolve.linalg.csc cimport SparseMatrix

cdef double DAMPING, SMALL_ENTRY, inf

@cython.final
cdef class Scaler:
    cdef SparseMatrix A
    cdef readonly double[::1] row
    cdef readonly double[::1] column
    cdef double[::1] row_smallest, row_largest
    cdef double smallest, largest
    cdef double ratio

    cdef int small_entries(self) noexcept nogil
    cdef void balance_rows(self, double damping) noexcept nogil
    cdef void balance_columns(self, double damping) noexcept nogil
