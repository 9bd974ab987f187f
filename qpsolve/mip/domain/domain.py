"""The trail of bounds with its propagators, which take turns until none finds anything."""

import cython

from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.mip.domain.conflict_pool import ConflictPool
from qpsolve.mip.domain.explanation import Explanation
from qpsolve.mip.domain.propagator import Propagator
from qpsolve.mip.domain.rows import RowPropagator
from qpsolve.mip.domain.sources import CLIQUES, CONFLICTS, ROWS, SYMMETRY
from qpsolve.mip.domain.trail import Trail
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

# Unbounded integers could climb for ever, so one propagation has a limit on its work.
WORK_PER_ENTRY = 100
LEAST_WORK_LIMIT = 100_000


class Domain(Trail):
    def __init__(self, problem: Problem, propagating: bool = True) -> None:
        Trail.__init__(self, problem)
        self.propagating = propagating
        self.allowance = LEAST_WORK_LIMIT + WORK_PER_ENTRY * sparse(problem.A).nnz
        self.rows = RowPropagator(self, problem)
        self.conflicts = ConflictPool(self)
        self.cliques = Propagator(self)  # the owner may replace these two, while the trail is empty
        self.symmetry = Propagator(self)

    def decide(self, j: cython.int, lower: float, upper: float) -> None:
        """`tighten`, for callers in Python."""
        self.tighten(j, lower, upper)

    def settle_all(self, variables: Ints, lower: Floats, upper: Floats) -> None:
        for k in range(len(variables)):
            self.settle(variables[k], lower[k], upper[k])

    def propagate(self) -> bool:
        """False if the bounds cannot all hold."""
        self.work_limit = self.work + self.allowance
        top = -1
        while self.propagating and top != self.top and self.work <= self.work_limit:
            top = self.top
            self.run(self.cliques)
            self.run(self.conflicts)
            self.run(self.rows)
            self.run(self.symmetry)
        return not self.infeasible

    def run(self, propagator: Propagator) -> None:
        if self.infeasible:
            return
        work = self.work
        top = self.top
        propagator.propagate()
        if self.work > work:
            propagator.calls += 1
            propagator.work += self.work - work
            propagator.successes += self.top - top + (1 if self.infeasible else 0)

    def undo(self, top: cython.int) -> None:
        """Go back to the moment when `top` had this value."""
        self.cliques.undo(top)
        self.conflicts.undo(top)
        self.rows.undo(top)
        self.symmetry.undo(top)
        self.undo_bounds(top)

    def explain(
        self, source: cython.int, reason: cython.int, position: cython.int, into: Explanation
    ) -> None:
        if source == ROWS:
            self.rows.explain(reason, position, into)
        elif source == CLIQUES:
            self.cliques.explain(reason, position, into)
        elif source == CONFLICTS:
            self.conflicts.explain(reason, position, into)
        elif source == SYMMETRY:
            self.symmetry.explain(reason, position, into)

    def make_global(self) -> bool:
        """Propagate, and keep the changes for good; the trail is then empty. False if there is no point."""
        if not self.propagate():
            return False
        self.rows.catch_up()
        for position in range(self.top):
            j = self.bound[position] >> 1
            self.global_lower[j], self.global_upper[j] = self.lower[j], self.upper[j]
            self.latest[self.bound[position]] = -1
        self.top = 0
        self.cliques.forget_changes()
        self.conflicts.forget_changes()
        self.rows.forget_changes()
        self.symmetry.forget_changes()
        self.conflicts.purge()
        self.rows.purge()
        return True
