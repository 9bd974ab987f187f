cimport cython
from libc cimport math
from qpsolve.integer.domain cimport Domain
from qpsolve.integer.relaxation cimport Relaxation

cdef int OPTIMAL, INFEASIBLE, CUTOFF
cdef double INTEGRALITY

@cython.final
cdef class Subproblem:
    cdef readonly Domain domain
    cdef readonly Relaxation relaxation
    cdef readonly int[::1] integers, fractional
    cdef readonly int fractions
    cdef public double cutoff
    cdef public long iteration_limit

    cpdef long work(self) except -1
    cpdef int solve(self) except -1
    cpdef int solve_within(self, long iterations) except -1
    cpdef int find_fractions(self) noexcept
