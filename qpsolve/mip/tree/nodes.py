"""The open nodes, in arrays, and the order in which they are visited.

The search plunges: from a node to a child, or back to a sibling, while they are promising. Then the plunge's
other nodes join the queues, and the next plunge starts from the best bound or the best estimate. Depth first,
the plunge never ends.
"""

from math import inf

import cython

from qpsolve.linalg.arrays import enlarged, floats, ints
from qpsolve.mip.parameters import BEST_BOUND_INTERVAL, ESTIMATE_WEIGHT, MOST_BACKTRACKS, PLUNGE_REACH
from qpsolve.mip.relaxation.base import Relaxation
from qpsolve.mip.tree.bases import Bases
from qpsolve.mip.tree.paths import Paths
from qpsolve.mip.tree.queue import NodeQueue

FIRST_CAPACITY = 64


class Nodes:
    def __init__(self, relaxation: Relaxation, depth_first: bool) -> None:
        self.depth_first = depth_first
        self.paths = Paths()
        self.bases = Bases(relaxation)

        # By node
        self.path = ints(FIRST_CAPACITY)  # whose last change is the branching; for a free node, the next one
        self.basis = ints(FIRST_CAPACITY)
        self.depth = ints(FIRST_CAPACITY)
        self.bound = floats(FIRST_CAPACITY)
        self.estimate = floats(FIRST_CAPACITY)  # of its best integer point
        self.parent_objective = floats(FIRST_CAPACITY)
        self.distance = floats(FIRST_CAPACITY)  # by which the branching moved its variable; negative if down
        self.used = 0
        self.free = -1

        # The plunge is a stack.
        self.plunge = ints(FIRST_CAPACITY)
        self.least_bound = floats(FIRST_CAPACITY)  # of the nodes up to each place in it
        self.height = 0
        self.backtracks = 0
        self.plunges = 0
        self.last_depth = 0

        self.by_bound = NodeQueue(FIRST_CAPACITY)
        self.by_estimate = NodeQueue(FIRST_CAPACITY)
        self.closed_share = 0.0  # of the whole tree, if each branching halves it

    def create(self, path: cython.int, basis: cython.int, depth: cython.int, bound: float) -> int:
        """It takes over the caller's use of the path."""
        node = self.free
        if node >= 0:
            self.free = self.path[node]
        else:
            if self.used == len(self.path):
                with cython.gil:
                    self.grow()
            node = self.used
            self.used += 1
        self.path[node] = path
        self.basis[node] = basis
        self.depth[node] = depth
        self.bound[node] = self.estimate[node] = self.parent_objective[node] = bound
        self.distance[node] = 0.0
        self.bases.hold(basis)
        return node

    def release(self, node: cython.int) -> None:
        self.paths.release(self.path[node])
        self.bases.release(self.basis[node])
        self.path[node] = self.free
        self.free = node

    def close(self, node: cython.int) -> None:
        """As a leaf."""
        self.closed_share += 0.5 ** self.depth[node]
        self.release(node)

    def push(self, node: cython.int) -> None:
        """It is the next to be visited."""
        self.least_bound[self.height] = min(self.bound[node], self.plunge_bound())
        self.plunge[self.height] = node
        self.height += 1

    def count(self) -> int:
        return self.height + self.by_bound.count

    def plunge_bound(self) -> float:
        return self.least_bound[self.height - 1] if self.height else inf

    def queue_bound(self) -> float:
        return self.bound[self.by_bound.node[0]] if self.by_bound.count else inf

    def pop(self, cutoff: float) -> int:
        """The next to visit, or -1."""
        while self.height:
            self.height -= 1
            node = self.plunge[self.height]
            if self.bound[node] > cutoff:
                self.close(node)
            elif self.is_promising(node, cutoff):
                self.last_depth = self.depth[node]
                return node
            else:
                self.enqueue(node)
        self.backtracks = 0
        self.plunges += 1
        while self.by_bound.count:
            node = self.by_estimate.node[0] if self.plunges % BEST_BOUND_INTERVAL else self.by_bound.node[0]
            self.by_bound.remove(node)
            self.by_estimate.remove(node)
            if self.bound[node] <= cutoff:
                self.last_depth = self.depth[node]
                return node
            self.close(node)
        return -1

    def put_back(self, node: cython.int) -> None:
        """One that was just popped, so that it is the next again."""
        self.push(node)
        self.last_depth = -1

    def is_promising(self, node: cython.int, cutoff: float) -> bool:
        if self.depth_first or self.last_depth < 0:
            return True
        self.backtracks += 1 if self.depth[node] <= self.last_depth else 0
        if self.backtracks > MOST_BACKTRACKS:
            return False
        best = self.queue_bound()
        return cutoff == inf or best == inf or self.bound[node] <= best + PLUNGE_REACH * (cutoff - best)

    def enqueue(self, node: cython.int) -> None:
        self.by_bound.push(node, self.bound[node])
        key: float = ESTIMATE_WEIGHT * self.estimate[node] + (1.0 - ESTIMATE_WEIGHT) * self.bound[node]
        self.by_estimate.push(node, key)

    def prune(self, cutoff: float) -> None:
        """Close the queued nodes that are above it. The plunge's are closed in their turn."""
        for node in range(self.used):
            place = self.by_bound.place[node]
            if (
                place < self.by_bound.count
                and self.by_bound.node[place] == node
                and self.bound[node] > cutoff
            ):
                self.by_bound.remove(node)
                self.by_estimate.remove(node)
                self.close(node)

    def clear(self) -> None:
        """For good: nothing is freed."""
        self.height = 0
        self.by_bound.count = self.by_estimate.count = 0

    def grow(self) -> None:
        room = 2 * self.used
        self.path = enlarged(self.path, room)
        self.basis = enlarged(self.basis, room)
        self.depth = enlarged(self.depth, room)
        self.bound = enlarged(self.bound, room)
        self.estimate = enlarged(self.estimate, room)
        self.parent_objective = enlarged(self.parent_objective, room)
        self.distance = enlarged(self.distance, room)
        self.plunge = enlarged(self.plunge, room)
        self.least_bound = enlarged(self.least_bound, room)
        self.by_bound.grow(room)
        self.by_estimate.grow(room)
