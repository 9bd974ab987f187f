cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.lu.factorization cimport LU
from qpsolve.linalg.vector cimport WorkVector

cdef double NEGLIGIBLE, inf

@cython.final
cdef class Ratios:
    cdef SparseMatrix columns, rows
    cdef LU lu
    cdef WorkVector by_row
    cdef WorkVector tableau_row
    cdef readonly double[:, ::1] steps

    cpdef void of_costs(self, int[::1] positions, int[::1] basic, double[::1] fall, double[::1] rise) noexcept nogil
    cpdef void of_bounds(self, int[::1] items, double[::1] fall, double[::1] rise) noexcept nogil
    cdef void ratio_test(self, int j, WorkVector rates, double[::1] fall, double[::1] rise) noexcept nogil
