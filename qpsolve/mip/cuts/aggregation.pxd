from qpsolve.linalg.chance cimport Chance
from qpsolve.mip.cuts.combination cimport Combination
from qpsolve.mip.cuts.generator cimport Generator
from qpsolve.mip.cuts.point cimport Point

cdef class Aggregation:
    cdef Generator generator
    cdef Point point
    cdef Combination equation
    cdef Chance chance
    cdef int sum
    cdef int[::1] last_sum

    cdef void separate_from(self, int i) noexcept nogil
    cdef void begin_sum(self, int i, double factor) noexcept nogil
    cdef void join(self, int i, double factor) noexcept nogil
