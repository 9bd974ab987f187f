"""The heuristics that are one call of a compiled tool: where each starts, and how long it may go on."""

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints, floats
from qpsolve.mip import parameters
from qpsolve.mip.heuristics.rules import GUIDED
from qpsolve.mip.heuristics.toolkit import SORT_WORK, Heuristic, Toolkit

FARTHEST_BOUND = 1e4  # a variable is not sent to one beyond this, but towards zero
RESTART_WORK = 20_000
ROUNDING_SPREAD = 0.6  # of the random threshold at which an LP value is rounded up


class Jump(Heuristic):
    """From zero, while points are needed. Each later call is more patient."""

    name = "feasibility jump"
    weight = 0.3

    def is_ready(self) -> bool:
        context = self.context
        return context.best is None or (context.problem.hessian is None and context.needs_points())

    def run(self) -> None:
        share = parameters.JUMP_SHARE if self.context.best is None else parameters.SEARCH_SHARE_IN_NEED
        patience = self.budget(parameters.JUMP_PATIENCE, share)
        self.kit.search_from(floats(self.context.problem.n), patience, is_bold=self.calls % 2 == 0)


class LocalSearch(Heuristic):
    """The same search, from the incumbent."""

    name = "local search"
    weight = 0.15

    def is_ready(self) -> bool:
        return self.context.best is not None and self.context.problem.hessian is None

    def run(self) -> None:
        assert self.context.best is not None
        patience = self.patience(parameters.JUMP_PATIENCE)
        self.kit.search_from(self.context.best, patience, is_bold=self.calls % 2 == 1)


class OneOpt(LocalSearch):
    name = "one-opt"

    def run(self) -> None:
        assert self.context.best is not None
        self.kit.search_from(self.context.best, 0)


class Shifting(Heuristic):
    """Round the relaxation's point, and shift variables until the rows hold again."""

    name = "rounding and shifting"
    weight = 0.15
    looks_at_node = True

    def run(self) -> None:
        self.kit.search_from(self.kit.x, self.patience(parameters.SHIFTING_PATIENCE))


class FixAndPropagate(Heuristic):
    """By the locks until there is an LP, and then by its values.

    While there is no point, a failed attempt starts again, with the integers of the latest conflicts first.
    Local search takes over from the last one.
    """

    name = "fix and propagate"
    weight = 0.25
    looks_at_node = True

    def run(self) -> None:
        context, kit = self.context, self.kit
        integers = kit.open_integers()
        order, target = self.by_relaxation(integers) if kit.has_lp else self.by_locks(integers)
        end = context.work() + self.patience(parameters.FIXING_PASSES)
        while not self.attempt(order, target, end - context.work()) and context.best is None:
            if context.work() >= end or context.reason_to_stop():
                kit.search_from(target, self.patience(parameters.SHIFTING_PATIENCE))
                return
            score = np.asarray(context.node_lp.analysis.score)[order]
            order = order[np.argsort(-score, kind="stable")]
            context.other_work += RESTART_WORK + SORT_WORK * len(order)

    def attempt(self, order: Ints, target: Floats, budget: int) -> bool:
        """Return whether all were fixed. The values that it reached become the target."""
        kit, domain = self.kit, self.context.domain
        top = domain.top
        is_done = kit.fixer.fix(order, target, len(order) + 1, parameters.FIXING_CONFLICTS, budget)
        target[:] = kit.within_bounds(target)
        if is_done:
            kit.offer_fixed(target)
        domain.undo(top)
        return is_done

    def by_locks(self, integers: Ints) -> tuple[Ints, Floats]:
        """Those with most locks first. Between equal locks, up decides more."""
        down, up = self.kit.locks
        domain = self.context.domain
        target = np.where(up <= down, domain.upper, domain.lower)
        target[np.abs(target) > FARTHEST_BOUND] = 0.0
        return as_ints(integers[np.argsort(-(down + up)[integers], kind="stable")]), target

    def by_relaxation(self, integers: Ints) -> tuple[Ints, Floats]:
        """Those that leave their lower bound go first, since they imply most; then the surest."""
        kit, x = self.kit, self.kit.x[integers]
        spread = ROUNDING_SPREAD if self.calls > 1 else 0.0
        whole = np.rint(x + spread * (kit.noise(len(x)) - 0.5))
        target = kit.x.copy()
        target[integers] = whole
        stays_low = whole <= np.asarray(self.context.domain.lower)[integers]
        order = np.lexsort((-np.abs(kit.d[integers]), np.abs(x - whole), stays_low))
        return as_ints(integers[order]), target


class Dive(Heuristic):
    name = "diving"
    weight = 0.15
    starts_at_node = True

    def __init__(self, kit: Toolkit, rule: int) -> None:
        super().__init__(kit)
        self.rule = rule

    def is_ready(self) -> bool:
        return self.rule != GUIDED or self.context.best is not None

    def run(self) -> None:
        context, diver = self.context, self.kit.diver
        if context.best is not None:
            diver.guide = context.best
        in_need = context.needs_points()
        share = parameters.DIVE_SHARE_IN_NEED if in_need else parameters.DIVE_SHARE
        budget = self.kit.lp_work + self.budget(parameters.DIVE_PASSES, share)
        if diver.dive(self.rule, budget, parameters.DEAD_ENDS_IN_NEED if in_need else parameters.DEAD_ENDS):
            context.offer(np.array(diver.point))
        self.kit.has_new_dive = diver.deepest_top > context.domain.top
