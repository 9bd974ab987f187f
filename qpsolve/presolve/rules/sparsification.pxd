from qpsolve.presolve.postsolve cimport Rule

cdef int BASIC, FIXED
cdef long long WORK_PER_ENTRY, WORK_PER_SAVING
cdef double HARMLESS, CANCELLED_ENTRY, MIN_SAVING, LARGEST_FACTOR

cdef class Sparsification(Rule):
    cdef void sweep(self) noexcept nogil
    cdef double search(self, bint acts) noexcept nogil
    cdef int in_shortest_column(self, int i, int skipped) noexcept nogil
    cdef int search_column(self, int pivot, int tried, bint acts) noexcept nogil
    cdef bint is_safe(self, int i, double factor) noexcept nogil
    cdef int saving(self, int target, double factor, int pivot, int tried) noexcept nogil
    cdef void add_row(self, int target, double factor, int i) noexcept nogil
    cdef void undo(self) noexcept nogil
