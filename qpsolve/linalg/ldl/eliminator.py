"""One thread's share of a left-looking supernodal LDLᵀ: a run of panels, each updated and then factorized.

Ng and Peyton (1993), Block sparse Cholesky algorithms on advanced uniprocessor computers.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints, floats, ints
from qpsolve.linalg.dense.kernels import Kernels
from qpsolve.linalg.ldl.supernodes import Supernodes

SLICE = 500_000_000  # flops between looks at the clock
BLOCK = 8  # columns of a panel that are factorized by plain loops, between two matrix products
SCATTER_WORK = 8  # flops that moving an entry to its place in a panel is worth
CANCELLED_PIVOT = 1e-15  # of the terms that were summed for it
RESTORED_PIVOT = 1e-12  # of those terms: large enough that the rounding in its column does not spread


class Eliminator:
    def __init__(self, nodes: Supernodes, kernels: Kernels, L: Floats, D: Floats) -> None:
        """D holds the diagonal of the matrix until a pivot replaces it."""
        self.nodes = nodes
        self.kernels = kernels
        self.L = L
        self.D = D
        self.regularized_pivots = 0

        # The task: the supernodes sequence[begin:end]
        self.values = floats(0)  # of the graph's entries
        self.sequence = as_ints(np.arange(nodes.count))
        self.rank = self.sequence  # its inverse
        self.begin, self.end = 0, 0
        self.position = 0  # of the one in hand
        self.next_update = -1  # of that one, or -1 before it is assembled
        self.awaited = -1  # the rank of an unfinished supernode that this update needs

        # Workspace
        self.scaled = floats(nodes.widest * nodes.widest)  # the -D Lᵀ of an update
        self.product = floats(nodes.widest * nodes.tallest)  # its -L D Lᵀ
        self.relative = ints(nodes.n)  # each row's place in the panel in hand
        self.places = ints(nodes.tallest)  # the same for the rows of an update
        self.terms = floats(nodes.widest)  # the size of what was summed for each of its pivots

    def follow(self, sequence: Ints, rank: Ints) -> None:
        self.sequence = sequence
        self.rank = rank

    def take(self, values: Floats, begin: cython.int, end: cython.int) -> None:
        self.values = values
        self.begin, self.end = begin, end
        self.position = begin
        self.next_update = -1

    def run(self, ready: cython.int) -> bool:
        """Go on for a while, and return whether the task is done. The ranks below `ready` are finished."""
        self.awaited = -1
        with cython.nogil:
            self.eliminate(ready, SLICE)
        return self.position == self.end

    def eliminate(self, ready: cython.int, budget: cython.longlong) -> None:
        while self.position < self.end and budget > 0:
            s = self.sequence[self.position]
            if self.next_update < 0:
                self.assemble(s)
            while self.next_update < self.nodes.update_start[s + 1]:
                d = self.nodes.source[self.next_update]
                if ready < self.begin and ready <= self.rank[d] < self.begin:
                    self.awaited = self.rank[d]
                    return
                budget -= self.update(s, d, self.nodes.source_row[self.next_update])
                self.next_update += 1
                if budget <= 0:
                    return
            budget -= self.factor_panel(s)
            self.position += 1
            self.next_update = -1

    def assemble(self, s: cython.int) -> None:
        """Start a panel from the entries of the matrix."""
        panel = self.nodes.panel[s]
        for place in range(panel, self.nodes.panel[s + 1]):
            self.L[place] = 0.0
        for e in range(self.nodes.entry_start[s], self.nodes.entry_start[s + 1]):
            self.L[panel + self.nodes.entry_place[e]] = self.values[self.nodes.entry[e]]
        for j in range(self.nodes.first[s + 1] - self.nodes.first[s]):
            self.terms[j] = 0.0
        self.next_update = self.nodes.update_start[s]
        if self.next_update < self.nodes.update_start[s + 1]:
            top = self.nodes.row_start[s]
            for i in range(self.nodes.row_start[s + 1] - top):
                self.relative[self.nodes.rows[top + i]] = i

    def update(self, s: cython.int, d: cython.int, offset: cython.int) -> int:
        """Subtract from panel s the L D Lᵀ of d's rows from `offset` on. Return the flops."""
        top = self.nodes.row_start[d] + offset
        rows: cython.int = self.nodes.row_start[d + 1] - top
        columns: cython.int = self.nodes.end_of_block(d, top, s) - top
        first = self.nodes.first[d]
        width = self.nodes.first[d + 1] - first
        source = self.nodes.panel[d] + offset
        panel = self.nodes.panel[s]
        height = self.nodes.row_start[s + 1] - self.nodes.row_start[s]
        if width == 1:
            for j in range(columns):
                column = self.relative[self.nodes.rows[top + j]]
                target = panel + column * height
                factor = self.L[source + j] * self.D[first]
                self.terms[column] += abs(factor * self.L[source + j])
                for i in range(j, rows):
                    self.L[target + self.relative[self.nodes.rows[top + i]]] -= factor * self.L[source + i]
            return rows * columns * SCATTER_WORK
        for i in range(rows):
            self.places[i] = self.relative[self.nodes.rows[top + i]]
        self.multiply_into(s, source, offset + rows, rows, first, width, columns)
        return rows * columns * (width + SCATTER_WORK)

    def multiply_into(
        self,
        s: cython.int,
        source: cython.longlong,
        stride: cython.int,
        rows: cython.int,
        first: cython.int,
        width: cython.int,
        columns: cython.int,
    ) -> None:
        """Subtract the L D Lᵀ of the block at L[source], whose pivots begin at `first`, from `places`."""
        for j in range(columns):
            size: float = 0.0
            for k in range(width):
                entry = self.L[source + k * stride + j]
                scaled = entry * self.D[first + k]
                self.scaled[j * width + k] = -scaled
                size += abs(scaled * entry)
            self.terms[self.places[j]] += size
        panel = self.nodes.panel[s]
        height = self.nodes.row_start[s + 1] - self.nodes.row_start[s]
        if self.places[rows - 1] - self.places[0] == rows - 1:  # a solid block needs no scattering
            corner = panel + self.places[0] * (height + 1)
            self.kernels.multiply_panel(
                self.L, source, stride, rows, width, self.scaled, columns, self.L, corner, height, True
            )
            return
        self.kernels.multiply_panel(
            self.L, source, stride, rows, width, self.scaled, columns, self.product, 0, rows, False
        )
        for j in range(columns):
            target = panel + self.places[j] * height
            start: cython.longlong = j * rows
            for i in range(j, rows):
                self.L[target + self.places[i]] += self.product[start + i]

    def factor_panel(self, s: cython.int) -> int:
        """A dense, blocked, left-looking LDLᵀ of a panel that has had all its updates. Return the flops."""
        first = self.nodes.first[s]
        width = self.nodes.first[s + 1] - first
        height = self.nodes.row_start[s + 1] - self.nodes.row_start[s]
        block: cython.int = 0  # its first column
        for j in range(width):
            if j == block + BLOCK:
                block = j
                for i in range(height - j):
                    self.places[i] = j + i
                columns: cython.int = min(BLOCK, width - j)
                self.multiply_into(s, self.nodes.panel[s] + j, height, height - j, first, j, columns)
            column = self.nodes.panel[s] + j * height
            for k in range(block, j):
                earlier = self.nodes.panel[s] + k * height
                factor = self.L[earlier + j] * self.D[first + k]
                self.terms[j] += abs(factor * self.L[earlier + j])
                for i in range(j, height):
                    self.L[column + i] -= factor * self.L[earlier + i]
            pivot = self.pivot(self.D[first + j], self.L[column + j], self.terms[j])
            self.D[first + j] = pivot
            inverse = 1.0 / pivot
            for i in range(j + 1, height):
                self.L[column + i] *= inverse
        return height * width * (width + SCATTER_WORK)

    def pivot(self, diagonal: float, update: float, terms: float) -> float:
        """Their sum, unless that has cancelled or lost the sign of the diagonal."""
        sign: float = -1.0 if diagonal < 0.0 else 1.0
        size: float = sign * (diagonal + update)
        if size > CANCELLED_PIVOT * terms:
            return sign * size
        self.regularized_pivots += 1
        return sign * max(abs(size), abs(diagonal), RESTORED_PIVOT * terms)
