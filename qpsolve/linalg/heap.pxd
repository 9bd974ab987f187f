cimport cython

@cython.final
cdef class Heap:
    cdef readonly int count
    cdef double[::1] key
    cdef int[::1] item

    cpdef void push(self, double key, int item) noexcept nogil
    cpdef int pop(self) noexcept nogil
