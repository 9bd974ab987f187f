cimport cython

@cython.final
cdef class Paths:
    cdef int[::1] parent
    cdef int[::1] length
    cdef int[::1] users
    cdef int[::1] variable
    cdef double[::1] lower, upper
    cdef int[::1] is_branching
    cdef readonly int used
    cdef int free

    cdef int extended(self, int path, int j, double lower, double upper, bint is_branching) except -1 nogil
    cdef int length_of(self, int path) noexcept nogil
    cdef void hold(self, int path) noexcept nogil
    cdef void release(self, int path) noexcept nogil
    cdef int new_change(self) except -1 nogil
