cimport cython
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis
from qpsolve.sparse.basis.ranking cimport Ranking

cdef double SMALLEST_WEIGHT, SMALLEST_EXACT_WEIGHT, UNDERESTIMATE
cdef long long MOST_RERANKING

@cython.final
cdef class DualSteepestEdge:
    cdef Basis basis
    cdef Ranking ranking
    cdef WorkVector tau
    cdef int infeasible_rows
    cdef readonly double[::1] weight
    cdef readonly double[::1] weight_of
    cdef readonly double tolerance

    cpdef void store_weights(self) noexcept nogil
    cpdef void restore_weights(self) noexcept nogil
    cpdef void compute_weight(self, int j) noexcept nogil
    cdef inline double score(self, int i) noexcept nogil
    cdef inline void set_score(self, int i, double score) noexcept nogil
    cdef void rescore_all(self) noexcept nogil
    cdef void rescore(self, WorkVector rows) noexcept nogil
    cdef void rescore_row(self, int row) noexcept nogil
    cdef int choose(self, WorkVector rho) noexcept nogil
    cdef void update(self, int row, WorkVector rho, WorkVector column, double step) noexcept nogil
