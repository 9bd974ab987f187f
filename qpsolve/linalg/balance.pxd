cimport cython
from libc cimport math
from qpsolve.linalg.csc cimport SparseMatrix

cdef int SWEEPS

@cython.final
cdef class Balance:
    cdef int n, size, parts
    cdef int[::1] start, end, neighbour, part, queue
    cdef double[::1] offset, exponent, is_set

    cdef void make_room(self, SparseMatrix A, int more) noexcept nogil
    cdef void connect_all(self, SparseMatrix A, double[::1] logs, double[:, ::1] more_rows,
                          int[::1] is_used) noexcept nogil
    cdef inline void connect(self, int column, int row, double log) noexcept nogil
    cdef void solve(self) noexcept nogil
    cdef void spread_from(self, int root) noexcept nogil
    cdef inline void average(self, int node) noexcept nogil
    cdef bint is_connected(self, int node) noexcept nogil
