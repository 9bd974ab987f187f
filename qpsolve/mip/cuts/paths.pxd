cimport cython
from qpsolve.linalg.chance cimport Chance
from qpsolve.mip.cuts.combination cimport Combination
from qpsolve.mip.cuts.generator cimport Generator
from qpsolve.mip.cuts.point cimport Point

cdef int NEAREST, UPPER, COVERING, LONGEST_PATH
cdef double ON_BOUND, LARGEST_MULTIPLIER, INEQUALITY_COST, inf

@cython.final
cdef class Paths:
    cdef Generator generator
    cdef Point point
    cdef Combination equation
    cdef Chance chance
    cdef int path
    cdef int[::1] last_path

    cdef void follow(self, int start) noexcept nogil
    cdef bint generate(self, double sign) noexcept nogil
    cdef void join(self, int i, double factor) noexcept nogil
    cdef bint extend(self) noexcept nogil
    cdef int cancelling_entry(self, int j) noexcept nogil
