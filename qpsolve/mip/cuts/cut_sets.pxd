from qpsolve.linalg.chance cimport Chance
from qpsolve.mip.cuts.aggregation cimport Aggregation
from qpsolve.mip.cuts.generator cimport Generator
from qpsolve.mip.cuts.knapsack cimport Knapsack
from qpsolve.mip.cuts.mixing cimport Mixing

cdef int COVERING, NEAREST, LOWER, UPPER, LARGEST_SET, LONGEST_MIXING, MOST_CUTS
cdef double ON_BOUND, LARGEST_MULTIPLIER, JITTER

cdef class CutSets(Aggregation):
    cdef Knapsack knapsack
    cdef Mixing mixing

    cdef void separate_from(self, int i) noexcept nogil
    cdef inline bint is_node(self, int i) noexcept nogil
    cdef inline bint carries_flow(self, int j) noexcept nogil
    cdef inline bint has_flow(self, int i) noexcept nogil
    cdef inline bint begin(self, int i, double sign) noexcept nogil
    cdef inline void grow_upstream(self, int i, double sign) noexcept nogil
    cdef inline void grow_downstream(self, int i, double sign) noexcept nogil
    cdef inline bint absorb(self, double direction) noexcept nogil
    cdef inline double openness(self, int j) noexcept nogil
    cdef inline int other_end(self, int j) noexcept nogil
