from libc cimport math
from qpsolve.linalg.chance cimport Chance
from qpsolve.linalg.heap cimport Heap
from qpsolve.mip.relaxation.node_lp cimport NodeLP
from qpsolve.mip.tree.branching cimport Branching
from qpsolve.mip.tree.pseudocosts cimport Pseudocosts

cdef int OPTIMAL, INFEASIBLE, CUTOFF, ITERATION_LIMIT
cdef int RELIABLE, MOST_TRIALS, LOOKAHEAD, TRIAL_ITERATIONS, PRIMAL_PATIENCE, CANDIDATE_WORK
cdef double TRIAL_SHARE, FREE_TRIAL_WORK, CONFLICT_WEIGHT, INFERENCE_WEIGHT, JITTER, UP_FROM, inf
cdef double LEAST_TRIAL_USE, TELLING, PRIOR_TRIALS

cdef class Reliability(Branching):
    cdef Pseudocosts costs
    cdef Chance chance
    cdef public double effort
    cdef double[::1] values
    cdef Heap order
    cdef double[2] gain
    cdef readonly long long trials, telling_trials, trial_work, settled

    cdef void learn(self, int j, double distance, double parent, int stop, int inferences) noexcept nogil
    cdef bint has_objective(self, int stop) noexcept nogil
    cdef double score(self, int j, double down, double up) noexcept nogil
    cdef int choose(self) except -1 nogil
    cdef bint may_branch_strongly(self) noexcept nogil
    cdef double rank_candidates(self) noexcept nogil
    cdef double expected_gain(self, int j, bint up) noexcept nogil
    cdef int branch_strongly(self, int j, double parent, bint is_first) except -1 nogil
    cdef bint up_first(self) noexcept nogil
