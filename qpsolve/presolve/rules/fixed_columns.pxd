from qpsolve.presolve.postsolve cimport Rule

cdef int FIXED

cdef class FixedColumns(Rule):
    cdef void sweep(self) noexcept nogil
    cdef void fix(self, int j, double value, int state) noexcept nogil
    cdef void fold_hessian(self, int j, double value) noexcept nogil
    cdef void undo(self) noexcept nogil
