cimport cython

cdef class LineStorage:
    cdef int[::1] start, end, limit, index
    cdef double[::1] value
    cdef int used, enlargements

    cdef void reserve(self, int entries) noexcept nogil
    cdef void open(self, int line, int room) noexcept nogil
    cdef void widen(self, int line, int extra) noexcept nogil
    cdef void append(self, int line, int index, double value) noexcept nogil
    cdef double remove(self, int line, int index) noexcept nogil
