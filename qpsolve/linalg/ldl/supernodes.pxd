cimport cython
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.csc cimport SparseMatrix

cdef int WIDEST_PANEL, ROW_WORK

@cython.final
cdef class Supernodes:
    cdef SparseMatrix graph
    cdef Alarm alarm
    cdef readonly int n
    cdef readonly int[::1] order, position
    cdef readonly double flops

    # By column of L
    cdef int[::1] parent
    cdef int[::1] column_count
    cdef readonly int[::1] owner
    cdef int[::1] mark

    # By supernode
    cdef readonly int count
    cdef readonly int[::1] first
    cdef readonly long long[::1] row_start
    cdef readonly int[::1] rows
    cdef readonly long long[::1] panel

    cdef void find_parents(self) noexcept nogil
    cdef void postorder(self, int[::1] child, int[::1] sibling, int[::1] new_order) noexcept nogil
    cdef void count_columns(self) noexcept nogil
    cdef void find_supernodes(self) noexcept nogil
    cdef void list_rows(self, long long[::1] cursor) noexcept nogil
    cdef long long place_of(self, int i, int j) noexcept nogil
