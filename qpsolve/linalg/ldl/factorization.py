"""A supernodal, left-looking LDLᵀ without pivoting, for symmetric quasi-definite matrices.

Such a matrix has factors in any order, and each pivot has the sign of its diagonal entry and at least
its regularization. A pivot that rounding has robbed of that is replaced, and counted in `regularized_pivots`.

Vanderbei (1995), Symmetric quasidefinite matrices. Ng and Peyton (1993), Block sparse Cholesky algorithms on
advanced uniprocessor computers.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, floats, ints
from qpsolve.linalg.clock import checkpoint, checkpoint_after, running_clock
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.dense.kernels import Kernels
from qpsolve.linalg.dense.selection import FLOPS_FOR_BLAS, blas_kernels
from qpsolve.linalg.ldl.supernodes import Supernodes

SLICE = 500_000_000  # flops between looks at the clock
CLEARED_AT_ONCE = 10_000_000  # entries of L, between looks at the clock
SCATTER_WORK = 8  # flops that moving an entry to its place in a panel is worth
CANCELLED_PIVOT = 1e-15  # of the terms that were summed for it


class LDL:
    def __init__(self, graph: SparseMatrix) -> None:
        """`graph` holds the off-diagonal pattern, both triangles."""
        n = graph.columns
        nodes: Supernodes = Supernodes(graph)
        self.n = n
        self.graph = graph
        self.nodes = nodes
        self.kernels = blas_kernels() if nodes.flops > FLOPS_FOR_BLAS else Kernels()
        self.place = np.zeros(graph.nnz, np.int64)  # in L of each entry of the graph; -1 above the diagonal

        # The factors, in the new order
        self.diagonal = floats(n)  # of the matrix
        self.L = floats(nodes.panel[nodes.count])  # the panels, one after another
        self.D = floats(n)
        self.done = 0  # supernodes that are factorized
        self.regularized_pivots = 0

        # Each finished supernode waits in the list of the next one that it updates.
        self.waiting = ints(n)  # the head of each list, or -1
        self.next_waiting = ints(n)
        self.next_row = np.zeros(n, np.int64)  # where in `nodes.rows` that update begins

        # Workspace
        widest = np.diff(np.asarray(nodes.first)[: nodes.count + 1]).max()
        tallest = np.diff(np.asarray(nodes.row_start)[: nodes.count + 1]).max()
        self.scaled = floats(widest * widest)  # the D Lᵀ of an update
        self.product = floats(widest * tallest)  # its L D Lᵀ
        self.relative = ints(n)  # each row's place in the panel that is being updated
        self.x = floats(n)  # the vector of a solve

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
            self.diagonal[k] = diagonal[self.nodes.order[k]]
            self.waiting[k] = -1
        self.done = 0
        self.regularized_pivots = 0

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
            budget -= (self.nodes.panel[s + 1] - self.nodes.panel[s]) * (width + SCATTER_WORK)
            self.queue(s, top + width)
            self.done += 1

    def queue(self, d: cython.int, row: cython.longlong) -> None:
        """Supernode d next updates the supernode that owns this row of it."""
        if row < self.nodes.row_start[d + 1]:
            s = self.nodes.owner[self.nodes.rows[row]]
            self.next_row[d] = row
            self.next_waiting[d] = self.waiting[s]
            self.waiting[s] = d

    def update(self, s: cython.int, d: cython.int) -> int:
        """Subtract an earlier supernode's L D Lᵀ from panel s, and return the work."""
        top, bottom = self.next_row[d], self.nodes.row_start[d + 1]
        middle = top + 1  # the rows top..middle of d are columns of s
        while middle < bottom and self.nodes.rows[middle] < self.nodes.first[s + 1]:
            middle += 1
        rows, columns = bottom - top, middle - top
        width = self.nodes.first[d + 1] - self.nodes.first[d]
        height = bottom - self.nodes.row_start[d]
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
        return rows * columns * (width + SCATTER_WORK)

    def factor_panel(self, s: cython.int) -> None:
        """A dense left-looking LDLᵀ of a panel that has had all its updates."""
        first = self.nodes.first[s]
        width = self.nodes.first[s + 1] - first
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
            diagonal = self.diagonal[first + j]
            update = self.L[column + j]
            pivot = diagonal + update
            # A pivot that has cancelled or changed sign takes the diagonal's sign and the larger term's size.
            if not pivot / diagonal * abs(diagonal) > CANCELLED_PIVOT * abs(update):
                pivot = diagonal if abs(diagonal) > abs(update) else diagonal / abs(diagonal) * abs(update)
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
            top = self.nodes.row_start[s]
            height = self.nodes.row_start[s + 1] - top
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
            top = self.nodes.row_start[s]
            height = self.nodes.row_start[s + 1] - top
            column = self.nodes.panel[s + 1]
            for k in range(self.nodes.first[s + 1] - 1, self.nodes.first[s] - 1, -1):
                column -= height
                even, odd = self.x[k], 0.0
                i = k - self.nodes.first[s] + 1
                while i + 1 < height:  # two sums, so that the additions overlap
                    even -= self.L[column + i] * self.x[self.nodes.rows[top + i]]
                    odd -= self.L[column + i + 1] * self.x[self.nodes.rows[top + i + 1]]
                    i += 2
                if i < height:
                    even -= self.L[column + i] * self.x[self.nodes.rows[top + i]]
                self.x[k] = even + odd
