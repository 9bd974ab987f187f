cimport cython
from libc cimport math
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.mip.cuts.combination cimport Combination
from qpsolve.mip.cuts.cover cimport Cover
from qpsolve.mip.cuts.knapsack cimport Knapsack
from qpsolve.mip.cuts.rounding cimport Rounding
from qpsolve.mip.cuts.selection cimport Candidates
from qpsolve.linalg.heap cimport Heap
from qpsolve.linalg.vector cimport WorkVector
from qpsolve.sparse.basis.basis cimport Basis

cdef int LONGEST_PATH, MOST_TABLEAU_ROWS
cdef double LEAST_EFFICACY, OFF_BOUND, inf

@cython.final
cdef class Separator:
    cdef Basis basis
    cdef Knapsack knapsack
    cdef Rounding rounding
    cdef Cover cover
    cdef Candidates found
    cdef Combination equation
    cdef WorkVector rho
    cdef Alarm alarm
    cdef Heap order
    cdef int[::1] used_by
    cdef int rows

    cdef void from_paths(self, long long budget) noexcept nogil
    cdef void add_row(self, int i, double factor) noexcept nogil
    cdef bint extend_path(self, int start) noexcept nogil
    cdef void from_tableau(self, long long budget) noexcept nogil
    cdef bint try_equation(self, bint from_tableau) noexcept nogil
    cdef bint keep(self) noexcept nogil
