cimport cython

@cython.final
cdef class Arena:
    cdef double[::1] block
    cdef long long used

    cdef double[::1] floats(self, long long size)
