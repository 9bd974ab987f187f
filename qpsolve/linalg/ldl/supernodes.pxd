cimport cython
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.ldl.elimination_tree cimport EliminationTree

cdef int WIDEST_PANEL, NARROW, ROW_WORK
cdef double ZEROS_IF_NARROW, ZEROS_IF_WIDE, UPDATE_WORK, ENTRY_WORK, PRODUCT_WORK

@cython.final
cdef class Supernodes:
    cdef readonly EliminationTree tree
    cdef Alarm alarm
    cdef readonly int n
    cdef int[::1] owner

    # By supernode
    cdef readonly int count
    cdef readonly int[::1] first
    cdef readonly long long[::1] row_start
    cdef readonly int[::1] rows
    cdef readonly long long[::1] panel
    cdef readonly long long widest, tallest

    # The entries of the matrix
    cdef int[::1] entry_start
    cdef int[::1] entry
    cdef int[::1] entry_place

    # The updates
    cdef long long[::1] update_start
    cdef readonly double[::1] work_before
    cdef int[::1] source
    cdef int[::1] source_row

    cdef void find_supernodes(self) noexcept nogil
    cdef int end_of_run(self, int k) noexcept nogil
    cdef bint may_join(self, int begin, int end, double entries) noexcept nogil
    cdef void cut_into_panels(self, int begin, int end) noexcept nogil
    cdef void measure_panels(self) noexcept nogil
    cdef void list_rows(self, long long[::1] cursor, int[::1] mark) noexcept nogil
    cdef void locate_entries(self, int[::1] relative) noexcept nogil
    cdef void count_updates(self) noexcept nogil
    cdef void list_updates(self) noexcept nogil
    cdef inline long long end_of_block(self, int d, long long top, int s) noexcept nogil
