cimport cython

@cython.final
cdef class Buckets:
    cdef int[::1] head
    cdef int[::1] next, previous

    cdef void clear(self, int counts) noexcept nogil
    cdef void insert(self, int item, int count) noexcept nogil
    cdef void remove(self, int item) noexcept nogil
