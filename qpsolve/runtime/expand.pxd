cimport cython

cdef double DEFAULT_TOLERANCE
cdef long long DEFAULT_PERIOD

@cython.final
cdef class Expand:
    cdef double tolerance
    cdef double working
    cdef double increment
    cdef long long period
    cdef long long steps

    cdef void restart(self, double tolerance, long long period) noexcept nogil
    cdef bint advance(self) noexcept nogil
    cdef double relaxed(self, double distance) noexcept nogil
    cdef double step(self, double distance, double rate) noexcept nogil
