cimport cython
from qpsolve.linalg.buckets cimport Buckets
from qpsolve.linalg.lu.dense_block cimport DenseBlock
from qpsolve.linalg.lu.pivots cimport Pivots
from qpsolve.linalg.line_storage cimport LineStorage
from qpsolve.linalg.lu.singletons cimport Singletons

cdef double NOISE, DENSE, FAIRLY_DENSE
cdef int SEARCH_LIMIT, SMALLEST_DENSE_BLOCK, SPARE_ROOM

@cython.final
cdef class Markowitz:
    cdef Pivots pivots
    cdef LineStorage rows, columns
    cdef Buckets rows_by_count, columns_by_count
    cdef double[::1] column_max, multiplier
    cdef int[::1] updated_in
    cdef DenseBlock block
    cdef int size, rows_left, columns_left, entries_left, stamp
    cdef int best_row, best_column, columns_when_fairly_dense, columns_when_dense
    cdef double best_merit, best_ratio, merit_sum

    cdef void eliminate(self, Singletons first_stage) noexcept nogil
    cdef void load(self, Singletons first_stage) noexcept nogil
    cdef void file_column(self, int c) noexcept nogil
    cdef bint find_pivot(self) noexcept nogil
    cdef inline void consider(self, int row, int column, double value, double merit) noexcept nogil
    cdef void search_column(self, int c) noexcept nogil
    cdef void search_row(self, int i) noexcept nogil
    cdef void pivot_on(self, int row, int column) noexcept nogil
    cdef void update_column(self, int c, int step) noexcept nogil
