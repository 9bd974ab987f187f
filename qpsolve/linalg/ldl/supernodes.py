"""The pattern of L in a sparse LDLᵀ, in supernodes: runs of columns that share their rows.

Supernode s has the columns first[s]..first[s + 1] and the sorted rows rows[row_start[s]:row_start[s + 1]],
its own columns among them. Its values are a column-major panel that starts at panel[s].

The pattern follows from the elimination tree: Liu (1990), The role of elimination trees in sparse
factorization.
"""

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Ints, ints
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.ldl.amd import minimum_degree_order

WIDEST_PANEL = 48  # columns: work within a panel is plain loops, and between two is a matrix product
ROW_WORK = 4  # told to the alarm for each row that is listed in a supernode


class Supernodes:
    def __init__(self, graph: SparseMatrix) -> None:
        n = graph.columns
        self.n = n
        self.graph = graph
        self.order = minimum_degree_order(graph)  # the node of the graph that each column of L stands for
        self.position = ints(n)  # its inverse
        self.flops = 0.0  # of a factorization
        self.alarm = Alarm()

        # By column of L
        self.parent = ints(n)  # in the elimination tree
        self.column_count = ints(n)  # of entries below the diagonal
        self.owner = ints(n)  # its supernode
        self.mark = ints(n)  # workspace

        # By supernode
        self.count = 0
        self.first = ints(n + 1)
        self.row_start = np.zeros(n + 1, np.int64)
        self.panel = np.zeros(n + 1, np.int64)

        self.find_parents()
        self.postorder(np.full(n + 1, -1, np.int32), ints(n), ints(n))
        self.find_parents()
        self.count_columns()
        if self.alarm.has_rung:
            checkpoint()
        self.find_supernodes()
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
                    above = self.mark[j]
                    self.mark[j] = k
                    if above == self.n:
                        self.parent[j] = k
                    j = above

    def postorder(self, child: Ints, sibling: Ints, new_order: Ints) -> None:
        """Make each subtree contiguous, which changes no fill but brings supernodes together."""
        for k in range(self.n - 1, -1, -1):
            sibling[k] = child[self.parent[k]]
            child[self.parent[k]] = k
        node = self.n
        placed = 0
        while placed < self.n:
            if child[node] >= 0:
                next_child = child[node]
                child[node] = sibling[next_child]
                node = next_child
            else:
                new_order[placed] = self.order[node]
                placed += 1
                node = self.parent[node]
        for k in range(self.n):
            self.order[k] = new_order[k]

    def count_columns(self) -> None:
        """Row k of L is the union of the paths from its entries up to k."""
        for k in range(self.n):
            self.mark[k] = k
            length = 0
            for e in range(self.graph.start[self.order[k]], self.graph.start[self.order[k] + 1]):
                j = self.position[self.graph.index[e]]
                while j < k and self.mark[j] != k:
                    self.mark[j] = k
                    self.column_count[j] += 1
                    length += 1
                    j = self.parent[j]
            if self.alarm.rings(length):
                return

    def find_supernodes(self) -> None:
        """A column continues the supernode of its child just before it, if they have the same rows below."""
        for k in range(self.n):
            is_parent: bool = k > 0 and self.parent[k - 1] == k
            continues: bool = is_parent and self.column_count[k - 1] == self.column_count[k] + 1
            if not continues or k - self.first[self.count - 1] == WIDEST_PANEL:
                self.first[self.count] = k
                self.count += 1
            self.owner[k] = self.count - 1
            self.flops += (1.0 + self.column_count[k]) * self.column_count[k]
        self.first[self.count] = self.n
        for s in range(self.count):
            height: cython.longlong = self.column_count[self.first[s]] + 1
            self.row_start[s + 1] = self.row_start[s] + height
            self.panel[s + 1] = self.panel[s] + height * (self.first[s + 1] - self.first[s])

    def list_rows(self, cursor: Ints) -> None:
        """As `count_columns`, a supernode at a time. `cursor` is where each one's next row goes."""
        self.mark[:] = -1
        for k in range(self.n):
            length = 0
            s = self.owner[k]
            self.mark[s] = k
            self.rows[cursor[s]] = k
            cursor[s] += 1
            for e in range(self.graph.start[self.order[k]], self.graph.start[self.order[k] + 1]):
                j = self.position[self.graph.index[e]]
                while j < k and self.mark[self.owner[j]] != k:
                    s = self.owner[j]
                    self.mark[s] = k
                    self.rows[cursor[s]] = k
                    cursor[s] += 1
                    length += 1
                    j = self.parent[self.first[s + 1] - 1]
            if self.alarm.rings(ROW_WORK * length):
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
