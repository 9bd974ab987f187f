cdef int GO_ON, STALLED

cdef class Loop:
    cdef double best_merit
    cdef long last_progress, patience

    cdef int advance(self) noexcept nogil
    cdef long work(self) noexcept nogil
    cdef bint must_pause(self) noexcept nogil
    cdef int run_for(self, long budget) noexcept nogil
    cdef bint is_stalled(self, long iteration, double merit) noexcept nogil
    cdef bint is_stalled_in_phase(self, long iteration, double value, bint feasible) noexcept nogil
