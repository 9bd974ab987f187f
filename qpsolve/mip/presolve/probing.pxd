cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.mip.domain.cliques cimport CliqueTable
from qpsolve.mip.domain.domain cimport Domain
from qpsolve.mip.presolve.strengthening cimport Strengthening

cdef int BRANCHING, CLIQUES, ROWS, UNEXPLAINED, IMPLICATIONS_PER_LITERAL, PROBE_WORK
cdef double HUGE

@cython.final
cdef class Prober:
    cdef Domain domain
    cdef CliqueTable table
    cdef Strengthening strengthening
    cdef readonly int successes

    # The budget
    cdef long long deadline
    cdef long long last_deadline
    cdef long long reward
    cdef long long told

    cdef int[::1] common
    cdef double[::1] weakest
    cdef int commons

    # By variable
    cdef int[::1] fixed_by
    cdef double[::1] at_zero, at_one
    cdef int[::1] replaced_by

    # By implication
    cdef int[::1] literal
    cdef int[::1] bound
    cdef double[::1] value
    cdef int count

    cdef bint may_go_on(self) noexcept nogil
    cdef void probe_variable(self, int j) noexcept nogil
    cdef void probe_partition(self, SparseMatrix cliques, int k) noexcept nogil
    cdef bint assume(self, int bound, double value) noexcept nogil
    cdef void intersect(self, int top) noexcept nogil
    cdef void settle_common(self) noexcept nogil
    cdef void count_successes(self, int top) noexcept nogil
    cdef void succeed(self) noexcept nogil
    cdef bint is_fixing(self, int position) noexcept nogil
    cdef void note_fixings(self, int literal, int top) noexcept nogil
    cdef void note_implications(self, int literal, int top) noexcept nogil
    cdef bint is_stated(self, int literal, int position) noexcept nogil
