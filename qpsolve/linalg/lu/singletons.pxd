cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.linalg.lu.pivots cimport Pivots

cdef int ENTRY_WORK, ROW_WORK

@cython.final
cdef class Singletons:
    cdef SparseMatrix matrix
    cdef Pivots pivots
    cdef int[::1] chosen
    cdef int columns
    cdef int entries
    cdef double largest_entry
    cdef int[::1] row_count, column_count
    cdef int[::1] row_start, row_columns
    cdef int[::1] stack
    cdef int column_singletons, row_singletons

    cdef void eliminate(self, int[::1] chosen, int columns) noexcept nogil
    cdef void take_unit_columns(self) noexcept nogil
    cdef void list_rows(self) noexcept nogil
    cdef void take_column_singletons(self) noexcept nogil
    cdef void take_row_singletons(self) noexcept nogil
    cdef bint take(self, int row, int column) noexcept nogil
