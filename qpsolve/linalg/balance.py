"""Exponents with log₂|a_ij| + column[j] ≈ row[i], in the least-squares sense of Curtis and Reid (1972).

The first values spread outwards from one column, and averaging sweeps follow. So, unlike a scaling that
starts from the matrix as it is, the result does not depend on how its rows and columns were scaled. It is
fixed only up to a constant in each connected part of the matrix.
"""

import math

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, floats, ints
from qpsolve.linalg.csc import SparseMatrix

SWEEPS = 2  # of averaging, after the first values


class Balance:
    """Column j is node j of a graph, and row i is node n + i. Each entry is an edge in both directions."""

    def __init__(self, A: SparseMatrix, more_rows: Floats, is_used: Ints) -> None:
        """A few dense rows may follow those of A. Only the columns that are used count."""
        self.n = A.columns
        self.size = A.columns + A.rows + len(more_rows)
        edges = 2 * (A.nnz + more_rows.size)
        self.start, self.end = ints(self.size + 1), ints(self.size)  # of each node's edges
        self.neighbour = np.empty(edges, np.int32)
        self.offset = np.empty(edges)  # by which a node's exponent should exceed that neighbour's
        self.exponent = floats(self.size)
        self.part = ints(self.size)  # each node's connected component
        self.parts = 0
        self.is_set = floats(self.size)  # 1 once a node has an exponent
        self.queue = ints(self.size)  # of the breadth-first search
        self.make_room(A, len(more_rows))
        self.connect_all(A, np.log2(np.abs(A.data)), more_rows, is_used)
        self.solve()

    def make_room(self, A: SparseMatrix, more: cython.int) -> None:
        for j in range(self.n):
            self.start[j + 1] = A.start[j + 1] - A.start[j] + more
        for e in range(A.start[self.n]):
            self.start[self.n + A.index[e] + 1] += 1
        for node in range(self.size - more, self.size):
            self.start[node + 1] = self.n
        for node in range(self.size):
            self.start[node + 1] += self.start[node]
            self.end[node] = self.start[node]

    def connect_all(self, A: SparseMatrix, logs: Floats, more_rows: Floats, is_used: Ints) -> None:
        for j in range(self.n):
            if not is_used[j]:
                continue
            for e in range(A.start[j], A.start[j + 1]):
                if A.value[e] != 0.0:
                    self.connect(j, self.n + A.index[e], logs[e])
            for k in range(len(more_rows)):
                if more_rows[k, j] != 0.0:
                    self.connect(j, self.n + A.rows + k, math.log2(more_rows[k, j]))

    def connect(self, column: cython.int, row: cython.int, log: float) -> None:
        self.neighbour[self.end[column]], self.offset[self.end[column]] = row, -log
        self.neighbour[self.end[row]], self.offset[self.end[row]] = column, log
        self.end[column] += 1
        self.end[row] += 1

    def solve(self) -> None:
        self.part[:] = -1
        for root in range(self.size):
            if self.part[root] < 0:
                self.spread_from(root)
        for _ in range(SWEEPS):
            for node in range(self.size):
                self.average(node)

    def spread_from(self, root: cython.int) -> None:
        """A breadth-first search, in which each node takes the mean of what those before it suggest."""
        self.part[root] = self.parts
        self.queue[0] = root
        done = 0
        found = 1
        while done < found:
            node = self.queue[done]
            done += 1
            total, count = 0.0, 0.0
            for e in range(self.start[node], self.end[node]):
                other = self.neighbour[e]
                # A factor instead of a test, which the processor could not predict
                total += self.is_set[other] * (self.exponent[other] + self.offset[e])
                count += self.is_set[other]
                if self.part[other] < 0:
                    self.part[other] = self.parts
                    self.queue[found] = other
                    found += 1
            self.exponent[node] = total / count if count else 0.0
            self.is_set[node] = 1.0
        self.parts += 1

    def average(self, node: cython.int) -> None:
        total = 0.0
        for e in range(self.start[node], self.end[node]):
            total += self.exponent[self.neighbour[e]] + self.offset[e]
        if self.is_connected(node):
            self.exponent[node] = total / (self.end[node] - self.start[node])

    def is_connected(self, node: cython.int) -> bool:
        return self.end[node] > self.start[node]
