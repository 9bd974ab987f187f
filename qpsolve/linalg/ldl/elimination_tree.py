"""What an order of elimination costs: its elimination tree, and the length of each column of L.

The parent of column j is the first row below the diagonal in which it has an entry. Row i of L is a subtree
of that tree, and the length of a column is the number of those subtrees that hold it. They are counted from
their leaves, in time nearly linear in the graph however much fill there is.

Liu (1990), The role of elimination trees in sparse factorization. Gilbert, Ng and Peyton (1994), An efficient
algorithm to compute row and column counts for sparse Cholesky factorization.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Ints, ints
from qpsolve.linalg.clock import checkpoint_after, running_clock
from qpsolve.linalg.csc import SparseMatrix

NODE_WORK = 15  # counted for each node of the graph
ENTRY_WORK = 4  # and for each entry


class EliminationTree:
    def __init__(self, graph: SparseMatrix, order: Ints) -> None:
        """`graph` is symmetric, without a diagonal. The order is changed to an equivalent postorder."""
        n = graph.columns
        self.n = n
        self.graph = graph
        self.order = np.array(order, np.int32)  # the node of the graph that each column of L stands for
        self.position = ints(n)  # its inverse
        self.parent = ints(n)  # by column; n for a root
        self.column_count = ints(n)  # of entries below the diagonal
        self.entries = 0.0  # their sum
        self.flops = 0.0  # of a factorization

        # Workspace, by column
        self.ancestor = ints(n + 1)  # a shortcut towards the root
        self.size = ints(n + 1)  # of its subtree
        self.first = ints(n + 1)  # the first column of that subtree
        self.last_leaf = ints(n)  # of the row's subtree, among the columns so far

        with cython.nogil:
            self.find_parents()
            self.postorder()
            self.count_columns()
        running_clock().work += NODE_WORK * n + ENTRY_WORK * graph.nnz
        checkpoint_after(graph.nnz)

    def find_parents(self) -> None:
        for k in range(self.n):
            self.position[self.order[k]] = k
        for k in range(self.n):
            self.parent[k] = self.ancestor[k] = self.n
            for e in range(self.graph.start[self.order[k]], self.graph.start[self.order[k] + 1]):
                j = self.position[self.graph.index[e]]
                while j < k:
                    above = self.ancestor[j]
                    self.ancestor[j] = k
                    if above == self.n:
                        self.parent[j] = k
                    j = above

    def postorder(self) -> None:
        """Make each subtree contiguous, which changes no fill. Children keep their order."""
        self.size[:] = 1
        for k in range(self.n):
            self.size[self.parent[k]] += self.size[k]
        # `ancestor` holds where the next child of each column ends, and `last_leaf` the new numbers.
        self.ancestor[self.n] = self.n
        for k in range(self.n - 1, -1, -1):
            end = self.ancestor[self.parent[k]]
            self.ancestor[self.parent[k]] = end - self.size[k]
            self.last_leaf[k] = self.ancestor[k] = end - 1
            self.first[end - 1] = end - self.size[k]
        for k in range(self.n):
            self.position[self.order[k]] = self.last_leaf[k]
            self.size[self.last_leaf[k]] = (
                self.last_leaf[self.parent[k]] if self.parent[k] < self.n else self.n
            )
        for k in range(self.n):
            self.order[self.position[k]] = k
            self.parent[k] = self.size[k]

    def count_columns(self) -> None:
        """Each row adds 1 at its leaves, and takes 1 off where two paths meet and above its root."""
        for k in range(self.n):
            self.ancestor[k] = k
            self.last_leaf[k] = -1
        for j in range(self.n):
            if self.first[j] == j:
                self.column_count[j] += 1
            for e in range(self.graph.start[self.order[j]], self.graph.start[self.order[j] + 1]):
                i = self.position[self.graph.index[e]]
                if i > j and self.first[j] > self.last_leaf[i]:
                    self.column_count[j] += 1
                    if self.last_leaf[i] >= 0:
                        self.column_count[self.find(self.last_leaf[i])] -= 1
                    self.last_leaf[i] = j
            if self.parent[j] < self.n:
                self.column_count[self.parent[j]] -= 1
                self.ancestor[j] = self.parent[j]
        for j in range(self.n):
            if self.parent[j] < self.n:
                self.column_count[self.parent[j]] += self.column_count[j]
            self.column_count[j] -= 1  # the diagonal
            self.entries += self.column_count[j]
            self.flops += (1.0 + self.column_count[j]) * self.column_count[j]

    def find(self, j: cython.int) -> int:
        """The nearest ancestor that is still open, with path halving."""
        while self.ancestor[j] != j:
            self.ancestor[j] = self.ancestor[self.ancestor[j]]
            j = self.ancestor[j]
        return j
