"""When to separate: rounds at the root while they move its bound, and in the tree as far as they pay."""

import math
from collections.abc import Callable

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip import parameters
from qpsolve.mip.context import Context
from qpsolve.mip.cuts.separation import Separation
from qpsolve.mip.relaxation.linear import LinearRelaxation
from qpsolve.runtime.stops import CUTOFF, GO_ON, INFEASIBLE, OPTIMAL

NOISE = 1e-7  # relative, in the LP's objective
GROWTH = 4  # times the cuts of a round, for which a full LP makes room
MEMORY = 0.8  # the weight of the past in the mean gain of cuts in the tree


class CutRounds:
    def __init__(self, context: Context, lp: LinearRelaxation) -> None:
        self.context = context
        self.lp = lp
        self.separation = Separation(context, lp)
        self.n = context.problem.n
        self.m = context.problem.m
        self.entries = self.separation.entries
        self.sparse_length = parameters.SPARSE_CUT + int(parameters.SPARSE_CUT_SHARE * self.n)
        self.longest = self.sparse_length

        # At the root
        self.first_objective = -math.inf
        self.root_gain = 0.0
        self.made_at_root = 0
        self.work_limit = 0.0
        self.lp_work = 0  # that the cuts of the last round took

        # In the tree
        self.mean_gain = parameters.TREE_CUT_GAIN  # the share of a node's gap that a round closes
        self.is_reviewed = False
        self.next_turn = 0.0  # the work at which it is due

    # At the root

    def at_root(self, resolve: Callable[[], int]) -> int:
        """Return one of `stops`. Saved bases are no use afterwards."""
        context = self.context
        self.first_objective = self.lp.objective
        self.work_limit = parameters.ROOT_CUT_WORK + parameters.ROOT_CUT_FACTOR * context.work()
        has_bound_to_raise = context.is_main and bool(context.problem.c.any())
        stop = self.run(
            resolve, parameters.MOST_CUT_ROUNDS if has_bound_to_raise else parameters.FEW_CUT_ROUNDS
        )
        if stop == GO_ON and has_bound_to_raise and self.n > self.sparse_length and self.gain() == 0.0:
            stop = self.try_dense_cuts(resolve)
        return self.finish_root(resolve) if stop == GO_ON and self.separation.pool.made else stop

    def gain(self) -> float:
        gain = self.lp.objective - self.first_objective
        return (
            gain if gain > NOISE * abs(self.lp.objective) + NOISE * self.context.node_lp.least_cost else 0.0
        )

    def run(self, resolve: Callable[[], int], most_rounds: int) -> int:
        began = self.context.work()
        gains = [self.gain()]
        while len(gains) <= most_rounds and self.context.node_lp.find_fractions():
            rows, upper = self.separate()
            if not rows.rows:
                break
            cuts = self.lp.cuts
            cuts.drop(cuts.are_slack() & (cuts.idle_solves() >= parameters.ROOT_CUT_AGE))
            if not cuts.editor.has_room(rows.rows, 0, rows.nnz):
                cuts.drop(cuts.are_slack())  # since a new LP forgets their ages
                self.resize(GROWTH * rows.rows, GROWTH * rows.nnz)
            self.separation.add(rows, upper)
            before = self.context.work()
            if (stop := resolve()) != GO_ON:
                return stop
            self.lp_work = self.context.work() - before
            gains.append(self.gain())
            if self.has_stalled(gains, self.context.work() - began):
                break
        return GO_ON

    def separate(self) -> tuple[SparseMatrix, Floats]:
        work = parameters.SEPARATOR_WORK + parameters.SEPARATOR_WORK_PER_ENTRY * self.entries
        work = max(work, int(parameters.SEPARATOR_LP_SHARE * self.lp_work))
        if not self.context.is_main:
            work = int(parameters.SUB_MIP_SEPARATOR_EFFORT * work)
        most_cuts = parameters.ROUND_CUTS + int(parameters.ROUND_CUTS_SHARE * self.m)
        most_entries = parameters.ROUND_ENTRIES + int(parameters.ROUND_ENTRIES_SHARE * self.entries)
        return self.separation.separate(work, self.longest, most_cuts, most_entries)

    def has_stalled(self, gains: list[float], work: int) -> bool:
        """The dearer the rounds have been, the more the last few must have added to the gain so far.

        A degenerate LP has other optimal vertices, which must all be cut off before its bound moves. So a
        bound that has never moved gets more patience.
        """
        expense = work / self.work_limit
        if gains[-1] == 0.0:
            patience = parameters.FLAT_CUT_ROUNDS * (4 if self.context.knowledge.had_flat_bound else 1)
            return len(gains) > patience or expense > patience / parameters.MOST_CUT_ROUNDS
        if len(gains) <= parameters.STALL_ROUNDS:
            return expense > 1.0
        recent = gains[-1] - gains[-1 - parameters.STALL_ROUNDS]
        gap = self.context.node_lp.cutoff - self.lp.objective
        if self.context.knowledge.restarts and gap < math.inf:  # the gain so far was made before the restart
            return recent <= (parameters.STALL_SHARE_OF_GAP + parameters.STALL_EXPENSE * expense) * gap
        return recent <= (parameters.STALL_SHARE + parameters.STALL_EXPENSE * expense) * min(gains[-1], gap)

    def try_dense_cuts(self, resolve: Callable[[], int]) -> int:
        """They slow every node, so they are for a bound that nothing else moves, and stay only if they do."""
        self.longest = self.n
        stop = self.run(resolve, parameters.MOST_CUT_ROUNDS)
        self.longest = self.sparse_length
        is_dense = self.lengths() > self.sparse_length
        if stop != GO_ON or self.gain() > 0.0 or not is_dense.any():
            return stop
        self.lp.cuts.drop(is_dense)
        return resolve()

    def lengths(self) -> Ints:
        """By slot."""
        return np.bincount(self.lp.cuts.all_rows().indices, minlength=self.lp.basis.m)[self.m :]

    def finish_root(self, resolve: Callable[[], int]) -> int:
        """Keep the cuts that bind, let the short ones propagate, and leave room for those of the tree."""
        context = self.context
        self.root_gain = self.gain()
        self.made_at_root = self.separation.pool.made
        self.lp.cuts.drop(self.lp.cuts.are_slack())
        spare = (
            min(parameters.SPARE_CUTS + self.m // 10, parameters.MOST_SPARE_CUTS) if context.is_main else 0
        )
        self.resize(spare, spare * min(self.n, parameters.SPARE_CUT_LENGTH))
        rows, upper = self.lp.cuts.in_force()
        is_short = np.bincount(rows.indices, minlength=rows.rows) <= parameters.LONGEST_PROPAGATED_CUT
        context.domain.rows.add_cuts(rows.submatrix(is_short, np.ones(self.n, bool)).T, upper[is_short])
        stop = resolve()
        if context.is_main:
            context.shared.announce(f"{rows.rows} cuts are kept.")
            context.shared.log()
        return stop

    def resize(self, rows: int, entries: int) -> None:
        self.lp.resize(rows, entries)
        self.context.node_lp.follow_rows()

    # In the tree

    def in_tree(self) -> None:
        """Between slices of the tree: a round at the next node, if it is due. The domain stays there."""
        context = self.context
        began = context.work()
        if not context.is_main or not self.lp.cuts.slots:
            return
        self.review_root_cuts()
        if began < self.next_turn:
            return
        if not context.tree.to_next_node() or not context.node_lp.find_fractions():
            return
        added = self.cut_node()
        work = context.work() - began
        context.shared.statistics["cuts in the tree"].add(1, work, added)
        # The saved bases know nothing of the cuts that stay, so some open nodes will repeat that solve.
        work += int(parameters.REPEATING_NODES * context.tree.open.count() * self.lp_work)
        share = parameters.TREE_CUT_SHARE * min(self.mean_gain / parameters.TREE_CUT_GAIN, 1.0)
        self.next_turn = began + work / max(share, parameters.LEAST_TREE_CUT_SHARE)

    def review_root_cuts(self) -> None:
        """Once the tree has grown. Weak cuts only slow the nodes, if branching has done as much as they."""
        context = self.context
        if self.is_reviewed or context.best is None or context.tree.nodes < parameters.CUT_REVIEW_NODES:
            return
        self.is_reviewed = True
        if self.are_weak() and context.tree.bound() - context.root_bound >= self.root_gain:
            self.lp.cuts.drop(self.lengths() > parameters.HARMLESS_CUT)

    def are_weak(self) -> bool:
        gap = self.context.node_lp.cutoff - self.first_objective
        return gap < math.inf and self.root_gain < parameters.WORTHWHILE_ROOT_GAIN * gap

    def before_restart(self) -> None:
        """The cuts that stay become rows of the problem, which never leave."""
        if not self.context.has_tree:
            self.lp.cuts.drop(self.lp.cuts.are_slack())
        is_doubtful = self.are_weak() | (np.asarray(self.lp.cuts.number) >= self.made_at_root)
        self.lp.cuts.drop(is_doubtful & (self.lengths() > parameters.HARMLESS_CUT))

    def cut_node(self) -> int:
        """Return how many cuts the LP took."""
        cuts, node_lp = self.lp.cuts, self.context.node_lp
        before = self.lp.objective
        older = self.separation.held()
        is_idle = cuts.are_slack() & (cuts.idle_solves() >= parameters.TREE_CUT_AGE)
        room = min(cuts.slots - int((cuts.in_use() & ~is_idle).sum()), parameters.NODE_CUTS)
        added = 0
        if room:
            work = parameters.NODE_SEPARATOR_WORK + parameters.NODE_SEPARATOR_WORK_PER_ENTRY * self.entries
            longest = parameters.LONGEST_TREE_CUT + int(parameters.TREE_CUT_LENGTH_SHARE * self.n)
            rows, upper = self.separation.separate(work, longest, room, room * longest)
            cuts.drop(is_idle)
            added = self.separation.add(rows, upper)
        gain = 0.0
        began = node_lp.work()
        if added or is_idle.any():
            stop = node_lp.solve_unproven(node_lp.iteration_limit)
            if stop in (INFEASIBLE, CUTOFF):
                gain = 1.0
            elif stop == OPTIMAL:
                gain = self.share_of_gap(before, self.lp.objective)
                is_useless = cuts.are_slack() | (gain < parameters.WORTHWHILE_NODE_GAIN)
                cuts.drop(is_useless & ~np.isin(cuts.number, older))
        self.lp_work = 0 if np.isin(self.separation.held(), older).all() else node_lp.work() - began
        self.mean_gain = MEMORY * self.mean_gain + (1.0 - MEMORY) * min(gain, 2.0 * parameters.TREE_CUT_GAIN)
        return added

    def share_of_gap(self, before: float, after: float) -> float:
        """Without a cutoff, the gap is taken to be what the bound has risen since the first LP."""
        cutoff = self.context.node_lp.cutoff
        gap = cutoff - before if cutoff < math.inf else after - self.first_objective
        return max(after - before, 0.0) / gap if gap > 0.0 else 0.0
