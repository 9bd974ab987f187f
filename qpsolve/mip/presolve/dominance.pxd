cimport cython
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.mip.domain.cliques cimport CliqueTable

cdef int SIGNATURE_BITS

@cython.final
cdef class Dominance:
    cdef CliqueTable table
    cdef SparseMatrix columns
    cdef double[::1] cost
    cdef int[::1] is_usable
    cdef double[::1] dense
    cdef Alarm alarm
    cdef readonly long long work

    # By literal
    cdef long long[::1] signature
    cdef int[::1] locks

    cdef bint is_dominated(self, int t) noexcept nogil
    cdef inline int length(self, int k) noexcept nogil
    cdef void scatter(self, int t, double factor) noexcept nogil
    cdef bint has_better(self, int k, int t) noexcept nogil
    cdef bint dominates(self, int s, int t) noexcept nogil
