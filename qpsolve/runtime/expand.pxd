cimport cython

@cython.final
cdef class Expand:
    cdef double tolerance, working, increment
    cdef long long period, steps

    cdef void restart(self, double tolerance, long long period) noexcept nogil
    cdef bint advance(self) noexcept nogil
    cdef double relaxed(self, double distance) noexcept nogil
    cdef double step(self, double distance, double rate) noexcept nogil
