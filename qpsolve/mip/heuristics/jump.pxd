cimport cython
from libc cimport math
from qpsolve.linalg.alarm cimport Alarm
from qpsolve.linalg.chance cimport Chance
from qpsolve.linalg.heap cimport Heap
from qpsolve.mip.heuristics.point cimport Point

cdef int SAMPLED_ROWS, SAMPLED_MOVES, SHORTEST_TABU, TABU_SPREAD, IMPROVING_STAMINA, STEP_WORK, BREAKPOINT_WORK
cdef double LEAST_IMPROVEMENT, WHOLE, SHORTEST_JUMP, FARTHEST_JUMP, inf

@cython.final
cdef class FeasibilityJump:
    cdef readonly Point point
    cdef Chance chance
    cdef double objective_step
    cdef Alarm alarm
    cdef Heap breakpoints
    cdef readonly double[::1] best

    cdef public double boldness
    cdef long long steps
    cdef long long[::1] tabu_until

    # The best move of the present step
    cdef int variable
    cdef double distance
    cdef double gain

    cdef bint run(self, double limit, long long patience, long long budget) noexcept nogil
    cdef bint keep_and_ask_for_better(self) noexcept nogil
    cdef void step(self) noexcept nogil
    cdef void sample(self, int i) noexcept nogil
    cdef double jump(self, int j, double direction) noexcept nogil
    cdef inline double steepness(self, int e) noexcept nogil
