cimport cython
from libc cimport math
from qpsolve.mip.domain.domain cimport Domain
from qpsolve.mip.relaxation.base cimport Relaxation
from qpsolve.mip.relaxation.node_lp cimport NodeLP
from qpsolve.mip.tree.branching cimport Branching
from qpsolve.mip.tree.nodes cimport Nodes
from qpsolve.mip.tree.paths cimport Paths

cdef int GO_ON, OPTIMAL, INFEASIBLE, CUTOFF, STALLED, SINGULAR, NODE_LIMIT, HALTED, MOST_SETTLED, NODE_WORK
cdef int BRANCHING, IN_TREE, MOST_NEAR_TIES
cdef double NEAR_TIE
cdef double FARTHEST_FIXING, STEP_ROUNDING, LARGEST_INTEGRAL, inf

@cython.final
cdef class Tree:
    cdef NodeLP node_lp
    cdef Domain domain
    cdef Relaxation relaxation
    cdef Branching branching
    cdef object judge
    cdef readonly Nodes open
    cdef Paths paths

    # Settings
    cdef public long long node_limit
    cdef public long long most_depth
    cdef public double near_cutoff
    cdef public bint must_stop
    cdef object watcher
    cdef bint is_watched
    cdef object enforcer
    cdef bint is_enforcing

    cdef public long long nodes
    cdef readonly double too_deep, unsolved
    cdef long long near_ties

    # The node that is being visited
    cdef readonly int depth
    cdef readonly double present_bound
    cdef int path
    cdef int applied
    cdef int[::1] change_at
    cdef int[::1] top_at
    cdef int basis_in_hand
    cdef long long iteration_in_hand
    cdef bint has_children

    cdef int run_for(self, long long budget) except -1 nogil
    cdef void set_path(self, int path) noexcept nogil
    cdef int activate(self, int node) except -1 nogil
    cdef void load_basis(self, int record) noexcept nogil
    cdef void note_basis(self, int record) noexcept nogil
    cdef bint apply(self, int change) noexcept nogil
    cdef int make_room(self, int length) except -1 nogil
    cdef int extend(self, int j, double lower, double upper, bint is_branching) except -1 nogil
    cdef int visit(self, int node) except -1 nogil
    cdef int tell_watcher(self, int stop) except -1 nogil
    cdef int enforce_rows(self) except -1 nogil
    cdef bint is_near_tie(self) noexcept nogil
    cdef bint may_solve_afresh(self) noexcept nogil
    cdef int solve_afresh(self) except -1 nogil
    cdef bint is_endless_split(self) noexcept nogil
    cdef int give_up(self, int node) noexcept nogil
    cdef int is_judged_leaf(self) except -1 nogil
    cdef int solve_and_learn(self, int node, int top) except -1 nogil
    cdef int fix_by_reduced_cost(self) except -1 nogil
    cdef int branch(self, int node, double objective) except -1 nogil
