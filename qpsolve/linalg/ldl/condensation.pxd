cimport cython
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.csc cimport SparseMatrix

cdef int DEGREE_SPREAD

@cython.final
cdef class Condensation:
    cdef SparseMatrix graph
    cdef int n
    cdef int[::1] order
    cdef readonly int eliminated
    cdef int[::1] number
    cdef readonly double clique_entries
    cdef readonly double scans_saved
    cdef int[::1] seen
    cdef Alarm alarm

    cdef inline int degree(self, int v) noexcept nogil
    cdef int find_candidates(self, int preferred) noexcept nogil
    cdef inline bint is_local_minimum(self, int v) noexcept nogil
    cdef void choose(self, int longest) noexcept nogil
    cdef void connect(self, int[::1] start, int[::1] index) noexcept nogil
