cimport cython

@cython.final
cdef class Paths:
    cdef int[::1] parent, length, users, variable
    cdef double[::1] lower, upper
    cdef readonly int used
    cdef int free

    cdef int extended(self, int path, int j, double lower, double upper) except -1
    cdef int length_of(self, int path) noexcept
    cdef void hold(self, int path) noexcept
    cdef void release(self, int path) noexcept
    cdef int new_change(self) except -1

@cython.final
@cython.no_gc
cdef class Node:
    cdef int path
    cdef object saved
    cdef readonly int depth
    cdef readonly double bound
    cdef double parent_objective, distance, least_bound
    cdef bint up
