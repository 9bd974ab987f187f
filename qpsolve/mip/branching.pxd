from libc cimport math
from qpsolve.mip.subproblem cimport Subproblem
from qpsolve.linalg.heap cimport Heap

cdef int OPTIMAL, INFEASIBLE, CUTOFF, ITERATION_LIMIT, RELIABLE, MOST_TRIALS, LOOKAHEAD, TRIAL_ITERATIONS
cdef double TRIAL_SHARE, FREE_TRIAL_WORK, inf

cdef class Branching:
    cdef Subproblem subproblem
    cdef int strategy, variable, settled_side
    cdef long long seed
    cdef double value
    cdef double[2] bound

    cdef int choose(self) except -1
    cdef bint up_first(self) noexcept
    cdef void learn(self, int j, bint up, double distance, double gain, int implied) noexcept

cdef class Reliability(Branching):
    cdef double[:, ::1] gains, implications
    cdef int[:, ::1] trials, visits
    cdef double[::1] values
    cdef double total_gain, total_trials, total_implied, total_visits
    cdef double[2] gain, trial_bound
    cdef long long trial_work
    cdef public double effort
    cdef Heap order

    cdef double expected(self, int j, bint up) noexcept
    cdef double score(self, int j, double down, double up) noexcept
    cdef int choose(self) except -1
    cdef int try_both(self, int j, double parent, object saved) except -1
    cdef bint up_first(self) noexcept
    cdef void learn(self, int j, bint up, double distance, double gain, int implied) noexcept
