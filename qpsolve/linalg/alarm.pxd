cimport cython

cdef long long INTERVAL

@cython.final
cdef class Alarm:
    cdef object clock
    cdef long long work_since_look
    cdef readonly bint has_rung

    cdef void reset(self) noexcept nogil
    cdef bint rings(self, long long work) noexcept nogil
    cdef void look(self) noexcept with gil
