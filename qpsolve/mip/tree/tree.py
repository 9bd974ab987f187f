"""The node loop of branch and bound. The domain moves between nodes through their last common change."""

import math
from collections.abc import Callable
from math import inf

import cython

from qpsolve.linalg.arrays import enlarged, ints
from qpsolve.linalg.thresholds import FARTHEST_FIXING, LARGEST_INTEGRAL, STEP_ROUNDING
from qpsolve.mip.domain.sources import BRANCHING, IN_TREE
from qpsolve.mip.relaxation.node_lp import NodeLP
from qpsolve.mip.tree.branching import Branching
from qpsolve.mip.tree.nodes import Nodes
from qpsolve.runtime.stops import CUTOFF, GO_ON, HALTED, INFEASIBLE, NODE_LIMIT, OPTIMAL, SINGULAR, STALLED
from qpsolve.text.numbers import LARGEST_INTEGER

MOST_SETTLED = 1000  # sides settled in one visit; unbounded integers could go on like that for ever
NEAR_TIE = 1e-5  # of the objective's terms; tolerances alone may keep a bound so far below the cutoff
MOST_NEAR_TIES = 200  # that are split; after that, one with an unbounded integer would be split for ever
NODE_WORK = 500  # that even a node without a solve takes
FIRST_CAPACITY = 64


