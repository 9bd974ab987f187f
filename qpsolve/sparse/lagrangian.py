"""A rough solution of an LP, primal and dual, from which sifting chooses its first columns.

The method of multipliers, with M = [A -I] and x over the columns and the slacks, repeats

    x ← argmin cᵀx - πᵀMx + (ρ/2) ‖Mx‖² within the bounds        π ← π - ρ Mx

Each minimization is only a few passes of coordinate descent. With y = π - ρ Mx, the slope along x_j is the
reduced cost c_j - m_jᵀy. Most columns of a wide LP never leave their bounds, so a round has one pass over all
of them and many over those that are in play. ρ follows the ratio of the primal error to the dual one.
Nothing relies on convergence: a poor estimate costs only time.

Hestenes (1969), "Multiplier and gradient methods".
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.runtime.loop import Loop
from qpsolve.runtime.stops import GO_ON, ITERATION_LIMIT

ROUNDS = 40
UPDATES = 4  # of π in a round
PASSES = 5  # over the columns in play, before each update
LARGEST_MULTIPLIER = 1e9  # beside a typical cost of 1; a larger one means that the method has diverged
IMBALANCE = 4.0  # between the squares of the primal and the dual error, from which ρ changes
PENALTY_STEP = 1.5  # the factor by which it does
COLUMN_WORK = 2  # counted for each visit to a column, beside its entries


class AugmentedLagrangian(Loop):
    """It ends with ITERATION_LIMIT, after its last round."""

    def __init__(
        self, matrix: SparseMatrix, cost: Floats, lower: Floats, upper: Floats, penalty: float
    ) -> None:
        Loop.__init__(self, matrix.columns)
        self.matrix = matrix
        self.cost = cost
        self.lower, self.upper = lower, upper
        self.penalty = penalty  # ρ
        self.rounds = ROUNDS  # that are left
        self.x = np.clip(0.0, lower, upper)
        self.residual = matrix @ np.asarray(self.x)  # Mx
        self.y = -penalty * np.asarray(self.residual)
        self.squared_norm = floats(matrix.columns)
        for j in range(matrix.columns):
            for e in range(matrix.start[j], matrix.start[j + 1]):
                self.squared_norm[j] += matrix.value[e] * matrix.value[e]
        self.in_play = ints(matrix.columns)  # the columns that the last full pass moved, or found off a bound
        self.count = 0  # of those
        self.movement = 0.0  # Σ ‖m_j Δx_j‖², since the last full pass began
        self.work_done = 0

    def estimate(self) -> tuple[Floats, Floats]:
        """x and π; or after divergence, the starting point and zeros."""
        x = np.array(self.x)
        pi = np.asarray(self.y) + self.penalty * np.asarray(self.residual)
        if np.isfinite(x).all() and (np.abs(pi) <= LARGEST_MULTIPLIER).all():
            return x, pi
        return np.clip(0.0, self.lower, self.upper), floats(self.matrix.rows)

    def work(self) -> int:
        return self.work_done

    def advance(self) -> int:
        if not self.rounds:
            return ITERATION_LIMIT
        self.rounds -= 1
        self.full_pass()
        self.balance_penalty()
        for _ in range(UPDATES):
            for _ in range(PASSES):
                for k in range(self.count):
                    self.minimize_along(self.in_play[k])
            for i in range(self.matrix.rows):
                self.y[i] -= self.penalty * self.residual[i]
        return GO_ON

    def full_pass(self) -> None:
        self.count = 0
        self.movement = 0.0
        for j in range(self.matrix.columns):
            has_moved: bool = self.minimize_along(j)
            if has_moved or self.lower[j] < self.x[j] < self.upper[j]:
                self.in_play[self.count] = j
                self.count += 1

    def balance_penalty(self) -> None:
        """A larger ρ favours primal feasibility, and a smaller one dual feasibility. Keep the two alike."""
        terms = 0.0
        for k in range(self.count):
            j = self.in_play[k]
            terms += self.x[j] * self.x[j] * self.squared_norm[j]
        residuals = 0.0
        multipliers = 0.0
        for i in range(self.matrix.rows):
            residuals += self.residual[i] * self.residual[i]
            multipliers += self.y[i] * self.y[i]
        # The squares of the relative errors, each times terms × multipliers
        primal_error = residuals * multipliers
        dual_error = self.penalty * self.penalty * self.movement * terms
        if primal_error > IMBALANCE * dual_error:
            self.set_penalty(self.penalty * PENALTY_STEP)
        elif dual_error > IMBALANCE * primal_error:
            self.set_penalty(self.penalty / PENALTY_STEP)

    def set_penalty(self, penalty: float) -> None:
        for i in range(self.matrix.rows):
            self.y[i] -= (penalty - self.penalty) * self.residual[i]
        self.penalty = penalty

    def minimize_along(self, j: cython.int) -> bool:
        """Return whether x_j moved."""
        first, last = self.matrix.start[j], self.matrix.start[j + 1]
        self.work_done += COLUMN_WORK + last - first
        slope = self.cost[j]
        for e in range(first, last):
            slope -= self.matrix.value[e] * self.y[self.matrix.index[e]]
        old = self.x[j]
        if old == (self.lower[j] if slope >= 0.0 else self.upper[j]):
            return False
        curvature = self.penalty * self.squared_norm[j]
        if curvature == 0.0:
            return False
        new: float = min(max(old - slope / curvature, self.lower[j]), self.upper[j])
        self.x[j] = new
        self.movement += (new - old) * (new - old) * self.squared_norm[j]
        for e in range(first, last):
            change = (new - old) * self.matrix.value[e]
            self.residual[self.matrix.index[e]] += change
            self.y[self.matrix.index[e]] -= self.penalty * change
        self.work_done += last - first
        return True
