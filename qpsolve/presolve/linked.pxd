from qpsolve.linalg.csc cimport SparseMatrix

cdef int ENTRY_WORK

cdef class LinkedMatrix:
    cdef readonly int n, m
    cdef public int round
    cdef readonly long long work

    # By item
    cdef readonly int[::1] count
    cdef int[::1] head
    cdef int[::1] changed_in
    cdef int[::1] is_stale

    # By entry
    cdef int[::1] row, column
    cdef double[::1] value
    cdef int[::1] next_in_row, previous_in_row
    cdef int[::1] next_in_column, previous_in_column
    cdef int used, spare
    cdef readonly int entries

    cdef void load(self, SparseMatrix A) noexcept nogil
    cdef int find(self, int i, int j) noexcept nogil
    cdef void touch(self, int k) noexcept nogil
    cdef void link(self, int i, int j, double value) noexcept nogil
    cdef int take_place(self) noexcept nogil
    cdef void unlink(self, int e) noexcept nogil
    cdef void discard(self, int e) noexcept nogil
