cimport cython
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.basis.matrix cimport ConstraintMatrix
from qpsolve.sparse.dual.simplex cimport DualSimplex

cdef int BASIC, FIXED, FREQUENCY, NOT_DUE, COMMIT_WORK, MOST_NEW_ROWS
cdef double inf

@cython.final
cdef class Editor:
    cdef DualSimplex dual
    cdef Basis basis
    cdef ConstraintMatrix matrix
    cdef int[::1] spare_rows, spare_columns
    cdef readonly int rows_left, columns_left
    cdef int new_entries
    cdef int[::1] entry_row, entry_column
    cdef double[::1] entry_value
    cdef int new_rows
    cdef int[::1] taken_rows
    cdef int drops
    cdef int[::1] is_dropped
    cdef int[::1] cursor

    cdef void make_spare(self, int j) noexcept nogil
    cpdef bint has_room(self, int rows, int columns, long long entries) noexcept nogil
    cpdef int take_row(self) noexcept nogil
    cpdef int take_column(self) noexcept nogil
    cpdef void put(self, int row, int column, double value) noexcept nogil
    cpdef void drop(self, int j) noexcept nogil
    cpdef void commit(self) noexcept nogil
    cdef void retire_dropped(self) noexcept nogil
    cdef void insert_entries(self) noexcept nogil
    cdef void remove_dropped(self) noexcept nogil
    cdef void extend_factors(self) noexcept nogil
