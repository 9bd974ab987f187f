"""The root node: its LP, the cuts and heuristics that start from it, and fixing by its reduced costs."""

import math

import numpy as np

from qpsolve.linalg.arrays import as_ints, floats
from qpsolve.linalg.thresholds import FARTHEST_FIXING, LARGEST_INTEGRAL, STEP_ROUNDING
from qpsolve.mip.context import RESTART, Context
from qpsolve.mip.cuts.rounds import CutRounds
from qpsolve.mip.heuristics.scheduler import Scheduler
from qpsolve.mip.parameters import EARLY_RESTART_SHARE, LARGE_ROOT
from qpsolve.model.matrices import sparse
from qpsolve.runtime.stops import CUTOFF, GO_ON, INFEASIBLE, NODE_LIMIT, OPTIMAL


class Root:
    def __init__(self, context: Context, heuristics: Scheduler, cuts: CutRounds | None) -> None:
        self.context = context
        self.node_lp = context.node_lp
        self.domain = context.domain
        self.heuristics = heuristics
        self.cuts = cuts

        # Moving variable j from base[j] raises the bound at the rate d[j].
        self.bound = -math.inf
        self.base = floats(context.problem.n)
        self.d = floats(context.problem.n)

    def solve(self) -> int:
        """GO_ON if a tree is needed."""
        context = self.context
        if context.is_main and not context.shared.settings.node_limit:  # a later root is no new node
            return NODE_LIMIT
        if not self.domain.make_global():
            return INFEASIBLE
        self.heuristics.before_lp()
        if stop := context.reason_to_stop():
            return stop
        self.start_large_lp()
        if (stop := self.resolve()) != GO_ON:
            return stop
        stop = self.heuristics.before_cuts(self.resolve)
        if stop == GO_ON and self.cuts is not None:
            stop = self.cuts.at_root(self.resolve)
        return self.heuristics.after_cuts(self.resolve) if stop == GO_ON else stop

    def start_large_lp(self) -> None:
        """From the basis that the fastest method finds."""
        context = self.context
        if context.lp is None or sparse(context.problem.A).nnz < LARGE_ROOT or context.reason_to_stop():
            return
        if context.problem.hessian is not None:  # its LP is another problem
            return
        clock = context.shared.control.clock
        began = clock.work
        lower, upper = np.asarray(self.domain.lower), np.asarray(self.domain.upper)
        solution = context.shared.incumbent.solve(context.restricted(lower, upper).relaxed())
        context.shared.iterations += solution.iterations
        context.shared.statistics["root LP"].add(1, clock.work - began, solution.status == "optimal")
        context.other_work += clock.work - began
        if solution.status == "optimal":
            context.lp.start_from(solution.states)

    def resolve(self) -> int:
        """Solve the root, and again while kept rows cut its point off. GO_ON if it is open."""
        enforce = self.context.enforce
        while (stop := self.solve_once()) == GO_ON and enforce is not None:
            if (verdict := enforce()) != GO_ON:
                return GO_ON if verdict == OPTIMAL else verdict
        return stop

    def solve_once(self) -> int:
        """As it now stands, and fix what its reduced costs allow."""
        context = self.context
        if (stop := self.node_lp.solve()) != OPTIMAL:
            return stop
        self.bound = self.node_lp.bound
        self.base, self.d = np.array(self.node_lp.proof.base), np.array(self.node_lp.proof.d)
        context.root_bound = self.bound
        if context.is_main:
            context.shared.nodes = max(context.shared.nodes, 1)
            context.shared.raise_bound(self.bound)
        if not self.node_lp.find_fractions():
            context.offer_node()
        if self.bound > self.node_lp.cutoff:
            return CUTOFF
        self.fix_by_reduced_costs()
        if not self.domain.make_global():
            return INFEASIBLE
        return context.reason_to_stop() or (RESTART if context.wants_restart(EARLY_RESTART_SHARE) else GO_ON)

    def fix_by_reduced_costs(self) -> None:
        """For the present cutoff, with the domain at the root."""
        room = max(self.node_lp.cutoff - self.bound, 0.0)
        integers = self.context.problem.integers
        is_near = room < FARTHEST_FIXING * np.abs(self.d[integers])
        priced = integers[is_near & (np.abs(self.base[integers]) < LARGEST_INTEGRAL)]
        d = self.d[priced]
        last = self.base[priced] + np.sign(d) * np.floor(room / np.abs(d) + STEP_ROUNDING)
        top = self.domain.top
        self.domain.settle_all(as_ints(priced), np.where(d > 0, -np.inf, last), np.where(d > 0, last, np.inf))
        self.context.shared.statistics["root reduced costs"].add(1, len(integers), self.domain.top - top)
