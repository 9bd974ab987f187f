cimport cython
from libc cimport math
from qpsolve.linalg.chance cimport Chance
from qpsolve.linalg.heap cimport Heap
from qpsolve.mip.domain.domain cimport Domain
from qpsolve.mip.relaxation.node_lp cimport NodeLP
from qpsolve.mip.tree.pseudocosts cimport Pseudocosts

cdef int OPTIMAL, INFEASIBLE, CUTOFF, BY_LOCKS, BY_PSEUDO_COST, BY_LENGTH, GUIDED
cdef int STEP_ITERATIONS, STEP_WORK, CANDIDATE_WORK
cdef double LARGEST_BATCH, NOISE, GENERAL_PRICE, CLEAR_FRACTION, TINY

@cython.final
cdef class Diver:
    cdef NodeLP node_lp
    cdef Domain domain
    cdef Pseudocosts costs
    cdef Chance chance

    # By variable
    cdef const double[::1] c
    cdef double[::1] down_locks, up_locks
    cdef public double[::1] guide
    cdef int[::1] goes_up
    cdef Heap candidates

    cdef readonly double[::1] point
    cdef bint has_point

    # The deepest node that was solved
    cdef readonly int deepest_top
    cdef readonly double[::1] deepest_x
    cdef readonly int[::1] decided_at

    # The branchings on the way down
    cdef int depth
    cdef int[::1] top_at
    cdef int[::1] variable_at
    cdef double[::1] below_at
    cdef int[::1] up_at

    cdef int descend(self, int rule, long long budget, int dead_ends) except -1 nogil
    cdef void note_depth(self) noexcept nogil
    cdef void branch_on(self, int j) noexcept nogil
    cdef void take_other_side(self) noexcept nogil
    cdef int add_batch(self, double size) noexcept nogil
    cdef bint round_freely(self) noexcept nogil
    cdef inline double freely_rounded(self, int j) noexcept nogil
    cdef void rank(self, int rule) noexcept nogil
    cdef double price(self, int j, int rule) noexcept nogil
