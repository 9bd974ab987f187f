cimport cython
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.csc cimport SparseMatrix

cdef int WIDEST

@cython.final
cdef class Supernodes:
    cdef SparseMatrix graph
    cdef Alarm alarm
    cdef readonly int n, count
    cdef readonly int[::1] order, position, first, owner, rows
    cdef readonly long long[::1] row_start, panel
    cdef int[::1] parent, below, mark
    cdef readonly double flops

    cdef void find_parents(self) noexcept nogil
    cdef void postorder(self, int[::1] child, int[::1] sibling, int[::1] new_order) noexcept nogil
    cdef void count_columns(self) noexcept nogil
    cdef void group(self) noexcept nogil
    cdef void list_rows(self, long long[::1] cursor) noexcept nogil
    cdef long long place_of(self, int i, int j) noexcept nogil
