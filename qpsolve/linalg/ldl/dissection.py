"""Nested dissection: split the graph by a separator, and each remaining component again, until all are small.

Eliminating a separator after the components that it divides keeps the fill of each within it. Only the depth
of each node is found here; minimum fill orders the nodes under that constraint, and so sees the separators
around each component. Dense nodes are set aside, and indistinguishable ones count as one heavier node.

George (1973), Nested dissection of a regular finite element mesh. Ashcraft (1995), Compressed graphs and the
minimum degree algorithm.
"""

from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Ints, ints
from qpsolve.linalg.clock import checkpoint, running_clock
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.ldl.coarsening import Hierarchy
from qpsolve.linalg.ldl.separator import Separator

DENSE_FACTOR = 20.0  # a node with more than this × the average degree would be in most separators anyway
LEAF_SIZE = 120  # minimum fill does as well on a component of so few nodes
MOST_DEPTH = 30  # what is left by then has no balanced separators
LARGE_SHARE = 0.1  # of the nodes: the separators of such components cause most flops, and get several tries
SEPARATOR = 2  # the side of a node that is on neither
NODE_WORK = 10  # counted for each node of a component
ENTRY_WORK = 2  # and for each of its entries

# In place of a depth
OPEN = -1
LEAF = -2
TWIN = -3  # another node stands for it


def dissection_heights(graph: SparseMatrix, tries: int) -> Ints:
    """0 for the nodes of the leaves. A separator is higher than all nodes of the component that it split.

    With more than one try, separators are also sought from edge cuts.
    """
    dissection: Dissection = Dissection(graph, tries)
    with cython.nogil:
        dissection.set_aside_dense_nodes()
        dissection.find_twins()
        dissection.dissect()
    running_clock().work += int(dissection.part.work)
    if dissection.part.alarm.has_rung:
        checkpoint()
    depth = np.asarray(dissection.depth)[np.asarray(dissection.leader)]
    return np.where(depth < 0, 0, depth.max(initial=0) + 1 - depth).astype(np.int32)


class Dissection:
    def __init__(self, graph: SparseMatrix, tries: int) -> None:
        n = graph.columns
        self.graph = graph
        self.n = n
        self.tries = tries

        # By node of the graph
        self.depth = np.full(n, OPEN, np.int32)  # of its separator; 0 for a dense node
        self.leader = np.arange(n, dtype=np.int32)  # the twin that stands for it
        self.weight = np.ones(n, np.int32)  # the twins that it stands for
        self.reached = ints(n)  # the last depth at which it was put in a component
        self.number = ints(n)  # in that component
        self.hash = ints(n)  # of the node and its neighbours
        self.seen = np.full(n, -1, np.int32)

        # The component that is being split
        self.part = Hierarchy(n, graph.nnz)
        self.separator = Separator(self.part, n)
        self.nodes = ints(n)
        self.best_cost = inf  # of its separators so far

    def degree(self, v: cython.int) -> int:
        return self.graph.start[v + 1] - self.graph.start[v]

    def set_aside_dense_nodes(self) -> None:
        for v in range(self.n):
            if self.degree(v) > DENSE_FACTOR * self.graph.start[self.n] / self.n:
                self.depth[v] = 0

    def find_twins(self) -> None:
        """Twins are adjacent, and have the same other neighbours."""
        for v in range(self.n):
            checksum: cython.longlong = v
            for e in range(self.graph.start[v], self.graph.start[v + 1]):
                checksum += self.graph.index[e]
            self.hash[v] = checksum & 0x7FFFFFFF
        for v in range(self.n):
            if self.depth[v] != OPEN or self.part.alarm.has_rung:
                continue
            for e in range(self.graph.start[v], self.graph.start[v + 1]):
                u = self.graph.index[e]
                if self.hash[u] == self.hash[v] and u > v and self.depth[u] == OPEN and self.are_twins(v, u):
                    self.depth[u] = TWIN
                    self.leader[u] = v
                    self.weight[v] += 1
            self.part.spend(NODE_WORK + self.degree(v))

    def are_twins(self, v: cython.int, u: cython.int) -> bool:
        if self.degree(u) != self.degree(v):
            return False
        self.part.spend(self.degree(v))
        self.seen[v] = v
        for e in range(self.graph.start[v], self.graph.start[v + 1]):
            self.seen[self.graph.index[e]] = v
        for e in range(self.graph.start[u], self.graph.start[u + 1]):
            if self.seen[self.graph.index[e]] != v:
                return False
        return True

    def dissect(self) -> None:
        """All components of one depth, then those of the next."""
        for depth in range(1, MOST_DEPTH):
            for v in range(self.n):
                if self.depth[v] == OPEN and self.reached[v] < depth:
                    self.split(self.load_component(v, depth), depth)
                    if self.part.alarm.has_rung:
                        return

    def load_component(self, root: cython.int, depth: cython.int) -> int:
        """Make it the finest graph of `part`, numbered breadth first, and return its size."""
        self.nodes[0] = root
        self.number[root] = 0
        self.reached[root] = depth
        self.part.total = 0
        size: cython.int = 1
        used: cython.int = 0
        k: cython.int = 0
        while k < size:
            v = self.nodes[k]
            for e in range(self.graph.start[v], self.graph.start[v + 1]):
                u = self.graph.index[e]
                if self.depth[u] != OPEN:
                    continue
                if self.reached[u] < depth:
                    self.reached[u] = depth
                    self.number[u] = size
                    self.nodes[size] = u
                    size += 1
                self.part.index[used] = self.number[u]
                self.part.edge_weight[used] = 1
                used += 1
            self.part.weight[k] = self.weight[v]
            self.part.total += self.weight[v]
            self.part.spend(NODE_WORK + ENTRY_WORK * self.degree(v))
            k += 1
            self.part.start[k] = used
        self.part.first[1] = size
        return size

    def split(self, size: cython.int, depth: cython.int) -> None:
        """The component is a leaf if it is small, or if no separator is found."""
        for k in range(size):
            self.depth[self.nodes[k]] = LEAF
        if size <= LEAF_SIZE:
            return
        self.best_cost = inf
        is_large: bool = size > LARGE_SHARE * self.n
        for _ in range(self.tries if is_large else 1):
            self.part.coarsen()
            self.keep_if_best(self.separator.find(), depth)
            if self.tries > 1:
                self.keep_if_best(self.separator.find_from_cut(), depth)
            if self.part.alarm.has_rung:
                return

    def keep_if_best(self, cost: float, depth: cython.int) -> None:
        if cost < self.best_cost:
            self.best_cost = cost
            for k in range(self.part.first[1]):
                self.depth[self.nodes[k]] = depth if self.separator.side[k] == SEPARATOR else OPEN
