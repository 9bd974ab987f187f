cimport cython

cdef int FIRST_CAPACITY
cdef Py_ssize_t GROWTH

@cython.final
cdef class Records:
    cdef readonly int count
    cdef Py_ssize_t capacity, first_capacity
    cdef object arrays
    cdef int[::1] owner
    cdef int[::1] target
    cdef double[::1] value
    cdef int[::1] line

    cpdef int add(self, int owner, int target, double value, int line) except -1
    cdef int grow(self) except -1
