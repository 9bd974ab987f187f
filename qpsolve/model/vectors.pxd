cimport cython

from libc.string cimport memcpy

cdef long long DOUBLE_BYTES
cdef double inf
cdef object ARRAY, DOUBLE

@cython.final
cdef class Vectors:
    cdef readonly object original
    cdef readonly bint has_linear_term
    cdef object known
    cdef int n, size
    cdef double sign
    cdef double infinite_bound
    cdef object given_block
    cdef readonly object block
    cdef double[::1] given, settled
    cdef double[::1] staged
    cdef readonly bint is_crossed

    cpdef update(self, c, lower, upper, row_lower, row_upper)
    cdef int stage(self, values, str name, int first, int count) except -1
    cdef bint copy_in(self, bytes values, int first, int count) noexcept
    cdef int commit(self) except -1
