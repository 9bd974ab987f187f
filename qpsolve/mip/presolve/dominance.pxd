cimport cython
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.mip.domain.cliques cimport CliqueTable

cdef int SIGNATURE_BITS

@cython.final
cdef class Dominance:
    cdef CliqueTable table
    cdef SparseMatrix rows
    cdef SparseMatrix columns
    cdef double[::1] dense
    cdef int[::1] found
    cdef int count
    cdef Alarm alarm
    cdef readonly long long work

    # By variable
    cdef double[::1] cost
    cdef int[::1] integer
    cdef int[::1] is_usable

    # By move
    cdef int[::1] has_origin
    cdef int[::1] is_unlimited
    cdef int[::1] locks
    cdef long long[::1] signature

    cdef void search_shortest_lock(self, int s) noexcept nogil
    cdef void search_cliques(self, int t) noexcept nogil
    cdef inline int length(self, int k) noexcept nogil
    cdef void search_clique(self, int k, int t) noexcept nogil
    cdef inline bint may_dominate(self, int s, int t) noexcept nogil
    cdef inline double direction(self, int move) noexcept nogil
    cdef void compare(self, int s, int t) noexcept nogil
    cdef void scatter(self, int t, double factor) noexcept nogil
