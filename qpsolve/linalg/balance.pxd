cimport cython
from qpsolve.linalg.csc cimport SparseMatrix

cdef int SWEEPS

@cython.final
cdef class Balance:
    cdef readonly SparseMatrix columns, rows
    cdef double[::1] by_column, by_row, is_set
    cdef readonly double[::1] exponent
    cdef readonly int[::1] part
    cdef readonly int parts
    cdef int[::1] queue
    cdef int n

    cdef void spread_from(self, int root) noexcept nogil
    cdef inline int enqueue(self, SparseMatrix lines, int k, int offset, int found) noexcept nogil
    cdef inline void average(self, int node) noexcept nogil
    cdef inline double mean(self, SparseMatrix lines, double[::1] logs, int k, int offset, double sign) noexcept nogil
