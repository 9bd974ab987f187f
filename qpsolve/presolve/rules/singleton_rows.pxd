from qpsolve.presolve.postsolve cimport Rule

cdef int BASIC

cdef class SingletonRows(Rule):
    cdef void sweep(self) noexcept nogil
    cdef void undo(self) noexcept nogil
