"""The tree search. It plunges: from a node to a child, or back to a sibling, while they are promising.

Then the plunge's other nodes join a heap, and the one with the best bound starts the next. Depth first,
the plunge never ends. The domain moves between nodes through their last common change.
"""

import heapq
import math
from collections.abc import Callable
from math import inf
from typing import Any

import cython

from qpsolve.linalg.thresholds import LARGEST_INTEGRAL
from qpsolve.mip.branching import Branching
from qpsolve.mip.nodes import Node, Paths
from qpsolve.mip.subproblem import Subproblem
from qpsolve.runtime.stops import CUTOFF, GO_ON, HALTED, INFEASIBLE, NODE_LIMIT, OPTIMAL, SINGULAR, STALLED
from qpsolve.text.numbers import LARGEST_INTEGER

PLUNGE_REACH = 0.4  # of the way from the best bound to the cutoff, within which a plunge goes on
MOST_BACKTRACKS = 20  # in one plunge
MOST_SETTLED = 1000  # sides settled in one visit; unbounded integers could go on like that for ever


class Tree:
    """`offer()` is called when the relaxation is whole, and lowers the subproblem's cutoff if it can.
    `close()` is called when all integers are fixed, and returns whether it found out what they are worth.

    `watch(stop)`, if set, is called after each solve. `too_deep` and `unsolved` are the best bounds among
    the nodes that had to be given up.
    """

    def __init__(
        self,
        subproblem: Subproblem,
        branching: Branching,
        offer: Callable[[], object],
        close: Callable[[], bool],
        depth_first: bool,
    ) -> None:
        self.subproblem, self.domain, self.relaxation = subproblem, subproblem.domain, subproblem.relaxation
        self.branching, self.offer, self.depth_first = branching, offer, depth_first
        self.close = close
        self.present_bound = inf  # of the node that is being visited
        self.near_cutoff = inf  # a whole point with a higher bound is not worth splitting
        self.watch: Callable[[int], object] | None = None
        self.fixes_by_cost = self.must_stop = False
        self.nodes = self.depth = self.pushed = self.backtracks = 0
        self.node_limit = self.most_depth = LARGEST_INTEGER
        self.too_deep = self.unsolved = inf
        self.heap: list[tuple[float, int, Node]] = []
        self.plunge: list[Node] = []
        self.paths = Paths()
        self.applied: list[int] = []  # the present path, with the domain's `top` before each change
        self.marks: list[int] = []
        self.path = -1  # of the node that is being visited; the tree is one of its users
        self.last_saved, self.root_mark = None, 0

    def plant(self, bound: float) -> None:
        self.root_mark = self.domain.top
        self.push(Node(-1, 0, bound, self.relaxation.saved()))

    def push(self, node: Node) -> int:
        node.least_bound = min(node.bound, self.plunge_bound())
        self.plunge.append(node)
        return 0

    def plunge_bound(self) -> float:
        if not self.plunge:
            return inf
        last: Node = self.plunge[len(self.plunge) - 1]
        return last.least_bound

    @property
    def open_nodes(self) -> int:
        return len(self.heap) + len(self.plunge)

    def bound(self) -> float:
        """No solution that the search has not seen is better."""
        return min(self.too_deep, self.unsolved, self.plunge_bound(), self.heap[0][0] if self.heap else inf)

    def run(self, budget: cython.longlong) -> int:
        """Visit nodes for about this much work. OPTIMAL means that none is left."""
        enough = self.subproblem.work() + budget
        while self.subproblem.work() < enough:
            node: Node = self.next_node()
            if node is None:
                return OPTIMAL
            stop: cython.int = HALTED if self.must_stop else NODE_LIMIT
            if not self.must_stop and self.nodes < self.node_limit:
                stop = self.visit(node)
            if stop != GO_ON:
                self.push(node)
                return stop
            self.paths.release(node.path)
            enough -= 500  # even a node that needs no solve takes time
        return GO_ON

    def to_root(self) -> None:
        """The caller may then tighten the domain for good, and must call `keep_root`."""
        self.domain.undo(self.root_mark)
        self.applied, self.marks, self.last_saved = [], [], None
        self.set_path(-1)

    def keep_root(self) -> None:
        if not self.domain.propagate():
            self.heap, self.plunge = [], []
        self.domain.measure()
        self.root_mark = self.domain.top

    def to_next_node(self) -> bool:
        """Solve the next node in turn, for a heuristic to start from. Return whether it has a solution."""
        node: Node = self.next_node()
        if node is None:
            return False
        self.push(node)
        self.activate(node)
        self.last_saved = None
        return self.subproblem.solve_unproven(self.subproblem.iteration_limit) == OPTIMAL

    # Moving about

    def next_node(self) -> Any:
        node: Node
        while self.plunge:
            node = self.plunge.pop()
            if node.bound > self.subproblem.cutoff:
                self.paths.release(node.path)
                continue
            if self.is_promising(node):
                return node
            self.pushed += 1
            heapq.heappush(self.heap, (node.bound, -self.pushed, node))
        self.backtracks = 0
        if self.heap and self.heap[0][0] > self.subproblem.cutoff:
            self.heap = []
        return heapq.heappop(self.heap)[2] if self.heap else None

    def is_promising(self, node: Node) -> bool:
        if self.depth_first:
            return True
        self.backtracks += 1 if node.depth <= self.depth else 0
        if self.backtracks > MOST_BACKTRACKS:
            return False
        if self.subproblem.cutoff == inf or not self.heap:
            return True
        best: float = self.heap[0][0]
        return node.bound <= best + PLUNGE_REACH * (self.subproblem.cutoff - best)

    def is_applied(self, change: cython.int) -> bool:
        length = self.paths.length[change]
        return length <= len(self.applied) and self.applied[length - 1] == change

    def set_path(self, path: cython.int) -> None:
        self.paths.hold(path)
        self.paths.release(self.path)
        self.path = path

    def activate(self, node: Node) -> int:
        missing = []
        change: cython.int = node.path
        while change >= 0 and not self.is_applied(change):
            missing.append(change)
            change = self.paths.parent[change]
        shared: cython.int = self.paths.length_of(change)
        if shared < len(self.applied):
            self.domain.undo(self.marks[shared])
            del self.applied[shared:], self.marks[shared:]
        for change in reversed(missing):
            if change == node.path:  # so that siblings find their parent's implications in place
                self.domain.propagate()
            if self.domain.infeasible:
                break
            self.applied.append(change)
            self.marks.append(self.domain.top)
            self.domain.tighten(
                self.paths.variable[change], self.paths.lower[change], self.paths.upper[change]
            )
        if node.saved is not self.last_saved:
            self.relaxation.load(node.saved)
        self.set_path(node.path)
        self.depth, self.last_saved = node.depth, node.saved
        self.present_bound = node.bound
        return 0

    def extend(self, j: cython.int, lower: float, upper: float) -> int:
        """A bound that holds from this node down."""
        longer = self.paths.extended(self.path, j, lower, upper)
        self.paths.release(self.path)
        self.path = longer
        self.applied.append(self.path)
        self.marks.append(self.domain.top)
        self.domain.tighten(j, lower, upper)
        return 0

    # One node

    def visit(self, node: Node) -> int:
        self.activate(node)
        stop = self.solve_and_learn(node)
        settled = 0
        while stop == OPTIMAL:
            objective = self.relaxation.objective
            node.bound = self.present_bound = max(node.bound, self.subproblem.bound)
            whole: bool = self.subproblem.find_fractions() == 0
            if whole:
                self.offer()
            if self.watch is not None:
                self.watch(stop)
            if node.bound > self.subproblem.cutoff:
                return GO_ON
            if whole and node.bound > self.near_cutoff:
                return self.give_up(node)
            if self.fixes_by_cost:
                self.fix_by_reduced_cost()
            saved = self.relaxation.saved()
            if not whole:
                self.domain.propagate()
                if self.domain.infeasible:
                    return GO_ON
                self.branching.choose()
            elif not self.choose_unfixed():
                return GO_ON if self.is_leaf() and self.close() else self.give_up(node)
            settled += 1
            if self.branching.settled_side < 0 or settled == MOST_SETTLED:
                return self.branch(node, objective, saved)
            below = math.floor(self.branching.value)
            up = self.branching.settled_side
            self.extend(self.branching.variable, below + 1.0 if up else -inf, inf if up else below)
            stop = self.subproblem.solve()
        if stop == STALLED or stop == SINGULAR:
            self.give_up(node)
        elif stop != INFEASIBLE and stop != CUTOFF:
            return stop
        if self.watch is not None:
            self.watch(stop)
        return GO_ON

    def give_up(self, node: Node) -> int:
        self.unsolved = min(self.unsolved, node.bound)
        return GO_ON

    def is_leaf(self) -> bool:
        for k in range(len(self.subproblem.integers)):
            j = self.subproblem.integers[k]
            if self.domain.lower[j] < self.domain.upper[j]:
                return False
        return True

    def solve_and_learn(self, node: Node) -> int:
        self.nodes += 1
        top = self.domain.top
        stop = self.subproblem.solve()
        if node.distance > 0.0 and (stop == OPTIMAL or stop == CUTOFF or stop == INFEASIBLE):
            reached: float = self.relaxation.objective if stop == OPTIMAL else self.subproblem.cutoff
            gain: float = -1.0 if stop == INFEASIBLE else max(reached - node.parent_objective, 0.0)
            self.branching.learn(
                self.paths.variable[node.path], node.up, node.distance, gain, self.domain.top - top
            )
        return stop

    def fix_by_reduced_cost(self) -> int:
        """An integer cannot move so far from its bound that its reduced cost alone passes the cutoff."""
        room = self.subproblem.cutoff - self.subproblem.bound
        if room == inf:
            return 0
        for k in range(len(self.subproblem.integers)):
            j = self.subproblem.integers[k]
            d, width = self.subproblem.proof.d[j], self.domain.upper[j] - self.domain.lower[j]
            if d != 0.0 and abs(d) * width > room + 1e-7 * abs(d):
                steps, x = math.floor(room / abs(d) + 1e-6), self.subproblem.proof.base[j]
                if steps < min(width, 1e6) and abs(x) < LARGEST_INTEGRAL:
                    self.extend(j, -inf if d > 0.0 else x - steps, x + steps if d > 0.0 else inf)
        return 0

    def choose_unfixed(self) -> bool:
        """Split the worst integer of a point that looks whole but fails when rounded, as with big-M."""
        worst = -1.0
        self.branching.settled_side = -1
        self.branching.bound[0] = self.branching.bound[1] = self.subproblem.bound
        for k in range(len(self.subproblem.integers)):
            j = self.subproblem.integers[k]
            x = self.relaxation.x[j]
            whole: float = min(max(math.floor(x + 0.5), self.domain.lower[j]), self.domain.upper[j])
            if (
                self.domain.lower[j] < self.domain.upper[j]
                and abs(x - whole) > worst
                and abs(whole) < LARGEST_INTEGRAL
            ):
                worst, self.branching.variable = abs(x - whole), j
                rises: bool = whole == self.domain.lower[j] or (whole < self.domain.upper[j] and x >= whole)
                self.branching.value = whole + (1.0 if rises else -1.0) * min(1e-9 * (1.0 + abs(whole)), 0.25)
        return worst >= 0.0

    def branch(self, node: Node, objective: float, saved: Any) -> int:
        if node.depth >= self.most_depth:
            self.too_deep = min(self.too_deep, node.bound)
            return GO_ON
        j, below = self.branching.variable, math.floor(self.branching.value)
        first: cython.int = 1 if self.branching.up_first() else 0
        for turn in range(2):  # the first to be visited goes on top
            up = first if turn else 1 - first
            path = self.paths.extended(self.path, j, below + 1.0 if up else -inf, inf if up else below)
            child: Node = Node(path, node.depth + 1, max(self.branching.bound[up], node.bound), saved)
            child.parent_objective = objective
            child.distance = abs(below + up - self.branching.value)
            child.up = up
            self.push(child)
        self.last_saved = saved
        return GO_ON
