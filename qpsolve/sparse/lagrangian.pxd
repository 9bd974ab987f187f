from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.runtime.loop cimport Loop

cdef int GO_ON, ITERATION_LIMIT, UPDATES, PASSES, COLUMN_WORK
cdef double IMBALANCE, PENALTY_STEP

cdef class AugmentedLagrangian(Loop):
    cdef SparseMatrix matrix
    cdef double[::1] cost
    cdef double[::1] lower, upper
    cdef double penalty
    cdef int rounds
    cdef double[::1] x
    cdef double[::1] residual
    cdef double[::1] y
    cdef double[::1] squared_norm
    cdef int[::1] in_play
    cdef int count
    cdef double movement
    cdef long long work_done

    cdef long long work(self) noexcept nogil
    cdef int advance(self) noexcept nogil
    cdef void full_pass(self) noexcept nogil
    cdef void balance_penalty(self) noexcept nogil
    cdef void set_penalty(self, double penalty) noexcept nogil
    cdef bint minimize_along(self, int j) noexcept nogil
