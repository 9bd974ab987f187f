cimport cython
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.csc cimport SparseMatrix

cdef int ENTRY_WORK

@cython.final
cdef class Matching:
    cdef SparseMatrix matrix
    cdef int[::1] column_of, row_of, visited_in, lookahead, path, tried
    cdef int phase
    cdef Alarm alarm

    cdef bint run_phase(self) noexcept nogil
    cdef bint augment(self, int first) noexcept nogil
    cdef int free_row(self, int j) noexcept nogil
    cdef int next_row(self, int depth) noexcept nogil
    cdef void flip_path(self, int depth, int i) noexcept nogil
