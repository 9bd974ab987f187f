cimport cython
from libc cimport math
from qpsolve.mip.branching cimport Branching
from qpsolve.mip.domain cimport Domain
from qpsolve.mip.nodes cimport Node, Paths
from qpsolve.mip.relaxation cimport Relaxation
from qpsolve.mip.subproblem cimport Subproblem

cdef int GO_ON, OPTIMAL, INFEASIBLE, CUTOFF, STALLED, SINGULAR, NODE_LIMIT, HALTED, MOST_BACKTRACKS
cdef int MOST_SETTLED
cdef double PLUNGE_REACH, LARGEST_INTEGRAL, inf

@cython.final
cdef class Tree:
    cdef Subproblem subproblem
    cdef Domain domain
    cdef Relaxation relaxation
    cdef Branching branching
    cdef object offer, close
    cdef public double near_cutoff
    cdef public object watch
    cdef bint depth_first
    cdef public bint fixes_by_cost, must_stop
    cdef public long long nodes, node_limit, most_depth
    cdef readonly int depth
    cdef readonly double too_deep, unsolved, present_bound
    cdef list heap, plunge, applied, marks
    cdef long long pushed, backtracks
    cdef object last_saved
    cdef readonly Paths paths
    cdef int path
    cdef int root_mark

    cdef Node next_node(self)
    cdef bint is_promising(self, Node node) except -1
    cdef int push(self, Node node) except -1
    cdef double plunge_bound(self) noexcept
    cdef bint is_applied(self, int change) except -1
    cdef void set_path(self, int path) noexcept
    cdef int give_up(self, Node node) noexcept
    cdef bint is_leaf(self) noexcept
    cdef int activate(self, Node node) except -1
    cdef int extend(self, int j, double lower, double upper) except -1
    cdef int visit(self, Node node) except -1
    cdef int solve_and_learn(self, Node node) except -1
    cdef int fix_by_reduced_cost(self) except -1
    cdef bint choose_unfixed(self) noexcept
    cdef int branch(self, Node node, double objective, object saved) except -1
