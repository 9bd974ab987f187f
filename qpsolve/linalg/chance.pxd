cimport cython

cdef long long MULTIPLIER, MODULUS

@cython.final
cdef class Chance:
    cdef long long state

    cpdef long long draw(self) noexcept nogil
    cpdef double uniform(self) noexcept nogil
    cpdef int below(self, int count) noexcept nogil
