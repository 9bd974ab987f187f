"""A supernodal, left-looking LDLᵀ without pivoting, for symmetric quasi-definite matrices.

Such a matrix has factors in any order, and each pivot has the sign of its diagonal entry and at least
its regularization. A pivot that rounding has robbed of that is replaced, and counted in `regularized_pivots`.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, floats, ints
from qpsolve.linalg.clock import checkpoint, checkpoint_after, running_clock
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.dense.kernels import Kernels
from qpsolve.linalg.dense.selection import blas_kernels
from qpsolve.linalg.ldl.supernodes import Supernodes

FLOPS_FOR_BLAS = 2e7
SLICE = 500_000_000  # flops between looks at the clock
CLEARED_AT_ONCE = 10_000_000  # entries of L
CANCELLED_PIVOT = 1e-15  # of the terms that were summed for it


class LDL:
    def __init__(self, graph: SparseMatrix) -> None:
        """`graph` holds the off-diagonal pattern, both triangles."""
        self.graph, self.nodes, self.n = graph, Supernodes(graph), graph.columns
        n, nodes = self.n, self.nodes
        self.kernels = blas_kernels() if nodes.flops > FLOPS_FOR_BLAS else Kernels()
        self.L = floats(nodes.panel[nodes.count])
        self.D, self.wanted, self.x = floats(n), floats(n), floats(n)
        widest = np.diff(np.asarray(nodes.first)[: nodes.count + 1]).max()
        tallest = np.diff(np.asarray(nodes.row_start)[: nodes.count + 1]).max()
        self.scaled, self.product = floats(widest * widest), floats(widest * tallest)
        self.place, self.next_row = np.zeros(graph.nnz, np.int64), np.zeros(n, np.int64)
        self.waiting, self.next_waiting, self.relative = ints(n), ints(n), ints(n)
        self.done = self.regularized_pivots = 0
        checkpoint_after(graph.nnz)
        self.locate_entries()

    def locate_entries(self) -> None:
        for column in range(self.n):
            for e in range(self.graph.start[column], self.graph.start[column + 1]):
                i, j = self.nodes.position[self.graph.index[e]], self.nodes.position[column]
                self.place[e] = self.nodes.place_of(i, j) if i > j else -1

    def factorize(self, values: Floats, diagonal: Floats) -> None:
        """`values` go with the graph's entries."""
        entries = np.asarray(self.L)
        for first in range(0, len(entries), CLEARED_AT_ONCE):
            checkpoint_after(len(entries))
            entries[first : first + CLEARED_AT_ONCE] = 0.0
        self.load(values, diagonal)
        running_clock().work += int(self.nodes.flops) + len(self.L)
        while self.done < self.nodes.count:
            if self.done:
                checkpoint()
            budget: cython.longlong = SLICE
            with cython.nogil:
                self.eliminate(budget)

    def load(self, values: Floats, diagonal: Floats) -> None:
        for e in range(len(self.place)):
            if self.place[e] >= 0:
                self.L[self.place[e]] = values[e]
        for k in range(self.n):
            self.wanted[k], self.waiting[k] = diagonal[self.nodes.order[k]], -1
        self.done = self.regularized_pivots = 0

    def eliminate(self, budget: cython.longlong) -> None:
        while self.done < self.nodes.count and budget > 0:
            s = self.done
            top = self.nodes.row_start[s]
            for place in range(top, self.nodes.row_start[s + 1]):
                self.relative[self.nodes.rows[place]] = place - top
            d = self.waiting[s]
            while d >= 0:
                following = self.next_waiting[d]
                budget -= self.update(s, d)
                d = following
            self.factor_panel(s)
            width = self.nodes.first[s + 1] - self.nodes.first[s]
            budget -= (self.nodes.panel[s + 1] - self.nodes.panel[s]) * (width + 8)
            self.queue(s, top + self.nodes.first[s + 1] - self.nodes.first[s])
            self.done += 1

    def queue(self, d: cython.int, row: cython.longlong) -> None:
        """Supernode d next updates the supernode that owns this row of it."""
        if row < self.nodes.row_start[d + 1]:
            s = self.nodes.owner[self.nodes.rows[row]]
            self.next_row[d], self.next_waiting[d], self.waiting[s] = row, self.waiting[s], d

    def update(self, s: cython.int, d: cython.int) -> int:
        """Subtract an earlier supernode's L D Lᵀ from panel s, and return the work."""
        top, bottom = self.next_row[d], self.nodes.row_start[d + 1]
        middle = top + 1
        while middle < bottom and self.nodes.rows[middle] < self.nodes.first[s + 1]:
            middle += 1
        rows, columns = bottom - top, middle - top
        width, height = self.nodes.first[d + 1] - self.nodes.first[d], bottom - self.nodes.row_start[d]
        source = self.nodes.panel[d] + top - self.nodes.row_start[d]
        if width > 1:
            for k in range(width):
                pivot = self.D[self.nodes.first[d] + k]
                for j in range(columns):
                    self.scaled[k + j * width] = self.L[source + k * height + j] * pivot
            self.kernels.multiply_panel(
                self.L, source, height, rows, width, self.scaled, columns, self.product
            )
        for j in range(columns):
            column = self.nodes.rows[top + j] - self.nodes.first[s]
            target = self.nodes.panel[s] + column * (self.nodes.row_start[s + 1] - self.nodes.row_start[s])
            if width > 1:
                for i in range(j, rows):
                    self.L[target + self.relative[self.nodes.rows[top + i]]] -= self.product[j * rows + i]
            else:
                factor = self.L[source + j] * self.D[self.nodes.first[d]]
                for i in range(j, rows):
                    self.L[target + self.relative[self.nodes.rows[top + i]]] -= factor * self.L[source + i]
        self.queue(d, middle)
        return rows * columns * (width + 8)

    def factor_panel(self, s: cython.int) -> None:
        first, width = self.nodes.first[s], self.nodes.first[s + 1] - self.nodes.first[s]
        height = self.nodes.row_start[s + 1] - self.nodes.row_start[s]
        for j in range(width):
            column = self.nodes.panel[s] + j * height
            if j:
                for k in range(j):
                    self.scaled[k] = self.L[self.nodes.panel[s] + k * height + j] * self.D[first + k]
                self.kernels.multiply_panel(
                    self.L, self.nodes.panel[s] + j, height, height - j, j, self.scaled, 1, self.product
                )
                for i in range(height - j):
                    self.L[column + j + i] -= self.product[i]
            wanted, update = self.wanted[first + j], self.L[column + j]
            pivot = wanted + update
            if not pivot / wanted * abs(wanted) > CANCELLED_PIVOT * abs(update):
                pivot = wanted if abs(wanted) > abs(update) else wanted / abs(wanted) * abs(update)
                self.regularized_pivots += 1
            self.D[first + j] = pivot
            inverse = 1.0 / pivot
            for i in range(j + 1, height):
                self.L[column + i] *= inverse

    def solve(self, b: Floats) -> Floats:
        checkpoint_after(len(self.L))
        running_clock().work += 2 * len(self.L)
        given: cython.double[::1] = b
        result = np.empty(self.n)
        out: cython.double[::1] = result
        with cython.nogil:
            for k in range(self.n):
                self.x[k] = given[self.nodes.order[k]]
            self.forward()
            self.backward()
            for k in range(self.n):
                out[self.nodes.order[k]] = self.x[k]
        return result

    def forward(self) -> None:
        """x ← D⁻¹ L⁻¹ x"""
        for s in range(self.nodes.count):
            top, height = self.nodes.row_start[s], self.nodes.row_start[s + 1] - self.nodes.row_start[s]
            column = self.nodes.panel[s]
            for k in range(self.nodes.first[s], self.nodes.first[s + 1]):
                x = self.x[k]
                for i in range(k - self.nodes.first[s] + 1, height):
                    self.x[self.nodes.rows[top + i]] -= x * self.L[column + i]
                self.x[k] = x / self.D[k]
                column += height

    def backward(self) -> None:
        """x ← L⁻ᵀ x"""
        for s in range(self.nodes.count - 1, -1, -1):
            top, height = self.nodes.row_start[s], self.nodes.row_start[s + 1] - self.nodes.row_start[s]
            column = self.nodes.panel[s + 1]
            for k in range(self.nodes.first[s + 1] - 1, self.nodes.first[s] - 1, -1):
                column -= height
                even, odd, i = self.x[k], 0.0, k - self.nodes.first[s] + 1
                while i + 1 < height:  # two sums, so that the additions overlap
                    even -= self.L[column + i] * self.x[self.nodes.rows[top + i]]
                    odd -= self.L[column + i + 1] * self.x[self.nodes.rows[top + i + 1]]
                    i += 2
                if i < height:
                    even -= self.L[column + i] * self.x[self.nodes.rows[top + i]]
                self.x[k] = even + odd
