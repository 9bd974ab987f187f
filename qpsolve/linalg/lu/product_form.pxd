cimport cython
from qpsolve.linalg.line_storage cimport LineStorage
from qpsolve.linalg.vector cimport WorkVector

cdef double CANCELLED, NOISE

@cython.final
cdef class ProductForm:
    cdef int count
    cdef LineStorage etas
    cdef int[::1] row
    cdef double[::1] pivot

    cdef void clear(self) noexcept nogil
    cdef bint append(self, int row, WorkVector alpha) noexcept nogil
    cdef int ftran(self, WorkVector v) noexcept nogil
    cdef int btran(self, WorkVector v) noexcept nogil
