cimport cython
from qpsolve.linalg.line_storage cimport LineStorage
from qpsolve.linalg.vector cimport WorkVector

cdef int LINK_WORK, ETAS_PER_WORK

@cython.final
cdef class EtaIndex:
    cdef int etas
    cdef int links
    cdef int[::1] newest
    cdef int[::1] older
    cdef int[::1] eta
    cdef double[::1] multiplier
    cdef double[::1] product

    cdef void clear(self) noexcept nogil
    cdef long long apply(self, LineStorage etas, int[::1] eta_row, int updates, WorkVector v) noexcept nogil
    cdef inline long long spread(self, int i, double amount, int first) noexcept nogil
    cdef void add_next(self, LineStorage etas) noexcept nogil
