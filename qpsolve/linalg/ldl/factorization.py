"""A supernodal LDLᵀ without pivoting, for symmetric quasi-definite matrices, and its solves.

Such a matrix has factors in any order, and each pivot has the sign of its diagonal entry and at least
its regularization. A pivot that rounding has robbed of that is replaced, and counted in `regularized_pivots`.

Vanderbei (1995), Symmetric quasidefinite matrices.
"""

from typing import Any

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, floats
from qpsolve.linalg.clock import checkpoint, checkpoint_after, running_clock
from qpsolve.linalg.dense.kernels import Kernels
from qpsolve.linalg.dense.selection import FLOPS_FOR_BLAS, blas_kernels
from qpsolve.linalg.ldl.elimination_tree import EliminationTree
from qpsolve.linalg.ldl.eliminator import Eliminator
from qpsolve.linalg.ldl.supernodes import Supernodes

WORK_PER_THREAD = 1_000_000  # of a factorization, below which another thread is not worth starting
SOLVE_ENTRY_WORK = 0.6  # counted in a solve for each entry of L
SOLVE_PANEL_WORK = 10  # and for each panel


class LDL:
    def __init__(self, tree: EliminationTree) -> None:
        nodes: Supernodes = Supernodes(tree)
        self.n = tree.n
        self.nodes = nodes
        self.order = tree.order
        self.kernels = blas_kernels() if tree.flops > FLOPS_FOR_BLAS else Kernels()

        # The factors, in the new order
        self.L = np.empty(nodes.panel[nodes.count])  # the panels, one after another
        self.D = floats(self.n)
        self.regularized_pivots = 0

        self.threads = 1  # that a factorization may use; the factors do not depend on it
        self.eliminator = self.new_eliminator()
        self.team: Any = None  # of eliminators, once there are more threads
        self.x = floats(self.n)  # the vector of a solve

        self.factorization_work = int(nodes.work_before[nodes.count])
        self.solve_work = int(SOLVE_ENTRY_WORK * len(self.L) + SOLVE_PANEL_WORK * nodes.count)
        checkpoint_after(tree.graph.nnz)

    def new_eliminator(self) -> Eliminator:
        return Eliminator(self.nodes, self.kernels, self.L, self.D)

    def factorize(self, values: Floats, diagonal: Floats) -> None:
        """`values` go with the graph's entries."""
        given: cython.double[::1] = diagonal
        for k in range(self.n):
            self.D[k] = given[self.order[k]]
        running_clock().work += self.factorization_work
        threads = min(self.threads, self.factorization_work // WORK_PER_THREAD)
        if threads > 1:
            self.factorize_in_team(values, threads)
            return
        self.eliminator.regularized_pivots = 0
        self.eliminator.take(values, 0, self.nodes.count)
        while not self.eliminator.run(0):
            checkpoint()
        self.regularized_pivots = self.eliminator.regularized_pivots

    def factorize_in_team(self, values: Floats, threads: int) -> None:
        from qpsolve.linalg.ldl.team import Team

        if self.team is None or len(self.team.eliminators) != threads:
            self.team = Team(self.nodes, [self.new_eliminator() for _ in range(threads)])
        for eliminator in self.team.eliminators:
            eliminator.regularized_pivots = 0
        self.team.factorize(values)
        self.regularized_pivots = sum([eliminator.regularized_pivots for eliminator in self.team.eliminators])

    def solve(self, b: Floats) -> Floats:
        checkpoint_after(len(self.L))
        running_clock().work += self.solve_work
        given: cython.double[::1] = b
        result = floats(self.n)
        out: cython.double[::1] = result
        with cython.nogil:
            self.add_solution(given, out)
        return result

    def add_solution(self, b: Floats, out: Floats) -> None:
        """out += (L D Lᵀ)⁻¹ b. The caller counts the work."""
        for k in range(self.n):
            self.x[k] = b[self.order[k]]
        for s in range(self.nodes.count):
            self.forward(s)
        for s in range(self.nodes.count - 1, -1, -1):
            self.backward(s)
        for k in range(self.n):
            out[self.order[k]] += self.x[k]

    def forward(self, s: cython.int) -> None:
        """A panel's part of x ← D⁻¹ L⁻¹ x. Four columns at a time share the indirect addressing."""
        first = self.nodes.first[s]
        width = self.nodes.first[s + 1] - first
        top = self.nodes.row_start[s]
        height = self.nodes.row_start[s + 1] - top
        j = 0
        while j + 4 <= width:
            a = self.nodes.panel[s] + j * height
            b = a + height
            c = b + height
            d = c + height
            xa = self.x[first + j]
            xb = self.x[first + j + 1] - xa * self.L[a + j + 1]
            xc = self.x[first + j + 2] - xa * self.L[a + j + 2] - xb * self.L[b + j + 2]
            xd = (
                self.x[first + j + 3]
                - xa * self.L[a + j + 3]
                - xb * self.L[b + j + 3]
                - xc * self.L[c + j + 3]
            )
            for i in range(j + 4, height):
                total = (xa * self.L[a + i] + xb * self.L[b + i]) + (xc * self.L[c + i] + xd * self.L[d + i])
                self.x[self.nodes.rows[top + i]] -= total
            self.x[first + j] = xa / self.D[first + j]
            self.x[first + j + 1] = xb / self.D[first + j + 1]
            self.x[first + j + 2] = xc / self.D[first + j + 2]
            self.x[first + j + 3] = xd / self.D[first + j + 3]
            j += 4
        for k in range(j, width):
            a = self.nodes.panel[s] + k * height
            xa = self.x[first + k]
            for i in range(k + 1, height):
                self.x[self.nodes.rows[top + i]] -= xa * self.L[a + i]
            self.x[first + k] = xa / self.D[first + k]

    def backward(self, s: cython.int) -> None:
        """A panel's part of x ← L⁻ᵀ x"""
        first = self.nodes.first[s]
        top = self.nodes.row_start[s]
        height = self.nodes.row_start[s + 1] - top
        j = self.nodes.first[s + 1] - first
        while j & 3:
            j -= 1
            a = self.nodes.panel[s] + j * height
            xa = self.x[first + j]
            for i in range(height - 1, j, -1):  # the newest x comes last, so the sum need not wait for it
                xa -= self.L[a + i] * self.x[self.nodes.rows[top + i]]
            self.x[first + j] = xa
        while j:
            j -= 4
            a = self.nodes.panel[s] + j * height
            b = a + height
            c = b + height
            d = c + height
            xa = self.x[first + j]
            xb = self.x[first + j + 1]
            xc = self.x[first + j + 2]
            xd = self.x[first + j + 3]
            for i in range(height - 1, j + 3, -1):
                known = self.x[self.nodes.rows[top + i]]
                xa -= self.L[a + i] * known
                xb -= self.L[b + i] * known
                xc -= self.L[c + i] * known
                xd -= self.L[d + i] * known
            xc -= self.L[c + j + 3] * xd
            xb -= self.L[b + j + 3] * xd + self.L[b + j + 2] * xc
            xa -= self.L[a + j + 3] * xd + self.L[a + j + 2] * xc + self.L[a + j + 1] * xb
            self.x[first + j] = xa
            self.x[first + j + 1] = xb
            self.x[first + j + 2] = xc
            self.x[first + j + 3] = xd
