"""Dual steepest-edge pricing: the leaving row has the largest infeasibility² / w_i.

w_i = ‖ρ_i‖², with ρ_i = B⁻ᵀe_i. With τ = B⁻¹ρ_r and t_i = α_i / α_r, an exchange in row r gives

    w_i ← w_i - 2 t_i τ_i + t_i² w_r        w_r ← w_r / α_r²

Forrest and Goldfarb (1992), "Steepest-edge simplex algorithms for linear programming".
"""

import cython
import numpy as np

from qpsolve.linalg.vector import WorkVector
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.basis.ranking import Ranking

SMALLEST_WEIGHT = 1e-4  # cancellation in the update could otherwise make one negative
SMALLEST_EXACT_WEIGHT = 1e-30  # keeps a score from a division by zero
UNDERESTIMATE = 0.25  # a row whose kept weight is below this share of the true one is ranked again
MOST_RERANKING = 100_000_000  # units of work for one choice, during which the solve cannot be stopped


class DualSteepestEdge:
    """Weights start at 1, which is exact for the slack basis."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.tolerance = 0.0  # of primal feasibility; `DualSimplex.restart` sets it
        self.weight = np.ones(basis.m)  # by row
        self.weight_of = np.ones(basis.size)  # by variable, to outlast a reordering of the rows
        self.ranking = Ranking(basis.m)
        self.infeasible_rows = 0  # those with a score; counting them for each line of the log is too slow
        self.tau = WorkVector(basis.m)

    def store_weights(self) -> None:
        """Before the rows are reordered."""
        for i in range(min(self.basis.m, self.basis.candidates)):
            if self.basis.row_of[self.basis.basic[i]] == i:
                self.weight_of[self.basis.basic[i]] = self.weight[i]

    def restore_weights(self) -> None:
        for i in range(self.basis.m):
            self.weight[i] = self.weight_of[self.basis.basic[i]]

    def compute_weight(self, j: cython.int) -> None:
        """Of a basic variable, exactly."""
        self.tau.set_unit(self.basis.row_of[j])
        self.basis.lu.btran(self.tau)
        self.weight_of[j] = self.weight[self.basis.row_of[j]] = self.tau.squared_norm()

    def score(self, i: cython.int) -> float:
        excess: float = max(self.basis.low[i] - self.basis.value[i], self.basis.value[i] - self.basis.high[i])
        excess = excess if excess > self.tolerance else 0.0
        return excess * excess / self.weight[i]

    def set_score(self, i: cython.int, score: float) -> None:
        self.infeasible_rows += (1 if score > 0.0 else 0) - (1 if self.ranking.score[i] > 0.0 else 0)
        self.ranking.score[i] = score

    def rescore_all(self) -> None:
        for i in range(self.basis.m):
            self.set_score(i, self.score(i))
        self.ranking.invalidate()

    def rescore(self, rows: WorkVector) -> None:
        for k in range(rows.count):
            self.set_score(rows.index[k], self.score(rows.index[k]))
        self.ranking.changed_all(rows)

    def rescore_row(self, row: cython.int) -> None:
        self.set_score(row, self.score(row))
        self.ranking.changed(row)

    def choose(self, rho: WorkVector) -> int:
        """The leaving row, with its ρ; or -1 if the point is feasible."""
        enough = self.basis.work() + MOST_RERANKING
        while True:
            self.basis.other_work += self.ranking.count if self.ranking.valid else self.basis.m
            row = self.ranking.best()
            if row < 0:
                return -1
            self.basis.lu.btran_leaving(row, rho)
            kept = self.weight[row]
            self.weight[row] = max(rho.squared_norm(), SMALLEST_EXACT_WEIGHT)
            if not kept < UNDERESTIMATE * self.weight[row] or self.basis.work() > enough:
                return row
            self.rescore_row(row)

    def update(self, row: cython.int, rho: WorkVector, column: WorkVector, step: float) -> None:
        """Move x_B by -step × column, and update the weights and scores of those rows."""
        self.tau.copy_from(rho)
        self.basis.lu.ftran(self.tau)
        smallest = SMALLEST_WEIGHT
        pivot = column.value[row]
        new_weight = self.weight[row] / (pivot * pivot)
        factor = -2.0 / pivot
        for k in range(column.count):
            i = column.index[k]
            alpha = column.value[i]
            self.basis.value[i] -= step * alpha
            change = alpha * (new_weight * alpha + factor * self.tau.value[i])
            self.weight[i] = max(self.weight[i] + change, smallest)
            self.set_score(i, self.score(i))
        self.weight[row] = max(new_weight, smallest)
        self.ranking.changed_all(column)
        self.basis.other_work += 6 * column.count
