cimport cython
from qpsolve.linalg.lu.pivots cimport Pivots
from qpsolve.linalg.lu.triangle cimport Triangle

cdef int SPARE_ROOM

@cython.final
cdef class FactorBuilder:
    cdef int[::1] row_length, column_length

    cdef void build_lower(self, Pivots pivots, Triangle lower, Triangle transposed) noexcept nogil
    cdef void build_upper(self, Pivots pivots, Triangle upper, Triangle transposed) noexcept nogil
