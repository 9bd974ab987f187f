"""Rounds of cuts on the root LP, for as long as they move its bound."""

from collections.abc import Callable

import numpy as np

from qpsolve.linalg.arrays import Floats, Mask
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip.cuts.selection import Candidates
from qpsolve.mip.cuts.separator import Separator
from qpsolve.mip.linear_relaxation import LinearRelaxation
from qpsolve.mip.subproblem import Subproblem
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.states import BASIC
from qpsolve.runtime.stops import OPTIMAL
from qpsolve.sparse.dual import resize

STALL, MOST_STALLS = 0.001, 3  # share of the gain so far that a round must add, and rounds that may not
MOST_AGE = 2  # rounds that a cut may stay slack


class CutRounds:
    def __init__(
        self,
        problem: Problem,
        scales: Floats,
        subproblem: Subproblem,
        lp: LinearRelaxation,
        rows_changed: Callable[[], None],
    ) -> None:
        self.rows_changed = rows_changed
        self.subproblem, self.lp, self.n, self.m = subproblem, lp, problem.n, problem.m
        A, integer = sparse(problem.A), np.asarray(subproblem.domain.integer) != 0
        spoilt = ~integer[A.entry_columns()] | (A.data != np.rint(A.data))
        whole_rows = np.bincount(A.indices, spoilt, A.rows) == 0
        for bound in problem.row_lower, problem.row_upper:
            whole_rows &= bound == np.rint(bound)
        self.unit = np.concatenate((integer, whole_rows)) * scales
        self.entries, self.age = A.nnz, np.zeros(0, int)
        self.first = self.last = lp.objective
        self.stalls = 0
        self.takes_dense_cuts = False  # they slow every node, so they are for a bound that nothing else moves

    @property
    def has_stalled(self) -> bool:
        return self.stalls >= MOST_STALLS

    def separate(self) -> tuple[SparseMatrix, Floats]:
        basis, domain = self.lp.basis, self.subproblem.domain
        lower = np.concatenate((domain.lower, np.asarray(basis.lower)[self.n :]))
        upper = np.concatenate((domain.upper, np.asarray(basis.upper)[self.n :]))
        unit = np.concatenate((self.unit, np.zeros(len(self.age))))
        found = Candidates(self.n, 4 * self.m + 1200, self.n if self.takes_dense_cuts else 100 + self.n // 7)
        Separator(basis, lower, upper, unit, self.m, found).separate(10_000_000 + 100 * self.entries)
        return found.choose(100 + self.m // 4, 2000 + self.entries // 2)

    def run_one(self) -> int:
        """Add one round and solve again. Return one of `stops`."""
        rows, upper = self.separate()
        if not rows.rows:
            self.stalls = MOST_STALLS
            return OPTIMAL
        self.lp.replace(resize.with_rows(self.lp.dual, rows, np.full(rows.rows, -np.inf), upper))
        self.rows_changed()
        self.age = np.concatenate((self.age, np.zeros(rows.rows, int)))
        stop = self.subproblem.solve()
        if stop != OPTIMAL:
            return stop
        gain, self.last = self.lp.objective - self.last, self.lp.objective
        has_moved = gain > STALL * (self.last - self.first) + 1e-9 * abs(self.last)
        self.stalls = 0 if has_moved else self.stalls + 1
        self.age = np.where(self.slack_cuts(), self.age + 1, 0)
        return self.drop(self.age >= MOST_AGE)

    def slack_cuts(self) -> Mask:
        return np.asarray(self.lp.basis.state)[self.n + self.m :] == BASIC

    def drop(self, cuts: Mask) -> int:
        if not cuts.any():
            return OPTIMAL
        self.lp.replace(resize.without_rows(self.lp.dual, np.concatenate((np.ones(self.m, bool), ~cuts))))
        self.rows_changed()
        self.age = self.age[~cuts]
        return self.subproblem.solve()

    def in_force(self) -> tuple[SparseMatrix, Floats]:
        basis = self.lp.basis
        rows = basis.matrix.A.submatrix(np.arange(basis.m) >= self.m, np.ones(self.n, bool))
        return rows, np.asarray(basis.upper)[self.n + self.m :]
