"""Exponents with log₂|a_ij| + column[j] ≈ row[i], in the least-squares sense of Curtis and Reid (1972).

The first values spread outwards from one column, and averaging sweeps follow. So, unlike a scaling that
starts from the matrix as it is, the result does not depend on how its rows and columns were scaled. It is
fixed only up to a constant in each connected part of the matrix.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, floats, ints
from qpsolve.linalg.csc import SparseMatrix

SWEEPS = 3


class Balance:
    """Column j is node j and row i is node n + i, in `exponent` and `part`."""

    def __init__(self, A: SparseMatrix) -> None:
        self.n, size = A.columns, A.columns + A.rows
        self.columns, self.rows = A, A.T
        self.by_column, self.by_row = np.log2(np.abs(A.data)), np.log2(np.abs(self.rows.data))
        self.exponent = floats(size)
        self.part = np.full(size, -1, np.int32)
        self.parts = 0
        self.is_set = floats(size)  # 1 once a node has an exponent
        self.queue = ints(size)
        for root in range(len(self.part)):
            if self.part[root] < 0:
                self.spread_from(root)
        for _ in range(SWEEPS):
            for node in range(len(self.part)):
                self.average(node)

    def spread_from(self, root: cython.int) -> None:
        """A breadth-first search of one part."""
        self.part[root], self.queue[0] = self.parts, root
        done, found = 0, 1
        while done < found:
            node = self.queue[done]
            done += 1
            self.average(node)
            if node < self.n:
                found = self.enqueue(self.columns, node, self.n, found)
            else:
                found = self.enqueue(self.rows, node - self.n, 0, found)
        self.parts += 1

    def enqueue(self, lines: SparseMatrix, k: cython.int, offset: cython.int, found: cython.int) -> int:
        for e in range(lines.start[k], lines.start[k + 1]):
            neighbour = offset + lines.index[e]
            if self.part[neighbour] < 0:
                self.part[neighbour], self.queue[found] = self.parts, neighbour
                found += 1
        return found

    def average(self, node: cython.int) -> None:
        if node < self.n:
            self.exponent[node] = self.mean(self.columns, self.by_column, node, self.n, -1.0)
        else:
            self.exponent[node] = self.mean(self.rows, self.by_row, node - self.n, 0, 1.0)
        self.is_set[node] = 1.0

    def mean(
        self, lines: SparseMatrix, logs: Floats, k: cython.int, offset: cython.int, sign: float
    ) -> float:
        """Of what the neighbours that are set suggest."""
        total, count = 0.0, 0.0
        for e in range(lines.start[k], lines.start[k + 1]):
            neighbour = offset + lines.index[e]
            total += self.is_set[neighbour] * (self.exponent[neighbour] + sign * logs[e])
            count += self.is_set[neighbour]
        return total / count if count else 0.0
