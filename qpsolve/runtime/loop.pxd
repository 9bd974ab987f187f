cdef int GO_ON, STALLED, MAX_SLICE_STEPS, BASE_PATIENCE, PATIENCE_PER_ITEM
cdef double MIN_PROGRESS, INFEASIBLE_MERIT

cdef class Loop:
    cdef double best_merit
    cdef long long last_progress
    cdef long long stall_iterations

    cdef int advance(self) noexcept nogil
    cdef long long work(self) noexcept nogil
    cdef bint must_pause(self) noexcept nogil
    cdef int run_for(self, long long budget) noexcept nogil
    cdef bint is_stalled(self, long long iteration, double merit) noexcept nogil
    cdef bint is_stalled_in_phase(self, long long iteration, double value, bint feasible) noexcept nogil
