"""Projected steepest-edge pricing for the primal method.

The entering variable has the largest d_j² / w_j, where w_j is the squared length of its edge measured
in the reference variables only. Those are the variables that were nonbasic when the weights were last
all 1, so no start-up solves are needed. With ratio t_j = α_rj / α_rq, an exchange gives

    d_j ← d_j - t_j d_q        w_j ← w_j - 2 t_j a_jᵀ B⁻ᵀ(α_q on the reference) + t_j² w_q

Forrest and Goldfarb (1992), "Steepest-edge simplex algorithms for linear programming".
"""

import cython

from qpsolve.linalg.arrays import floats
from qpsolve.linalg.vector import WorkVector
from qpsolve.model.states import BASIC, HELD
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.basis.ranking import Ranking
from qpsolve.sparse.primal.pricing import Pricing

SMALLEST_WEIGHT = 1e-4  # keeps a weight that has decayed to nothing from winning every choice
BAD_WEIGHT = 0.5  # the relative error from which an entering variable's updated weight counts as bad
MOST_BAD_WEIGHTS = 5  # before the reference framework is reset


class SteepestEdge(Pricing):
    def __init__(self, basis: Basis) -> None:
        Pricing.__init__(self, basis)
        self.weight = floats(basis.size)
        self.in_reference = floats(basis.size)  # 1.0 or 0.0: a factor, which saves the loops a branch
        self.rho = WorkVector(basis.m)  # B⁻ᵀe_r
        self.pivot_row = WorkVector(basis.size)
        self.edge = WorkVector(basis.m)  # the entering column on the reference, and then its BTRAN
        self.ranking = Ranking(basis.size)
        self.bad_weights = MOST_BAD_WEIGHTS  # so that the first `recompute` sets the framework up

    def reset_reference(self) -> None:
        for j in range(self.basis.size):
            self.weight[j] = 1.0
            self.in_reference[j] = 0.0 if self.basis.state[j] == BASIC else 1.0
        self.bad_weights = 0

    def recompute(self) -> None:
        if self.bad_weights >= MOST_BAD_WEIGHTS or self.basis.lu.repaired:
            self.reset_reference()
        self.basis.compute_multipliers()
        self.basis.compute_reduced_costs()
        for j in range(self.basis.size):
            self.ranking.score[j] = self.score(j)
        self.ranking.invalidate()

    def choose(self) -> int:
        self.basis.other_work += self.ranking.count if self.ranking.valid else self.basis.size
        return self.ranking.best()

    def score(self, j: cython.int) -> float:
        d = self.basis.d[j]
        gain = abs(d) if self.basis.state[j] == HELD else -self.basis.move[j] * d
        return d * d / self.weight[j] if gain > self.tolerance and not self.is_taboo[j] else 0.0

    def rescore(self, j: cython.int) -> None:
        self.ranking.score[j] = self.score(j)
        self.ranking.changed(j)

    def gradient_changed(self, change: WorkVector) -> None:
        self.basis.lu.btran(change)
        self.basis.matrix.price(change, self.pivot_row)
        for k in range(self.pivot_row.count):
            j = self.pivot_row.index[k]
            self.basis.d[j] -= self.pivot_row.value[j]
            self.ranking.score[j] = self.score(j)
        self.ranking.changed_all(self.pivot_row)

    def project_edge(self, entering: cython.int, column: WorkVector) -> float:
        """edge ← the column on the reference variables. Return the entering variable's exact weight."""
        self.edge.clear()
        weight = self.in_reference[entering]
        count = 0
        for k in range(column.count):
            i = column.index[k]
            part = column.value[i] * self.in_reference[self.basis.basic[i]]
            self.edge.value[i] = part
            self.edge.index[count] = i  # without a branch, for speed: kept only if the part is nonzero
            count += 1 if part != 0.0 else 0
            weight += part * part
        self.edge.count = count
        if abs(weight - self.weight[entering]) > BAD_WEIGHT * max(weight, 1.0):
            self.bad_weights += 1
        return weight

    def before_exchange(self, row: cython.int, entering: cython.int, column: WorkVector) -> None:
        entering_weight = self.project_edge(entering, column)
        self.basis.lu.btran(self.edge)
        self.basis.lu.btran_leaving(row, self.rho)
        self.basis.matrix.price(self.rho, self.pivot_row)
        inverse_pivot = 1.0 / column.value[row]
        d = self.basis.d[entering]
        for k in range(self.pivot_row.count):
            j = self.pivot_row.index[k]
            t = self.pivot_row.value[j] * inverse_pivot
            self.basis.d[j] -= t * d
            overlap = self.basis.matrix.dot_column(j, self.edge)
            floor: float = max(self.in_reference[j] + self.in_reference[entering] * t * t, SMALLEST_WEIGHT)
            self.weight[j] = max(self.weight[j] + t * (t * entering_weight - 2.0 * overlap), floor)
            self.ranking.score[j] = self.score(j)
        self.ranking.changed_all(self.pivot_row)
        self.basis.other_work += 15 * self.pivot_row.count
        leaving = self.basis.basic[row]
        self.basis.d[entering] = 0.0
        self.basis.d[leaving] = -d * inverse_pivot
        self.weight[leaving] = max(entering_weight * inverse_pivot * inverse_pivot, SMALLEST_WEIGHT)
