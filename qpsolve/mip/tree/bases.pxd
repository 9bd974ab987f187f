cimport cython
from qpsolve.mip.relaxation.base cimport Relaxation

@cython.final
cdef class Bases:
    cdef Relaxation relaxation
    cdef long long width
    cdef int most
    cdef unsigned char[::1] packed
    cdef int[::1] epoch
    cdef int[::1] users
    cdef readonly int used
    cdef int free

    cdef int save(self) except -2 nogil
    cdef void load(self, int record) noexcept nogil
    cdef void hold(self, int record) noexcept nogil
    cdef void release(self, int record) noexcept nogil
