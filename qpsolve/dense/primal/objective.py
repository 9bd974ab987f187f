"""The part of the dense method that varies: linear here, then with a Hessian; see also `least_squares`.

A quadratic objective keeps the working set's `factor` R of the reduced Hessian on the moving rows of Z. If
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
    """constant + cᵀx"""

    def __init__(self, working: WorkingSet, c: Floats, constant: float) -> None:
        n = len(c)
        self.working = working
        self.c = c
        self.constant = constant
        self.is_quadratic = False
        self.size = np.abs(c).max()  # the largest coefficient
        self.terms = self.size  # the largest term of the last gradient, which sets its rounding error
        self.curvature = 0.0  # the squared pivot of the last moving row of Z
        self.column = floats(n)  # that row's column of R, above the pivot
        self.weights = floats(n)  # work space, in the coordinates of Z
        self.vector = floats(n)  # a direction, in the variables
        self.product = floats(n)  # H times it

    def evaluate(self, gradient: Floats) -> float:
        """Return the value at the working set's point, and fill in the gradient."""
        total = self.constant
        for j in range(self.working.n):
            gradient[j] = self.c[j]
            total += self.c[j] * self.working.values[j]
        return total

    def begin(self, rank_tolerance: float, max_moving: int) -> None:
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

    def load_last_moving_row(self) -> None:
        """Unpack that row of Z into `vector`."""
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
        self.is_quadratic = True
        self.H = H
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

    def begin(self, rank_tolerance: float, max_moving: int) -> None:
        Z, free = self.null_space()
        R, order = pivoted_cholesky(
            blocked.product(blocked.product(Z, np.asarray(self.H)[free][:, free]), Z.T)
        )
        noise = (Z * Z) @ np.asarray(self.scale)[free] * CANCELLATION + NOISE_IN_Z * np.max(self.scale)
        is_real = np.diagonal(R) ** 2 > noise[order[: len(R)]]
        above_noise = len(R) if is_real.all() else int(is_real.argmin())
        rank = min(rank_of(R, rank_tolerance), max_moving, above_noise)
        Z[:] = Z[order]
        self.working.moving = rank
        self.working.factor.load(R[:rank, :rank])

    def curvature_of_vector(self) -> float:
        """vᵀHv, which leaves Hv in `product`."""
        n = self.working.n
        total = 0.0
        self.working.kernels.times(self.H, 0, n, n, self.vector, self.product)
        for j in range(n):
            total += self.vector[j] * self.product[j]
        return total

    def noise_of_vector(self) -> float:
        """The rounding error to be expected in vᵀHv."""
        terms = 0.0
        squared_length = 0.0
        largest: float = 0.0
        for j in range(self.working.n):
            square = self.vector[j] * self.vector[j]
            terms += self.scale[j] * square
            squared_length += square
            largest = max(largest, self.scale[j])
        return CANCELLATION * terms + NOISE_IN_Z * largest * squared_length

    def extend(self) -> None:
        covered = self.working.factor.size
        self.load_last_moving_row()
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
