"""Rows that every point must satisfy, but that the node LP holds only while it needs them.

Unlike a cut, such a row is never forgotten. After each solve of a node, those that its point violates enter
the LP, which grows if it must, and the node is solved again. A row that stays slack leaves the LP.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Mask, floats, ints, nearest_power_of_two
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip import parameters
from qpsolve.mip.context import Context
from qpsolve.mip.cuts.rounds import CutRounds
from qpsolve.model.fixed_terms import largest_entries
from qpsolve.runtime.stops import GO_ON, INFEASIBLE, MORE_ROWS, OPTIMAL

# The violation of a scaled row from which it enters
AT_WHOLE_POINT = 1e-9  # where nothing else would move the point
AT_FRACTIONAL_POINT = 1e-5
EMPTY_ROW_TOLERANCE = 1e-6  # a row without entries that fails by more leaves no point

CALL_WORK = 5_000  # that the interpreter's part of a look at the rows is worth
ROUND_WORK = 100_000  # and of adding some


class KeptRows:
    """In the variables of the context's problem. Without `cuts`, the relaxation can take no rows."""

    def __init__(self, context: Context, cuts: CutRounds | None) -> None:
        self.context = context
        self.cuts = cuts
        self.effort = context.shared.statistics["kept rows"]
        self.first_violation = 0  # the work at which a relaxation that takes no rows first lacked one
        self.tidied_at = 0  # the node at which idle rows last left

        # By row
        self.rows = SparseMatrix.zeros(0, context.problem.n)
        self.upper = floats(0)
        self.length = ints(0)
        self.number = ints(0)  # that it last had among the cuts, or -1

    def keep(self, rows: SparseMatrix, upper: Floats) -> None:
        """rows @ x ≤ upper, which must hold wherever there is a better point."""
        length = np.bincount(rows.indices, minlength=rows.rows)
        least = np.full(rows.rows, np.inf)
        np.minimum.at(least, rows.indices, np.abs(rows.data))
        scale = nearest_power_of_two(np.where(length > 0, np.sqrt(least) * np.sqrt(largest_entries(rows)), 1))
        self.rows = self.rows.above(rows.scaled(1 / scale, np.ones(rows.columns)))
        self.upper = np.append(self.upper, upper / scale)
        self.length = np.append(self.length, length)
        self.number = np.append(self.number, np.full(rows.rows, -1))

    def collect(self) -> None:
        """A subclass may `keep` more rows here. The node is solved, and a whole point has been offered."""

    def enforce(self) -> int:
        """OPTIMAL if the relaxation's point stands, GO_ON if it is to be solved again, or else why not."""
        self.collect()
        if not len(self.upper):
            return OPTIMAL
        context = self.context
        began = context.work()
        context.other_work += CALL_WORK + self.rows.columns + self.rows.rows
        excess = self.rows @ np.asarray(context.relaxation.x) - self.upper
        is_violated = excess > (AT_FRACTIONAL_POINT if context.node_lp.fractions else AT_WHOLE_POINT)
        verdict = self.act_on(is_violated, excess) if is_violated.any() else OPTIMAL
        if context.is_main:
            self.effort.add(1, context.work() - began, verdict != OPTIMAL)
        return verdict

    def act_on(self, is_violated: Mask, excess: Floats) -> int:
        if (self.upper[self.length == 0] < -EMPTY_ROW_TOLERANCE).any():
            return INFEASIBLE
        is_violated &= self.length > 0
        if self.cuts is not None:
            is_violated &= ~np.isin(self.number, self.cuts.separation.held())
        if not is_violated.any():
            return OPTIMAL
        if stop := self.context.reason_to_stop():
            return stop
        if self.cuts is None:
            return MORE_ROWS if self.is_worth_starting_again() else OPTIMAL
        violated = np.flatnonzero(is_violated)
        order = np.argsort(-excess[violated] / np.sqrt(self.length[violated]), kind="stable")
        is_violated[violated[order[parameters.KEPT_ROWS_AT_ONCE :]]] = False
        self.enter(self.cuts, is_violated)
        return GO_ON

    def is_worth_starting_again(self) -> bool:
        """Branching also gets past a refused point. A tree goes on for a while, since it may finish."""
        context = self.context
        self.first_violation = self.first_violation or context.work()
        is_due = context.work() >= parameters.PATIENCE_WITHOUT_ROWS * self.first_violation
        return is_due or not (context.is_main and context.has_tree)

    def enter(self, rounds: CutRounds, is_chosen: Mask) -> None:
        context, lp = self.context, rounds.lp
        rows, upper = self.rows.submatrix(is_chosen, np.ones(self.rows.columns, bool)), self.upper[is_chosen]
        if context.has_tree and context.tree.nodes > self.tidied_at:  # once a node, or rows could take turns
            self.tidied_at = context.tree.nodes
            is_idle = lp.cuts.are_slack() & (lp.cuts.idle_solves() >= parameters.KEPT_ROW_AGE)
            lp.cuts.drop(is_idle & np.isin(lp.cuts.number, self.number))
        if not lp.cuts.editor.has_room(rows.rows, 0, rows.nnz):
            self.grow(rounds, rows)
        transposed = rows.T
        numbers = rounds.separation.pool.add(transposed, upper)
        self.number[is_chosen] = numbers
        lp.cuts.add(transposed, upper, numbers)
        context.other_work += ROUND_WORK + self.rows.nnz

    def grow(self, rounds: CutRounds, rows: SparseMatrix) -> None:
        """By a share of what the LP has, so that it does not have to grow often."""
        context, lp = self.context, rounds.lp
        in_use = int(lp.cuts.in_use().sum())
        wanted = 2 * rows.rows + in_use // 2 + parameters.SPARE_CUTS
        lp.grow(max(in_use + wanted - lp.cuts.slots, 0), 2 * rows.nnz + lp.cuts.all_rows().nnz)
        context.node_lp.follow_rows()
        if context.has_tree:
            context.tree.widen_bases()
