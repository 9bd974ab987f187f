cimport cython
from qpsolve.linalg.buckets cimport Buckets
from qpsolve.linalg.lu.pivots cimport Pivots
from qpsolve.linalg.line_storage cimport LineStorage

cdef double NOISE
cdef int COLUMN_WORK, ENTRIES_PER_WORK

@cython.final
cdef class DenseBlock:
    cdef Pivots pivots
    cdef double[::1] value
    cdef int[::1] rows, columns, place_of_row
    cdef long long height, width

    cdef void load(self, LineStorage columns, Buckets by_count, long long width) noexcept nogil
    cdef void eliminate(self) noexcept nogil
