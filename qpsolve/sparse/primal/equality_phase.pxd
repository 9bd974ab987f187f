from qpsolve.sparse.primal.simplex cimport PrimalSimplex

cdef int FEASIBLE

cdef class EqualityPhase(PrimalSimplex):
    cdef int iterate(self) noexcept nogil
    cdef void use_true_objective(self) noexcept nogil
    cdef void write_log(self) noexcept nogil
