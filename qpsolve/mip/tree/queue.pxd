cimport cython

@cython.final
cdef class NodeQueue:
    cdef readonly int count
    cdef long long pushed
    cdef readonly int[::1] node

    # By node
    cdef int[::1] place
    cdef double[::1] key
    cdef long long[::1] turn

    cpdef void push(self, int node, double key) noexcept nogil
    cpdef void remove(self, int node) noexcept nogil
    cdef inline bint precedes(self, int a, int b) noexcept nogil
    cdef void settle(self, int node, int place) noexcept nogil
    cdef inline void put(self, int node, int place) noexcept nogil
