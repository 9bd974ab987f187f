from qpsolve.presolve.postsolve cimport Rule, PostsolveStack

cdef int BASIC, MAX_PROBES
cdef double AGREEMENT, LARGEST_RATIO, RATIO_STEPS, HARMLESS
cdef unsigned long long HASH_MULTIPLIER, WORD_MASK

cdef class ParallelRows(Rule):
    cdef int[::1] table, code
    cdef double[::1] dense_row

    cdef void sweep(self) noexcept nogil
    cdef int hash_of(self, int i) noexcept nogil
    cdef double ratio_of(self, int i, int other) noexcept nogil
    cdef void scatter(self, int i) noexcept nogil
    cdef void clear_scattered(self, int i) noexcept nogil
    cdef void merge(self, int gone, int kept, double ratio) noexcept nogil
    cdef void undo(self) noexcept nogil