class Tree:
    def __init__(
        self, node_lp: NodeLP, branching: Branching, judge: Callable[[], bool], depth_first: bool
    ) -> None:
        """`judge` is called when all integers are fixed, and returns whether it found what they are worth."""
        self.node_lp = node_lp
        self.domain = node_lp.domain
        self.relaxation = node_lp.relaxation
        self.branching = branching
        self.judge = judge
        self.open = Nodes(self.relaxation, depth_first)
        self.paths = self.open.paths

        # Settings
        self.node_limit = LARGEST_INTEGER
        self.most_depth = LARGEST_INTEGER
        self.near_cutoff = inf  # a node with a higher bound holds nothing that the gaps would ask for
        self.must_stop = False
        self.watcher: Callable[[int], object] = bool  # told how each solve ended, if `is_watched`
        self.is_watched = False
        self.enforcer: Callable[[], int] = int  # asked after each solve, if `is_enforcing`
        self.is_enforcing = False

        self.nodes = 0
        self.too_deep, self.unsolved = inf, inf  # the best bounds among the nodes that had to be given up
        self.near_ties = 0  # that were split

        # The node that is being visited
        self.depth = 0
        self.present_bound = inf
        self.path = -1  # the tree is one of its users
        self.applied = 0  # changes of a path that the domain has
        self.change_at = ints(FIRST_CAPACITY)  # each of those
        self.top_at = ints(FIRST_CAPACITY)  # and the domain's top before it
        self.basis_in_hand = -1  # the record that the relaxation had at this iteration
        self.iteration_in_hand = 0
        self.has_children = False

    def plant(self, bound: float) -> None:
        basis = self.open.bases.save()
        self.open.push(self.open.create(-1, basis, 0, bound))
        self.open.bases.release(basis)
        self.note_basis(basis)

    def watch(self, watcher: Callable[[int], object]) -> None:
        self.watcher = watcher
        self.is_watched = True

    def enforce(self, enforcer: Callable[[], int]) -> None:
        """It says OPTIMAL if a node's point stands, GO_ON if it has added rows, or else one of `stops`."""
        self.enforcer = enforcer
        self.is_enforcing = True

    def widen_bases(self) -> None:
        """After the relaxation has grown."""
        self.open.bases.widen()

    def bound(self) -> float:
        """No solution that the search has not seen is better."""
        return min(self.too_deep, self.unsolved, self.open.plunge_bound(), self.open.queue_bound())

    def run(self, budget: cython.longlong) -> int:
        """Visit nodes for about this much work. OPTIMAL means that none is left."""
        with cython.nogil:
            stop = self.run_for(budget)
        return stop

    def run_for(self, budget: cython.longlong) -> int:
        enough = self.node_lp.work() + budget
        while self.node_lp.work() < enough:
            node = self.open.pop(self.node_lp.cutoff)
            if node < 0:
                return OPTIMAL
            stop: cython.int = HALTED if self.must_stop else NODE_LIMIT
            if not self.must_stop and self.nodes < self.node_limit:
                stop = self.visit(node)
            if stop != GO_ON:
                self.open.put_back(node)
                return stop
            if self.has_children:
                self.open.release(node)
            else:
                self.open.close(node)
            enough -= NODE_WORK
        return GO_ON

    # Moving about

    def to_root(self) -> None:
        """The caller may then `settle` bounds for good, and must call `keep_root`."""
        self.domain.undo(0)
        self.applied = 0
        self.set_path(-1)

    def keep_root(self) -> None:
        if not self.domain.make_global():
            self.open.clear()

    def to_next_node(self) -> bool:
        """Solve the next node in turn, for a heuristic or cuts. Return whether it has a solution."""
        node = self.open.pop(self.node_lp.cutoff)
        if node < 0:
            return False
        self.open.put_back(node)
        self.activate(node)
        self.basis_in_hand = -1  # the caller may change it without an iteration
        return self.node_lp.solve_unproven(self.node_lp.iteration_limit) == OPTIMAL

    def set_path(self, path: cython.int) -> None:
        self.paths.hold(path)
        self.paths.release(self.path)
        self.path = path

    def activate(self, node: cython.int) -> int:
        """Return the domain's top after the node's own branching."""
        path = self.open.path[node]
        length = self.paths.length_of(path)
        self.make_room(length)
        shared = length
        change = path
        while shared and not (shared <= self.applied and self.change_at[shared - 1] == change):
            shared -= 1
            self.change_at[shared] = change
            change = self.paths.parent[change]
        if shared < self.applied:
            self.domain.undo(self.top_at[shared])
        self.applied = shared
        while self.applied < length and self.apply(self.change_at[self.applied]):
            pass
        top = self.domain.top
        is_in_hand: bool = self.open.basis[node] == self.basis_in_hand
        if not (is_in_hand and self.relaxation.log.iteration == self.iteration_in_hand):
            self.load_basis(self.open.basis[node])
        self.set_path(path)
        self.depth = self.open.depth[node]
        self.present_bound = self.open.bound[node]
        return top

    def load_basis(self, record: cython.int) -> None:
        if record >= 0 and self.domain.propagate():
            self.node_lp.pass_bounds_on()  # first, or the old ones would move variables off their saved sides
            self.open.bases.load(record)
            self.note_basis(record)

    def note_basis(self, record: cython.int) -> None:
        self.basis_in_hand = record
        self.iteration_in_hand = self.relaxation.log.iteration

    def apply(self, change: cython.int) -> bool:
        """False if those before it already leave no point. A decision finds their implications in place."""
        if self.paths.is_branching[change]:
            self.domain.propagate()
        if self.domain.infeasible:
            return False
        self.change_at[self.applied] = change
        self.top_at[self.applied] = self.domain.top
        self.applied += 1
        j = self.paths.variable[change]
        if self.paths.is_branching[change]:
            self.domain.imply(2 * j, self.paths.lower[change], BRANCHING, IN_TREE)
            self.domain.imply(2 * j + 1, self.paths.upper[change], BRANCHING, IN_TREE)
        else:
            self.domain.settle(j, self.paths.lower[change], self.paths.upper[change])
        return True

    def make_room(self, length: cython.int) -> int:
        if length > len(self.change_at):
            with cython.gil:
                self.change_at = enlarged(self.change_at, 2 * length)
                self.top_at = enlarged(self.top_at, 2 * length)
        return 0

    def extend(self, j: cython.int, lower: float, upper: float, is_branching: bool) -> int:
        """A bound that holds from this node down."""
        if self.domain.infeasible:
            return 0
        longer = self.paths.extended(self.path, j, lower, upper, is_branching)
        self.paths.release(self.path)
        self.path = longer
        self.make_room(self.applied + 1)
        self.apply(longer)
        return 0

    # One node

    def visit(self, node: cython.int) -> int:
        self.has_children = False
        if not self.open.depth_first and self.open.bound[node] > self.near_cutoff:
            return self.give_up(node)
        top = self.activate(node)
        stop = self.solve_and_learn(node, top)
        settled = 0
        is_fresh: bool = False
        while stop == OPTIMAL:
            objective = self.relaxation.objective
            self.open.bound[node] = self.present_bound = max(self.open.bound[node], self.node_lp.bound)
            whole: bool = self.node_lp.find_fractions() == 0
            if whole:
                self.node_lp.offer_point()
            stop = self.enforce_rows()
            if stop != OPTIMAL:
                stop = self.node_lp.solve() if stop == GO_ON else stop
                continue
            self.tell_watcher(stop)
            if self.present_bound > self.node_lp.cutoff:
                return GO_ON
            if whole and self.present_bound > self.near_cutoff:
                return self.give_up(node)
            if whole and not is_fresh and self.may_solve_afresh():
                is_fresh = True
                stop = self.solve_afresh()
                continue
            if not self.open.depth_first:
                self.fix_by_reduced_cost()
            if not self.domain.propagate():
                self.node_lp.learn_from(INFEASIBLE)
                return GO_ON
            if whole:
                if not self.branching.choose_unfixed():
                    return GO_ON if self.is_judged_leaf() else self.give_up(node)
                if self.is_endless_split():
                    return self.give_up(node)
            elif not self.node_lp.find_fractions():  # propagation has moved the bounds past the point
                stop = self.node_lp.solve()
                continue
            else:
                self.branching.choose()
            settled += 1
            if self.branching.settled_side < 0 or settled == MOST_SETTLED:
                return self.branch(node, objective)
            below = math.floor(self.branching.value)
            up = self.branching.settled_side
            self.extend(self.branching.variable, below + 1.0 if up else -inf, inf if up else below, False)
            stop = self.node_lp.solve()
        if stop == STALLED or stop == SINGULAR:
            self.give_up(node)
        elif stop != INFEASIBLE and stop != CUTOFF:
            return stop
        self.tell_watcher(stop)
        return GO_ON

    def tell_watcher(self, stop: cython.int) -> int:
        if self.is_watched:
            with cython.gil:
                self.watcher(stop)
        return 0

    def enforce_rows(self) -> int:
        if not self.is_enforcing or self.present_bound > self.node_lp.cutoff:
            return OPTIMAL
        with cython.gil:
            return self.enforcer()

    def is_near_tie(self) -> bool:
        """Of a node with a whole point. Its children would inherit the point, and the same short bound."""
        size = self.node_lp.proof.objective_terms + self.node_lp.least_cost
        return self.node_lp.cutoff - self.present_bound <= NEAR_TIE * size

    def may_solve_afresh(self) -> bool:
        is_allowed: bool = self.node_lp.has_second_opinion and not self.open.depth_first
        return is_allowed and self.near_ties < MOST_NEAR_TIES and self.is_near_tie()

    def solve_afresh(self) -> int:
        with cython.gil:
            return self.node_lp.solve_afresh()

    def is_endless_split(self) -> bool:
        if not self.is_near_tie():
            return False
        self.near_ties += 1
        j = self.branching.variable
        return self.near_ties > MOST_NEAR_TIES and self.domain.upper[j] - self.domain.lower[j] == inf

    def give_up(self, node: cython.int) -> int:
        self.unsolved = min(self.unsolved, self.open.bound[node])
        return GO_ON

    def is_judged_leaf(self) -> int:
        for k in range(len(self.node_lp.integers)):
            j = self.node_lp.integers[k]
            if self.domain.lower[j] < self.domain.upper[j]:
                return False
        with cython.gil:
            return self.judge()

    def solve_and_learn(self, node: cython.int, top: cython.int) -> int:
        self.nodes += 1
        stop = self.node_lp.solve()
        if self.open.distance[node] != 0.0:
            j = self.paths.variable[self.open.path[node]]
            parent = self.open.parent_objective[node]
            self.branching.learn(j, self.open.distance[node], parent, stop, self.domain.top - top)
        return stop

    def fix_by_reduced_cost(self) -> int:
        """An integer cannot move so far from its bound that its reduced cost alone passes the cutoff."""
        room = self.node_lp.cutoff - self.node_lp.bound
        if room == inf:
            return 0
        for k in range(len(self.node_lp.integers)):
            j = self.node_lp.integers[k]
            d = self.node_lp.proof.d[j]
            width: float = self.domain.upper[j] - self.domain.lower[j]
            if d != 0.0 and abs(d) * width > room and room < FARTHEST_FIXING * abs(d):
                steps: float = math.floor(room / abs(d) + STEP_ROUNDING)
                x = self.node_lp.proof.base[j]
                if steps < width and abs(x) < LARGEST_INTEGRAL:
                    self.extend(j, -inf if d > 0.0 else x - steps, x + steps if d > 0.0 else inf, False)
        return 0

    def branch(self, node: cython.int, objective: float) -> int:
        depth = self.open.depth[node]
        if depth >= self.most_depth:
            self.too_deep = min(self.too_deep, self.open.bound[node])
            return GO_ON
        if self.domain.top and self.domain.decision[self.domain.top - 1] < 0:  # all this holds everywhere
            if not self.domain.make_global():
                return GO_ON
            self.applied = 0
            self.set_path(-1)
        j = self.branching.variable
        below = math.floor(self.branching.value)
        basis = self.open.bases.save()
        first: cython.int = 1 if self.branching.up_first() else 0
        for turn in range(2):  # the first to be visited goes on top
            up = first if turn else 1 - first
            path = self.paths.extended(self.path, j, below + 1.0 if up else -inf, inf if up else below, True)
            child = self.open.create(path, basis, depth + 1, self.open.bound[node])
            self.open.parent_objective[child] = objective
            self.open.estimate[child] = objective + self.branching.estimate[up]
            self.open.distance[child] = below + up - self.branching.value
            self.open.push(child)
        self.open.bases.release(basis)
        self.note_basis(basis)
        self.has_children = True
        return GO_ON
