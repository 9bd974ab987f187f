"""The objective constant + cᵀx + ½‖b - Fx‖², where F is the triangular factor of the data.

The reduced factor comes from a QR factorization F Zᵀ = UᵀR, so FᵀF is never formed and the step has the
accuracy of the data's condition number, not of its square.

Stoer (1971), "On the numerical solution of constrained least-squares problems".
Gill, Hammarling, Murray, Saunders and Wright (1986), "User's guide for LSSOL".
"""

import math

import numpy as np

from qpsolve.dense.primal.objective import Objective
from qpsolve.dense.primal.working_set import WorkingSet
from qpsolve.linalg.arrays import Floats, floats
from qpsolve.linalg.dense.blocked import product, thin_qr
from qpsolve.linalg.dense.pivoted import rank_of

NEGLIGIBLE = 1e-13  # ‖Fp‖ below this fraction of ‖F‖‖p‖ is rounding
ORTHOGONAL_ENOUGH = 0.1  # Gram-Schmidt is repeated if it leaves less than this of a vector's length


class LeastSquares(Objective):
    def __init__(self, working: WorkingSet, c: Floats, constant: float, F: Floats, b: Floats) -> None:
        Objective.__init__(self, working, c, constant)
        self.is_quadratic = True
        self.F = F
        self.b = b
        self.rows = len(F)
        self.residual = floats(self.rows)  # b - Fx
        self.image = floats(self.rows)  # F times the row of Z that is being taken in
        self.projection = floats(self.rows)  # of the image on the span of U
        self.has_linear_term = c.any()
        self.lengths = np.linalg.norm(F, axis=0)  # of the columns
        self.longest_column = np.max(self.lengths)
        self.size = max(self.size, self.longest_column * self.longest_column)

    def evaluate(self, gradient: Floats) -> float:
        n = self.working.n
        total = self.constant
        self.working.kernels.times(self.F, 0, self.rows, n, self.working.values, self.residual)
        fitted: float = 0.0  # the largest term of the residual
        for i in range(self.rows):
            fitted = max(fitted, abs(self.b[i]))
            self.residual[i] = self.b[i] - self.residual[i]
            total += 0.5 * self.residual[i] * self.residual[i]
        self.working.kernels.combine(self.F, 0, self.rows, n, self.residual, gradient)
        cost: float = 0.0
        for j in range(n):
            gradient[j] = self.c[j] - gradient[j]
            total += self.c[j] * self.working.values[j]
            fitted = max(fitted, self.lengths[j] * abs(self.working.values[j]))
            cost = max(cost, abs(self.c[j]))
        self.terms = cost + self.longest_column * fitted
        return total

    def begin(self, rank_tolerance: float, max_moving: int) -> None:
        Z, free = self.null_space()
        rank = 0
        if len(Z):
            images = product(np.asarray(self.F)[:, free], Z.T)
            R, _, order = self.working.kernels.pivoted_qr(images, np.asarray(self.b))
            above_noise = int((np.abs(np.diagonal(R)) > NEGLIGIBLE * self.longest_column).sum())
            rank = min(rank_of(R, rank_tolerance), above_noise, max_moving)
            Z[:] = Z[order]
        self.working.moving = rank
        self.working.factor.size = 0
        if rank:
            U, R = thin_qr(images[:, order[:rank]])
            self.working.factor.load(R)
            np.asarray(self.working.factor.U)[:rank] = U.T

    def orthogonalize(self) -> float:
        """Move the image's part in the span of U to `column`, and return the length of what is left."""
        covered = self.working.factor.size
        self.working.kernels.times(self.working.factor.U, 0, covered, self.rows, self.image, self.weights)
        self.working.kernels.combine(
            self.working.factor.U, 0, covered, self.rows, self.weights, self.projection
        )
        for t in range(covered):
            self.column[t] += self.weights[t]
        total = 0.0
        for i in range(self.rows):
            self.image[i] -= self.projection[i]
            total += self.image[i] * self.image[i]
        return math.sqrt(total)

    def extend(self) -> None:
        covered = self.working.factor.size
        self.load_last_moving_row()
        self.working.kernels.times(self.F, 0, self.rows, self.working.n, self.vector, self.image)
        for t in range(covered):
            self.column[t] = 0.0
        pivot: float = self.orthogonalize()
        reach: float = 1.0  # the largest element of the conjugate direction, which magnifies rounding
        if pivot < ORTHOGONAL_ENOUGH * self.longest_column:
            pivot = self.orthogonalize()
            self.conjugate(self.weights)
            for t in range(covered):
                reach = max(reach, abs(self.weights[t]))
        self.curvature = 0.0
        if covered < self.rows and pivot > NEGLIGIBLE * self.longest_column * reach:
            self.curvature = pivot * pivot
            self.working.factor.append(self.column, pivot)
            for i in range(self.rows):
                self.working.factor.U[covered, i] = self.image[i] / pivot

    def newton(self, reduced_gradient: Floats, out: Floats) -> None:
        """R p = U (b - Fx) - R⁻ᵀ Z c"""
        covered = self.working.factor.size
        self.working.kernels.times(self.working.factor.U, 0, covered, self.rows, self.residual, out)
        if self.has_linear_term:
            self.working.reduce(self.c, covered, self.weights)
            self.working.factor.solve_transposed(self.weights)
            for t in range(covered):
                out[t] -= self.weights[t]
        self.working.factor.solve(out)
