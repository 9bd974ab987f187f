cimport cython
from libc cimport math
from qpsolve.mip.tree.pseudocosts cimport Pseudocosts
from qpsolve.mip.relaxation.node_lp cimport NodeLP

cdef int OPTIMAL, INFEASIBLE, CUTOFF, BY_LOCKS, BY_PSEUDO_COST, BY_LENGTH, GUIDED
cdef double inf

@cython.final
cdef class Diver:
    cdef NodeLP node_lp
    cdef Pseudocosts costs
    cdef object offer
    cdef double[::1] c, guide, point, down_locks, up_locks
    cdef int variable
    cdef bint up, has_point

    cdef int round_freely(self) except -1
    cdef void choose(self, int rule) noexcept
