"""Rounds of cuts on the root LP, for as long as they move its bound."""

from collections.abc import Callable

import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip import parameters
from qpsolve.mip.context import Context
from qpsolve.mip.cuts.from_implications import implication_separators
from qpsolve.mip.cuts.selection import Candidates
from qpsolve.mip.cuts.separator import Separator
from qpsolve.mip.relaxation.linear import LinearRelaxation
from qpsolve.model.matrices import sparse
from qpsolve.runtime.stops import GO_ON

STALL, MOST_STALLS = 0.001, 3  # share of the gain so far that a round must add, and rounds that may not
MOST_AGE = 2  # rounds that a cut may stay slack


class CutRounds:
    def __init__(self, context: Context, lp: LinearRelaxation) -> None:
        problem = context.problem
        self.context = context
        self.lp = lp
        self.n, self.m = problem.n, problem.m
        A, integer = sparse(problem.A), np.asarray(context.domain.integer) != 0
        spoilt = ~integer[A.entry_columns()] | (A.data != np.rint(A.data))
        whole_rows = np.bincount(A.indices, spoilt, A.rows) == 0
        for bound in problem.row_lower, problem.row_upper:
            whole_rows &= bound == np.rint(bound)
        self.unit = np.concatenate((integer, whole_rows)) * context.scales
        self.entries = A.nnz
        self.made = 0
        self.extra_separators = implication_separators(context)

    def separate(self) -> tuple[SparseMatrix, Floats]:
        basis, domain = self.lp.basis, self.context.domain
        lower = np.concatenate((domain.global_lower, np.asarray(basis.lower)[self.n :]))
        upper = np.concatenate((domain.global_upper, np.asarray(basis.upper)[self.n :]))
        unit = np.concatenate((self.unit, np.zeros(self.lp.cuts.slots)))
        # Dense cuts slow every node, so they are for a bound that nothing else moves.
        longest = self.n if self.context.knowledge.had_flat_bound else 100 + self.n // 7
        found = Candidates(self.n, 4 * self.m + 1200, longest)
        for separator in self.extra_separators:
            began = separator.work
            separator.separate(np.asarray(self.lp.x), found)
            self.context.other_work += separator.work - began
        Separator(basis, lower, upper, unit, self.m, found).separate(10_000_000 + 100 * self.entries)
        return found.choose(100 + self.m // 4, 2000 + self.entries // 2)

    def resize(self, rows: int, entries: int) -> None:
        self.lp.resize(rows, entries)
        self.context.node_lp.follow_rows()

    def at_root(self, resolve: Callable[[], int]) -> int:
        context, lp = self.context, self.lp
        first = last = lp.objective
        stalls = 0
        for _ in range(parameters.MOST_CUT_ROUNDS if context.is_main else parameters.SUB_MIP_CUT_ROUNDS):
            if stalls == MOST_STALLS or not context.node_lp.find_fractions():
                break
            began = context.work()
            rows, upper = self.separate()
            if context.is_main:
                context.shared.statistics["cuts"].add(1, context.work() - began, rows.rows)
            if not rows.rows:
                break
            lp.cuts.drop(lp.cuts.are_slack() & (lp.cuts.idle_solves() >= MOST_AGE))
            if not lp.cuts.editor.has_room(rows.rows, 0, rows.nnz):
                self.resize(3 * rows.rows, 3 * rows.nnz)
            self.made += lp.cuts.add(rows.T, upper, as_ints(self.made + np.arange(rows.rows)))
            if (stop := resolve()) != GO_ON:
                return stop
            has_moved = lp.objective - last > STALL * (lp.objective - first) + 1e-9 * abs(lp.objective)
            stalls = 0 if has_moved else stalls + 1
            last = lp.objective
        if not self.made:
            return GO_ON
        lp.cuts.drop(lp.cuts.are_slack())
        self.resize(0, 0)
        rows, upper = lp.cuts.in_force()
        is_short = np.bincount(rows.indices, minlength=rows.rows) <= parameters.LONGEST_PROPAGATED_CUT
        context.domain.rows.add_cuts(rows.submatrix(is_short, np.ones(self.n, bool)).T, upper[is_short])
        stop = resolve()
        if context.is_main:
            context.shared.announce(f"{rows.rows} cuts are kept.")
            context.shared.log()
        return stop
