from qpsolve.sparse.primal.simplex cimport Primal

cdef int FEASIBLE

cdef class EqualityPhase(Primal):
    cdef int iterate(self) noexcept nogil
    cdef void use_true_objective(self) noexcept nogil
    cdef void write_log(self) noexcept nogil
