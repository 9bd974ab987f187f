cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.lu.pivots cimport Pivots

@cython.final
cdef class Singletons:
    cdef SparseMatrix matrix
    cdef Pivots pivots
    cdef int[::1] chosen, row_count, column_count, row_start, row_columns, stack
    cdef int columns, entries, column_singletons, row_singletons
    cdef double largest_entry

    cdef void eliminate(self, int[::1] chosen, int columns) noexcept nogil
    cdef void take_unit_columns(self) noexcept nogil
    cdef void list_rows(self) noexcept nogil
    cdef void take_column_singletons(self) noexcept nogil
    cdef void take_row_singletons(self) noexcept nogil
    cdef bint take(self, int row, int column) noexcept nogil
