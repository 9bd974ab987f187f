cimport cython
from qpsolve.linalg.csc cimport SparseMatrix
from qpsolve.mip.domain.explanation cimport Explanation
from qpsolve.mip.domain.propagator cimport Propagator
from qpsolve.mip.domain.trail cimport Trail

cdef int CLIQUES

@cython.final
cdef class CliqueTable:
    cdef readonly SparseMatrix members
    cdef SparseMatrix cliques_of
    cdef readonly long long work
    cdef int stamp
    cdef int[::1] clique_mark

    # By literal
    cdef double[::1] degree
    cdef int[::1] mark

    cdef int[::1] candidates
    cdef int count

    cdef void list_neighbours(self, int literal) noexcept nogil
    cdef void mark_neighbours(self, int literal) noexcept nogil
    cdef bint is_marked(self, int literal) noexcept nogil
    cdef void keep_neighbours(self, int literal) noexcept nogil
    cdef int occurrences(self, int literal) noexcept nogil
    cdef bint is_in_marked_clique(self, int literal) noexcept nogil
    cdef int best_candidate(self, const double[::1] weight) noexcept nogil

cdef class CliquePropagator(Propagator):
    cdef int[::1] start
    cdef double[::1] threshold
    cdef int[::1] target
    cdef double[::1] value

    cdef void propagate(self) noexcept nogil
    cdef void explain(self, int reason, int position, Explanation explanation) noexcept nogil
