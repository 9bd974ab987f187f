from qpsolve.presolve.postsolve cimport Rule, PostsolveStack

cdef int MAX_PROBES, SLOTS_PER_LINE, WEIGHT_BITS
cdef double ROUNDING, OFF_CENTRE, inf
cdef unsigned long long HASH_MULTIPLIER, WORD_MASK

cdef class ParallelLines(Rule):
    cdef bint by_rows
    cdef int[::1] table, code
    cdef int slots
    cdef double[::1] dense
    cdef double ratio

    cdef void forget_lines(self) noexcept nogil
    cdef int earlier_parallel(self, int k) noexcept nogil
    cdef bint accepts(self, int k, int other) noexcept nogil
    cdef int hash_of(self, int k) noexcept nogil
    cdef bint is_parallel(self, int k, int other) noexcept nogil
    cdef void scatter(self, int k, double factor) noexcept nogil
    cdef int position(self, int e) noexcept nogil
    cdef int following(self, int e) noexcept nogil
