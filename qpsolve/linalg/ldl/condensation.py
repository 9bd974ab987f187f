"""Eliminates many short nodes at once, and forms the graph of the Schur complement that they leave.

The nodes are pairwise nonadjacent, and none has a neighbour of lower degree, so minimum degree would take
most of them first too. But it would scan the list of a long row once for each of its entries. In a KKT matrix
this gives the normal equations with the dense columns kept apart, or their dual where the rows are shorter.

After the multiple elimination of Liu (1985), Modification of the minimum-degree algorithm by multiple
elimination.
"""

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Ints, floats, ints
from qpsolve.linalg.clock import checkpoint, running_clock
from qpsolve.linalg.csc import SparseMatrix

# A node with more than this × the median degree of the candidates waits, since its neighbours may be shorter
# than it once the others are gone.
DEGREE_SPREAD = 3
NODE_WORK = 8  # counted for each node, in choosing and again in forming the complement
ENTRY_WORK = 1  # and for each entry that is read


class Condensation:
    def __init__(self, graph: SparseMatrix, preferred: int = 0) -> None:
        """Chooses the nodes. The first `preferred` may be taken even beside a node of lower degree."""
        n = graph.columns
        self.graph = graph
        self.n = n
        self.order = ints(n)  # the eliminated nodes, and then those of the complement
        self.eliminated = 0
        self.number = ints(n)  # in the complement; -1 for a candidate, and in the end for an eliminated node
        self.clique_entries = 0.0  # in the cliques that the eliminated nodes leave, with repeats
        self.scans_saved = 0.0  # entries that minimum degree would read to eliminate them
        self.seen = ints(n + 1)  # first a histogram of degrees, then marks
        self.alarm = Alarm()
        exempt: cython.int = preferred
        with cython.nogil:
            self.choose(DEGREE_SPREAD * self.find_candidates(exempt))
        running_clock().work += NODE_WORK * n + ENTRY_WORK * graph.nnz

    def degree(self, v: cython.int) -> int:
        return self.graph.start[v + 1] - self.graph.start[v]

    def find_candidates(self, preferred: cython.int) -> int:
        """Return their median degree, or 1 if that is 0."""
        count: cython.int = 0
        for v in range(self.n):
            if v < preferred or self.is_local_minimum(v):
                self.number[v] = -1
                self.seen[self.degree(v)] += 1
                count += 1
        median: cython.int = 0
        below = self.seen[0]
        while 2 * below < count:
            median += 1
            below += self.seen[median]
        return max(median, 1)

    def is_local_minimum(self, v: cython.int) -> bool:
        for e in range(self.graph.start[v], self.graph.start[v + 1]):
            if self.degree(self.graph.index[e]) < self.degree(v):
                return False
        return True

    def choose(self, longest: cython.int) -> None:
        for v in range(self.n):
            if self.number[v] < 0 and self.degree(v) <= longest:
                self.order[self.eliminated] = v
                self.eliminated += 1
                self.clique_entries += (self.degree(v) - 1.0) * self.degree(v)
                for e in range(self.graph.start[v], self.graph.start[v + 1]):
                    self.number[self.graph.index[e]] = 0
                    self.scans_saved += self.degree(self.graph.index[e])
            else:
                self.number[v] = 0
        kept: cython.int = 0
        for v in range(self.n):
            if self.number[v] == 0:
                self.number[v] = kept
                self.order[self.eliminated + kept] = v
                kept += 1

    def most_entries(self) -> int:
        """A bound on those of the complement."""
        return int(min(self.graph.nnz + self.clique_entries, float(self.n - self.eliminated) ** 2))

    def complement(self) -> SparseMatrix:
        size = self.n - self.eliminated
        starts, indices = ints(size + 1), ints(self.most_entries() + 1)
        start: cython.int[::1] = starts
        index: cython.int[::1] = indices
        with cython.nogil:
            self.connect(start, index)
        running_clock().work += int(
            NODE_WORK * self.n + ENTRY_WORK * (self.graph.nnz + self.clique_entries / 2)
        )
        if self.alarm.has_rung:
            checkpoint()
        return SparseMatrix(size, starts, indices[: starts[size]], floats(starts[size]))

    def connect(self, start: Ints, index: Ints) -> None:
        self.seen[:] = -1
        used: cython.int = 0
        for k in range(self.n - self.eliminated):
            v = self.order[self.eliminated + k]
            self.seen[k] = k
            read: cython.longlong = 0
            for e in range(self.graph.start[v], self.graph.start[v + 1]):
                u = self.graph.index[e]
                first, last = e, e + 1
                if self.number[u] < 0:  # its neighbours take its place
                    first, last = self.graph.start[u], self.graph.start[u + 1]
                read += last - first
                for place in range(first, last):
                    other = self.number[self.graph.index[place]]
                    index[used] = other
                    used += 1 if self.seen[other] != k else 0
                    self.seen[other] = k
            start[k + 1] = used
            if self.alarm.rings(read):
                return

    def expanded(self, order: Ints) -> Ints:
        """The order of the whole graph, from one of the complement."""
        nodes = np.asarray(self.order)
        return np.concatenate((nodes[: self.eliminated], nodes[self.eliminated :][order]))
