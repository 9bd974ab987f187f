cimport cython
from qpsolve.linalg.chance cimport Chance
from qpsolve.mip.cuts.combination cimport Combination
from qpsolve.mip.cuts.generator cimport Generator
from qpsolve.mip.cuts.knapsack cimport Knapsack
from qpsolve.mip.cuts.mixing cimport Mixing
from qpsolve.mip.cuts.point cimport Point

cdef int COVERING, NEAREST, LOWER, UPPER, LARGEST_SET, LONGEST_MIXING, MOST_CUTS
cdef double ON_BOUND, LARGEST_MULTIPLIER, LUCK

@cython.final
cdef class CutSets:
    cdef Generator generator
    cdef Point point
    cdef Combination equation
    cdef Knapsack knapsack
    cdef Mixing mixing
    cdef Chance chance
    cdef int set
    cdef int[::1] last_set

    cdef bint is_node(self, int i) noexcept nogil
    cdef bint carries_flow(self, int j) noexcept nogil
    cdef bint has_flow(self, int i) noexcept nogil
    cdef bint begin(self, int i, double sign) noexcept nogil
    cdef void join(self, int i, double factor) noexcept nogil
    cdef void grow_upstream(self, int i, double sign) noexcept nogil
    cdef void grow_downstream(self, int i, double sign) noexcept nogil
    cdef bint absorb(self, double direction) noexcept nogil
    cdef double openness(self, int j) noexcept nogil
    cdef int other_end(self, int j) noexcept nogil
