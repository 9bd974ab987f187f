from qpsolve.mip.cuts.aggregation cimport Aggregation

cdef int NEAREST, UPPER, COVERING, LONGEST_PATH
cdef double ON_BOUND, LARGEST_MULTIPLIER, INEQUALITY_COST, inf

cdef class Paths(Aggregation):
    cdef void separate_from(self, int i) noexcept nogil
    cdef inline bint generate(self, double sign) noexcept nogil
    cdef inline bint extend(self) noexcept nogil
    cdef inline int cancelling_entry(self, int j) noexcept nogil
