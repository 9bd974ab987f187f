"""The part of the dense method that varies: linear here, then with a Hessian; see also `least_squares`.

A curved objective keeps the working set's `factor` R of the reduced Hessian on the moving rows of Z. If
that matrix is not positive definite, only the last row is at fault (inertia control): R then covers the
others, `column` is that row's column, and `curvature` ≤ 0 is what its pivot would have been.
"""

import math

import numpy as np

from qpsolve.dense.primal.working_set import WorkingSet
from qpsolve.linalg.arrays import Floats, Ints, floats
from qpsolve.linalg.dense import blocked
from qpsolve.linalg.dense.pivoted import pivoted_cholesky, rank_of

DOUBTFUL = 1e-5  # a pivot that lost this much to cancellation is computed again, from its direction
CANCELLATION = 1e-14  # curvature below this fraction of the terms that were summed for it is rounding
NOISE_IN_Z = 1e-21  # ... and below this fraction of the largest, it comes from rounding in Z


class Objective:
    """constant + cᵀx. `size` is its largest coefficient, and `terms` that of the last gradient's terms."""

    def __init__(self, working: WorkingSet, c: Floats, constant: float) -> None:
        self.working, self.c, self.constant = working, c, constant
        self.size = self.terms = np.abs(c).max()
        self.is_curved, self.curvature = False, 0.0
        n = len(c)
        self.column, self.weights, self.vector, self.product = floats(n), floats(n), floats(n), floats(n)

    def evaluate(self, gradient: Floats) -> float:
        total = self.constant
        for j in range(self.working.n):
            gradient[j] = self.c[j]
            total += self.c[j] * self.working.values[j]
        return total

    def begin(self, rank_tolerance: float, most: int) -> None:
        """Factorize on as many rows of Z as have enough curvature, and make the others artificial."""

    def extend(self) -> None:
        """Take in the last moving row of Z, which R does not cover yet."""

    def newton(self, reduced_gradient: Floats, out: Floats) -> None:
        """The step to the minimum on the moving rows, in their coordinates."""
        for t in range(self.working.moving):
            out[t] = -reduced_gradient[t]
        self.working.factor.solve_transposed(out)
        self.working.factor.solve(out)

    def conjugate(self, out: Floats) -> None:
        """The direction whose curvature is `curvature`: the last row, made conjugate to the others."""
        last = self.working.factor.size
        for t in range(last):
            out[t] = -self.column[t]
        self.working.factor.solve(out)
        out[last] = 1.0

    def load_last_vector(self) -> None:
        for p in range(self.working.nfree):
            self.working.packed[p] = self.working.Z[self.working.moving - 1, p]
        self.working.unpack(self.vector)

    def null_space(self) -> tuple[Floats, Ints]:
        """A view of Z, and the variables of its columns."""
        working = self.working
        return np.asarray(working.Z)[: working.nz, : working.nfree], np.asarray(working.free)[: working.nfree]


class Quadratic(Objective):
    """constant + cᵀx + ½ xᵀHx"""

    def __init__(self, working: WorkingSet, c: Floats, constant: float, H: Floats, convex: bool) -> None:
        Objective.__init__(self, working, c, constant)
        self.H, self.is_curved = H, True
        self.scale = np.abs(np.diagonal(H)) if convex else np.abs(H).max(axis=1)  # of each variable's terms
        self.size = max(self.size, np.max(self.scale))

    def evaluate(self, gradient: Floats) -> float:
        n = self.working.n
        self.working.kernels.times(self.H, 0, n, n, self.working.values, gradient)
        total = self.constant
        terms: float = 0.0
        for j in range(n):
            x = self.working.values[j]
            total += x * (self.c[j] + 0.5 * gradient[j])
            terms = max(terms, abs(self.c[j]) + abs(gradient[j]) + self.scale[j] * abs(x))
            gradient[j] += self.c[j]
        self.terms = terms
        return total

    def begin(self, rank_tolerance: float, most: int) -> None:
        Z, free = self.null_space()
        R, order = pivoted_cholesky(
            blocked.product(blocked.product(Z, np.asarray(self.H)[free][:, free]), Z.T)
        )
        noise = (Z * Z) @ np.asarray(self.scale)[free] * CANCELLATION + NOISE_IN_Z * np.max(self.scale)
        real = np.diagonal(R) ** 2 > noise[order[: len(R)]]
        rank = min(rank_of(R, rank_tolerance), most, len(R) if real.all() else int(real.argmin()))
        Z[:] = Z[order]
        self.working.moving = rank
        self.working.factor.load(R[:rank, :rank])

    def curvature_of_vector(self) -> float:
        n, total = self.working.n, 0.0
        self.working.kernels.times(self.H, 0, n, n, self.vector, self.product)
        for j in range(n):
            total += self.vector[j] * self.product[j]
        return total

    def noise_of_vector(self) -> float:
        terms, length = 0.0, 0.0
        largest: float = 0.0
        for j in range(self.working.n):
            square = self.vector[j] * self.vector[j]
            terms += self.scale[j] * square
            length += square
            largest = max(largest, self.scale[j])
        return CANCELLATION * terms + NOISE_IN_Z * largest * length

    def extend(self) -> None:
        covered = self.working.factor.size
        self.load_last_vector()
        pivot: float = self.curvature_of_vector()
        self.working.reduce(self.product, covered, self.column)
        self.working.factor.solve_transposed(self.column)
        for t in range(covered):
            pivot -= self.column[t] * self.column[t]
        if pivot <= DOUBTFUL / CANCELLATION * self.noise_of_vector():
            self.conjugate(self.weights)
            self.working.expand(self.weights, covered + 1, self.vector)
            pivot = self.curvature_of_vector()
            if abs(pivot) <= self.noise_of_vector():
                pivot = 0.0
        self.curvature = pivot
        if pivot > 0.0:
            self.working.factor.append(self.column, math.sqrt(pivot))
