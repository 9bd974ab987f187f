"""Lazy rows in the search: the incumbent that asks for them, and the node LP that takes them.

The incumbent alone makes the answer right, since it finds what given integers are worth under all the rows.
That the LP takes the rows too only saves branching.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.mip import parameters
from qpsolve.mip.completion import Completion
from qpsolve.mip.context import Context
from qpsolve.mip.cuts.kept_rows import KeptRows
from qpsolve.mip.cuts.rounds import CutRounds
from qpsolve.mip.divisors import objective_step
from qpsolve.mip.domain.implications import integer_mask
from qpsolve.mip.incumbent import Incumbent
from qpsolve.mip.knowledge import Knowledge
from qpsolve.model.lazy import Inconclusive, LazyRows, Rows
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution, without_later_rows
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import leniency_of
from qpsolve.runtime.control import Control


class Revoked(Exception):
    """A new row has cut the incumbent off, and so all that was concluded from its value is void."""


class LazyIncumbent(Incumbent):
    """Its `problem` gains the rows that have a continuous variable. The others need only be looked at."""

    lazy: LazyRows

    def __init__(
        self,
        problem: Problem,
        settings: Settings,
        solve: Callable[[Problem], Solution],
        cutoff: float,
        lazy: LazyRows,
        control: Control,
    ) -> None:
        super().__init__(problem, settings, solve, cutoff)
        self.lazy = lazy
        self.control = control
        self.step = objective_step(problem, by_equations_only=True) if self.step else 0.0
        self.given = problem
        self.users_cutoff = cutoff
        self.is_continuous = ~integer_mask(problem)[: lazy.problem.n]
        self.integer_rows = lazy.since(lazy.count)
        self.rows_seen = 0
        self.was_refused = False  # the last point, by the function

    def consider(self, x: Floats) -> bool:
        """The same integers may come back with other continuous values, until those pass or are no better."""
        whole = np.clip(np.rint(x), self.given.lower, self.given.upper)
        while True:
            self.follow_rows()
            if self.integer_rows.violation(whole) > self.lazy.tolerance:
                return False
            self.was_refused = False
            is_accepted = super().consider(x)
            if not self.was_refused:
                return is_accepted
            self.tried.discard(hash(whole[self.given.integers].tobytes()))
            if self.control.reason_to_stop():
                self.undecided += 1
                return False

    def follow_rows(self) -> None:
        known = self.lazy.known
        if self.rows_seen == self.lazy.count:
            return
        is_mixed = abs(known.A) @ self.is_continuous.astype(float) > 0
        self.integer_rows = known.chosen(~is_mixed) if is_mixed.any() else known
        if is_mixed[self.rows_seen :].any():
            self.problem = known.chosen(is_mixed).added_to(self.given)
            self.completion = Completion(self.settings, self.solve)
        self.rows_seen = self.lazy.count

    def admitted(self, solution: Solution, fixed: Problem) -> Solution | None:
        count = self.lazy.count
        try:
            is_accepted = self.lazy.accepts(np.clip(solution.values[: fixed.n], fixed.lower, fixed.upper))
        except Inconclusive:
            self.undecided += 1
            self.tried.discard(hash(fixed.lower[self.given.integers].tobytes()))
            return None
        if self.solution is not None and self.lazy.count > count:
            if not self.lazy.hold_at(self.solution.values):
                self.revoke()
        self.was_refused = not is_accepted
        if not is_accepted:
            return None
        checked = replace(solution, final_residuals=solution.residuals(fixed, leniency_of(self.settings)))
        return without_later_rows(checked, self.given)

    def revoke(self) -> None:
        self.solution = None
        self.value = math.inf
        self.target = self.users_cutoff
        self.found = 0
        self.tried.clear()
        raise Revoked


class LazyKeptRows(KeptRows):
    def __init__(self, context: Context, cuts: CutRounds | None, lazy: LazyRows) -> None:
        super().__init__(context, cuts)
        self.lazy = lazy
        self.rows_seen = context.knowledge.lazy_rows

    def collect(self) -> None:
        if self.rows_seen < self.lazy.count:
            assert self.context.lifting is not None
            self.keep(*self.context.lifting.inequalities(self.lazy.since(self.rows_seen)))
            self.context.other_work += self.lazy.known.A.nnz
            self.rows_seen = self.lazy.count

    def are_few(self) -> bool:
        """Enough to become rows of the problem at a restart. Then presolve, propagation and cuts use them."""
        entries = sparse(self.context.problem.A).nnz
        return 0 < self.rows.nnz <= parameters.FREE_LAZY_ENTRIES + parameters.LAZY_ENTRIES_SHARE * entries

    def want_restart(self) -> bool:
        context = self.context
        is_due = context.tree.nodes >= parameters.LAZY_RESTART_NODES * 4**context.knowledge.restarts
        return is_due and self.are_few()

    def carried_into(self, problem: Problem, knowledge: Knowledge) -> tuple[Problem, Knowledge]:
        """Those of a restart."""
        self.collect()
        if not self.are_few():
            return problem, knowledge
        rows = Rows(self.rows, np.full(len(self.upper), -np.inf), self.upper)
        return rows.added_to(problem), replace(knowledge, lazy_rows=self.rows_seen)
