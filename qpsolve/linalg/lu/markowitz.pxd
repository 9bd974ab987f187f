cimport cython
from qpsolve.linalg.buckets cimport Buckets
from qpsolve.linalg.lu.dense_block cimport DenseBlock
from qpsolve.linalg.lu.pivots cimport Pivots
from qpsolve.linalg.line_storage cimport LineStorage
from qpsolve.linalg.lu.singletons cimport Singletons

cdef double NOISE, DENSE, FAIRLY_DENSE, inf
cdef int SEARCH_LIMIT, ROW_SEARCH_LIMIT, SMALLEST_DENSE_BLOCK, SPARE_ROOM
cdef int LOAD_WORK, PIVOT_WORK, MULTIPLIER_WORK, COLUMN_WORK, ENTRY_WORK

@cython.final
cdef class Markowitz:
    cdef Pivots pivots
    cdef int size
    cdef DenseBlock block

    # The active submatrix
    cdef LineStorage rows, columns
    cdef Buckets rows_by_count, columns_by_count
    cdef double[::1] column_max
    cdef int rows_left, columns_left
    cdef int entries_left

    # The best pivot of the search so far
    cdef int best_row, best_column
    cdef double best_merit
    cdef double best_ratio

    # The elimination of one pivot
    cdef double[::1] multiplier
    cdef int stamp
    cdef int[::1] updated_in

    # For the monitoring file
    cdef double merit_sum
    cdef int columns_when_fairly_dense, columns_when_dense

    cdef void eliminate(self, Singletons first_stage) noexcept nogil
    cdef void load(self, Singletons first_stage) noexcept nogil
    cdef void insert_column(self, int c) noexcept nogil
    cdef bint find_pivot(self) noexcept nogil
    cdef inline void consider(self, int row, int column, double value, double merit) noexcept nogil
    cdef void search_column(self, int c) noexcept nogil
    cdef void search_row(self, int i) noexcept nogil
    cdef void pivot_on(self, int row, int column) noexcept nogil
    cdef void update_column(self, int c, int step) noexcept nogil
