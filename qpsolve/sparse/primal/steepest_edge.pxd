cimport cython
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.primal.pricing cimport Pricing
from qpsolve.sparse.basis.ranking cimport Ranking

cdef int BASIC, HELD, MOST_BAD_WEIGHTS
cdef double SMALLEST_WEIGHT, BAD_WEIGHT

cdef class SteepestEdge(Pricing):
    cdef double[::1] weight
    cdef double[::1] in_reference
    cdef WorkVector rho
    cdef WorkVector pivot_row
    cdef WorkVector edge
    cdef Ranking ranking
    cdef int bad_weights

    cdef void reset_reference(self) noexcept nogil
    cdef void recompute(self) noexcept nogil
    cdef int choose(self) noexcept nogil
    @cython.final
    cdef inline double score(self, int j) noexcept nogil
    cdef void rescore(self, int j) noexcept nogil
    cdef void gradient_changed(self, WorkVector change) noexcept nogil
    cdef double project_edge(self, int entering, WorkVector column) noexcept nogil
    cdef void before_exchange(self, int row, int entering, WorkVector column) noexcept nogil
