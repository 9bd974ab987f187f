"""Parts of a problem that share no row once the root has fixed what it can.

One tree for them all would be the product of their trees. So each part but the largest gets a search of its
own, without gaps, and its integers are fixed at its optimum: in any better point, that optimum can take the
place of the part's values. This chooses among equally good points, so a restart must follow.

Gamrath, Koch, Martin, Miltenberger and Weninger (2015), Progress in presolving for mixed integer programming.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints
from qpsolve.mip import parameters
from qpsolve.mip.context import Context
from qpsolve.mip.incumbent import Incumbent
from qpsolve.mip.shared import SharedState
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.options.settings import Settings
from qpsolve.options.values import Choice
from qpsolve.runtime.stops import OPTIMAL

ROUNDING = 1e-12  # of a row's terms; a point that needs more might fail the check in the user's units
LARGEST_LOSS = 1e-8  # of the whole objective, that a part's search may have passed over as a tie
ENTRY_WORK = 10

# From a part, its own shared state and an allowance, to one of `stops` and the work done
SubSolve = Callable[[Problem, SharedState, int], tuple[int, int]]


def component_labels(size: int, tails: Ints, heads: Ints) -> Ints:
    """For each vertex, the least one that the edges connect it with."""
    label = np.arange(size)
    while len(tails):
        np.minimum.at(label, np.maximum(tails, heads), np.minimum(tails, heads))
        while not np.array_equal(higher := label[label], label):
            label = higher
        tails, heads = label[tails], label[heads]
        tails, heads = tails[tails != heads], heads[tails != heads]
    return label


class Components:
    """Of a linear problem whose root has just been solved."""

    def __init__(self, context: Context, search: SubSolve) -> None:
        self.context = context
        self.search = search
        self.lower, self.upper = np.asarray(context.domain.lower), np.asarray(context.domain.upper)
        self.problem = context.restricted(self.lower, self.upper, with_cuts=False)
        self.A = sparse(self.problem.A)
        # An implied integer with a cost may give a part's objective a step. Any other would only be branched
        # on in vain, and without end if it has no bound.
        self.is_integer = (np.asarray(context.domain.integer) != 0) & (self.problem.c != 0)
        self.is_integer[self.problem.integers] = True
        self.is_free = self.problem.lower < self.problem.upper

    def fix_small_parts(self) -> bool:
        """Whether any were fixed, or shown to have no point. The first that fails ends the attempt."""
        context, solved = self.context, 0
        began = context.other_work
        for columns, rows in self.small_parts():
            if context.reason_to_stop() or context.domain.infeasible or not self.fix(columns, rows):
                break
            solved += 1
        context.other_work += ENTRY_WORK * self.A.nnz
        context.shared.statistics["components"].add(1, context.other_work - began, solved)
        return solved > 0

    def small_parts(self) -> Iterator[tuple[Mask, Mask]]:
        """Those in which the root's point is not whole, the smallest first. Tiny ones go together."""
        n, size = self.problem.n, self.problem.n + self.problem.m
        columns = self.A.entry_columns()
        links = self.is_free[columns]
        label = component_labels(size, columns[links], n + self.A.indices[links])
        integers = np.flatnonzero(self.is_integer & self.is_free)
        counts = np.bincount(label[integers], minlength=size)
        node_lp = self.context.node_lp
        count = node_lp.find_fractions()
        parts = np.flatnonzero(np.bincount(label[np.asarray(node_lp.fractional)[:count]]))
        parts = parts[parts != counts.argmax()]
        if counts[parts].sum() < parameters.LEAST_IN_COMPONENTS:
            return
        parts = parts[np.argsort(counts[parts], kind="stable")]
        batches = np.cumsum(counts[parts]) // parameters.COMPONENT_BATCH
        for batch in np.split(parts, np.flatnonzero(np.diff(batches)) + 1):
            is_inside = np.isin(label, batch)
            yield is_inside[:n], is_inside[n:]

    def part_of(self, columns: Mask, rows: Mask) -> Problem:
        """Fixed variables stay in its rows, so that nothing is rounded, but cost nothing."""
        problem = self.problem
        return Problem(
            np.where(self.is_free, problem.c, 0.0)[columns],
            self.A.submatrix(rows, columns),
            lower=problem.lower[columns],
            upper=problem.upper[columns],
            row_lower=problem.row_lower[rows],
            row_upper=problem.row_upper[rows],
            integers=np.flatnonzero(self.is_integer[columns]),
        )

    def state_for(self, part: Problem) -> SharedState:
        shared = self.context.shared
        base = shared.settings.beside_the_search()
        no_gaps = {Settings.relative_gap: Choice(0.0), Settings.absolute_gap: Choice(0.0)}
        nodes_left = {Settings.node_limit: Choice(shared.settings.node_limit - shared.nodes + 1)}
        settings = Settings(base.routine, base.policy, base.sizes, {**base.choices, **no_gaps, **nodes_left})
        incumbent = Incumbent(part, settings, shared.incumbent.solve, math.inf)
        return SharedState(settings, shared.control.quiet(), incumbent)

    def fix(self, columns: Mask, rows: Mask) -> bool:
        context = self.context
        used = columns | (rows.astype(float) @ abs(self.A) > 0)
        part = self.part_of(used, rows)
        own = self.state_for(part)
        allowance = parameters.COMPONENT_WORK + int(parameters.COMPONENT_SHARE * context.work())
        stop, work = self.search(part, own, allowance)
        context.other_work += work + ENTRY_WORK * self.A.nnz
        context.shared.iterations += own.iterations
        context.shared.nodes += max(own.nodes - 1, 0)  # its root is a part of the whole problem's
        incumbent = own.incumbent
        if stop != OPTIMAL or incumbent.undecided or own.control.reason_to_stop():
            return False
        variables = as_ints(np.flatnonzero(used)[part.integers])
        if incumbent.solution is None:
            context.domain.settle_all(variables, np.ones(len(variables)), np.zeros(len(variables)))
            return True
        x = incumbent.solution.values[: part.n]
        if not is_feasible(part, x) or not self.is_accurate(incumbent, columns):
            return False
        context.domain.settle_all(variables, x[part.integers], x[part.integers])
        return True

    def is_accurate(self, incumbent: Incumbent, columns: Mask) -> bool:
        """Whether the part's ties are also ties of the whole objective, in which its value may cancel."""
        if incumbent.has_step:
            return True
        others = ~columns & (self.problem.c != 0)
        ends = self.problem.c[others] * np.array([self.lower[others], self.upper[others]])
        known = self.problem.constant + incumbent.value
        least, most = known + ends.min(axis=0).sum(), known + ends.max(axis=0).sum()
        return bool(
            incumbent.tie <= LARGEST_LOSS * max(least, -most, self.context.shared.incumbent.least_cost)
        )


def is_feasible(problem: Problem, x: Floats) -> bool:
    x = np.clip(x, problem.lower, problem.upper)
    activity, room = problem.A @ x, ROUNDING * (abs(problem.A) @ np.abs(x))
    return bool((activity + room >= problem.row_lower).all() and (activity - room <= problem.row_upper).all())
