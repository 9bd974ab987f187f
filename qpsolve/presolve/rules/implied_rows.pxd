from qpsolve.presolve.postsolve cimport Rule, PostsolveStack

cdef int BASIC, ENTRY_WORK
cdef double HARMLESS, ROUNDING, MAX_LEVERAGE, inf

cdef class ImpliedRows(Rule):
    cdef double[::1] bound, error
    cdef int[::1] source
    cdef double[::1] room
    cdef int[::1] is_helped

    cdef void sweep(self) noexcept nogil
    cdef bint has_inequalities(self) noexcept nogil
    cdef void measure_room(self, int i) noexcept nogil
    cdef void imply_bounds(self, int j) noexcept nogil
    cdef void imply_bound(self, int e, int side) noexcept nogil
    cdef bint is_implied(self, int i, double sign, double limit) noexcept nogil
    cdef bint can_lean_on(self, int source, int e) noexcept nogil
    cdef void undo(self) noexcept nogil
