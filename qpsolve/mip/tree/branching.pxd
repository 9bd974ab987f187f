from libc cimport math
from qpsolve.linalg.chance cimport Chance
from qpsolve.mip.relaxation.node_lp cimport NodeLP

cdef int UP, NEARER, AT_RANDOM, COIN
cdef double NUDGE, LARGEST_INTEGRAL

cdef class Branching:
    cdef NodeLP node_lp
    cdef int strategy
    cdef Chance tosses

    cdef int variable
    cdef double value
    cdef int settled_side
    cdef double[2] estimate

    cdef int choose(self) except -1 nogil
    cdef bint choose_unfixed(self) noexcept nogil
    cdef bint up_first(self) noexcept nogil
    cdef void learn(self, int j, double distance, double parent, int stop, int inferences) noexcept nogil
