cimport cython
from qpsolve.linalg.csc cimport SparseMatrix

cdef double TOLERANCE, LEAST_GAIN

@cython.final
cdef class Descent:
    cdef SparseMatrix A, transposed, H
    cdef const double[::1] row_lower, row_upper
    cdef const double[::1] lower, upper
    cdef double[::1] diagonal
    cdef int[::1] is_integer
    cdef double[::1] x
    cdef double[::1] gradient
    cdef double[::1] activity
    cdef readonly long long work

    cdef bint try_step(self, int j, double step) noexcept nogil
    cdef bint try_repair(self, int j, int i, int broken, double loss, double least) noexcept nogil
    cdef bint may_move(self, int j, double step) noexcept nogil
    cdef double loss_of(self, int j, double step) noexcept nogil
    cdef int newly_broken(self, int j, double step) noexcept nogil
    cdef int is_broken(self, int i, double activity) noexcept nogil
    cdef void move(self, int j, double step) noexcept nogil
