"""The pattern of L in a sparse LDLᵀ, in supernodes: runs of columns that share their rows.

Supernode s has the columns first[s]..first[s + 1] and the sorted rows rows[row_start[s]:row_start[s + 1]],
its own columns among them. Its values are a column-major panel that starts at panel[s].
"""

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Ints, ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.ldl.amd import minimum_degree_order

WIDEST = 48  # columns in a panel: work within one is plain loops, and between two is a matrix product


class Supernodes:
    def __init__(self, graph: SparseMatrix) -> None:
        self.graph, self.n = graph, graph.columns
        n = self.n
        self.order, self.position = minimum_degree_order(graph), ints(n)
        self.parent, self.below, self.mark = ints(n), ints(n), ints(n)
        self.first, self.owner, self.count, self.flops = ints(n + 1), ints(n), 0, 0.0
        self.row_start, self.panel = np.zeros(n + 1, np.int64), np.zeros(n + 1, np.int64)
        self.find_parents()
        self.postorder(np.full(n + 1, -1, np.int32), ints(n), ints(n))
        self.find_parents()
        self.alarm = Alarm()
        self.count_columns()
        if self.alarm.has_rung:
            checkpoint()
        self.group()
        self.rows = ints(self.row_start[self.count])
        self.list_rows(np.array(self.row_start))
        if self.alarm.has_rung:
            checkpoint()

    def find_parents(self) -> None:
        """The elimination tree, whose roots have parent n. `mark` is a shortcut towards the root."""
        for k in range(self.n):
            self.position[self.order[k]] = k
        for k in range(self.n):
            self.parent[k] = self.mark[k] = self.n
            for e in range(self.graph.start[self.order[k]], self.graph.start[self.order[k] + 1]):
                j = self.position[self.graph.index[e]]
                while j < k:
                    above, self.mark[j] = self.mark[j], k
                    if above == self.n:
                        self.parent[j] = k
                    j = above

    def postorder(self, child: Ints, sibling: Ints, new_order: Ints) -> None:
        """Make each subtree contiguous, which changes no fill but brings supernodes together."""
        for k in range(self.n - 1, -1, -1):
            sibling[k], child[self.parent[k]] = child[self.parent[k]], k
        node, placed = self.n, 0
        while placed < self.n:
            if child[node] >= 0:
                lower = child[node]
                child[node], node = sibling[lower], lower
            else:
                new_order[placed], node = self.order[node], self.parent[node]
                placed += 1
        for k in range(self.n):
            self.order[k] = new_order[k]

    def count_columns(self) -> None:
        """Row k of L is the union of the paths from its entries up to k."""
        for k in range(self.n):
            self.mark[k], length = k, 0
            for e in range(self.graph.start[self.order[k]], self.graph.start[self.order[k] + 1]):
                j = self.position[self.graph.index[e]]
                while j < k and self.mark[j] != k:
                    self.mark[j] = k
                    self.below[j] += 1
                    length += 1
                    j = self.parent[j]
            if self.alarm.rings(length):
                return

    def group(self) -> None:
        for k in range(self.n):
            continues: bool = k > 0 and self.parent[k - 1] == k and self.below[k - 1] == self.below[k] + 1
            if not continues or k - self.first[self.count - 1] == WIDEST:
                self.first[self.count] = k
                self.count += 1
            self.owner[k] = self.count - 1
            self.flops += (1.0 + self.below[k]) * self.below[k]
        self.first[self.count] = self.n
        for s in range(self.count):
            height: cython.longlong = self.below[self.first[s]] + 1
            self.row_start[s + 1] = self.row_start[s] + height
            self.panel[s + 1] = self.panel[s] + height * (self.first[s + 1] - self.first[s])

    def list_rows(self, cursor: Ints) -> None:
        self.mark[:] = -1
        for k in range(self.n):
            s, length = self.owner[k], 0
            self.rows[cursor[s]], self.mark[s] = k, k
            cursor[s] += 1
            for e in range(self.graph.start[self.order[k]], self.graph.start[self.order[k] + 1]):
                j = self.position[self.graph.index[e]]
                while j < k and self.mark[self.owner[j]] != k:
                    s = self.owner[j]
                    self.rows[cursor[s]], self.mark[s] = k, k
                    cursor[s] += 1
                    length += 1
                    j = self.parent[self.first[s + 1] - 1]
            if self.alarm.rings(4 * length):
                return

    def place_of(self, i: cython.int, j: cython.int) -> int:
        """Where entry (i, j) of the reordered matrix lies among the values, for i ≥ j."""
        s = self.owner[j]
        low, high = self.row_start[s], self.row_start[s + 1]
        height = high - low
        while self.rows[low] != i:
            middle = (low + high) >> 1
            if self.rows[middle] <= i:
                low = middle
            else:
                high = middle
        return self.panel[s] + (j - self.first[s]) * height + low - self.row_start[s]
