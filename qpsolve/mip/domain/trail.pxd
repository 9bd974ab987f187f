from qpsolve.linalg.alarm cimport Alarm

cdef int BRANCHING, CROSSING, UNEXPLAINED, CHANGE_WORK
cdef double TOLERANCE, inf

cdef class Trail:
    cdef readonly int n
    cdef Alarm alarm
    cdef readonly long long work
    cdef long long work_limit

    # By variable
    cdef readonly double[::1] lower, upper
    cdef readonly double[::1] global_lower, global_upper
    cdef readonly int[::1] integer
    cdef int[::1] latest

    # By position
    cdef readonly int top
    cdef readonly int[::1] bound
    cdef double[::1] old, value
    cdef int[::1] previous
    cdef readonly int[::1] source
    cdef int[::1] reason
    cdef int[::1] decision

    cdef readonly bint infeasible
    cdef int conflict_source
    cdef int conflict_reason

    cdef int[::1] touched
    cdef int touches
    cdef int[::1] is_touched

    cdef void tighten(self, int j, double lower, double upper) noexcept nogil
    cdef void settle(self, int j, double lower, double upper) noexcept nogil
    cdef void branch(self, int j, double below, bint up) noexcept nogil
    cdef bint holds(self, int bound, double value) noexcept nogil
    cdef void imply(self, int bound, double value, int source, int reason) noexcept nogil
    cdef void fail(self, int source, int reason) noexcept nogil
    cdef void set_bound(self, int bound, double value, int position) noexcept nogil
    cdef void undo_bounds(self, int top) noexcept nogil
    cdef int position_before(self, int bound, int position) noexcept nogil
    cdef int first_position(self, int bound, double value) noexcept nogil
    cdef double global_value(self, int bound) noexcept nogil
