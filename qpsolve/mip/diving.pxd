cimport cython
from libc cimport math
from qpsolve.mip.branching cimport Reliability
from qpsolve.mip.subproblem cimport Subproblem

cdef int OPTIMAL, INFEASIBLE, CUTOFF, BY_LOCKS, BY_PSEUDO_COST, BY_LENGTH, GUIDED
cdef double inf

@cython.final
cdef class Diver:
    cdef Subproblem subproblem
    cdef Reliability costs
    cdef object offer
    cdef double[::1] c, guide, point, down_locks, up_locks
    cdef int variable
    cdef bint up, has_point

    cdef int round_freely(self) except -1
    cdef void choose(self, int rule) noexcept
