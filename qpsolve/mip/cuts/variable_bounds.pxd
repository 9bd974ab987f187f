cimport cython
from qpsolve.linalg.chance cimport Chance
from qpsolve.mip.cuts.generator cimport Generator
from qpsolve.mip.cuts.knapsack cimport Knapsack
from qpsolve.mip.cuts.point cimport Point

cdef int UPPER
cdef double ON_BOUND

@cython.final
cdef class VariableBounds:
    cdef Generator generator
    cdef Point point
    cdef Knapsack knapsack
    cdef Chance chance

    cdef void offer(self, int j, int kind) noexcept nogil
