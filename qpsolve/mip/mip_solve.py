"""The default search on one problem: presolve, the root with its cuts and heuristics, then the tree.

A restart goes on with a smaller problem once many integers are fixed. A sub-MIP is a short search of a
problem with most integers fixed, and only its points count.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.mip import parameters
from qpsolve.mip.components import Components
from qpsolve.mip.constraints.rays import UnboundedNodes
from qpsolve.mip.context import RESTART, Context
from qpsolve.mip.cuts.rounds import CutRounds
from qpsolve.mip.diophantine import DiophantineSystem
from qpsolve.mip.heuristics.scheduler import Scheduler
from qpsolve.mip.knowledge import Knowledge
from qpsolve.mip.lazy import LazyKeptRows
from qpsolve.mip.presolve.reduction import Reduction
from qpsolve.mip.root import Root
from qpsolve.mip.shared import SharedState
from qpsolve.mip.symmetry.detection import exploit_symmetry
from qpsolve.mip.tree.pseudocosts import Pseudocosts
from qpsolve.mip.tree.reliability import Reliability
from qpsolve.model.guess import checked_start
from qpsolve.model.problem import Problem
from qpsolve.options.settings import Settings
from qpsolve.runtime.stops import CUTOFF, GO_ON, INFEASIBLE, OPTIMAL, STALLED


class MipSolve(Context):
    restart_notice = "Restart, with the integers that are now fixed."

    def __init__(
        self,
        problem: Problem,
        shared: SharedState,
        report: Callable[[Floats], bool],
        knowledge: Knowledge,
        allowance: float = math.inf,
    ) -> None:
        super().__init__(shared, report, knowledge, allowance)
        self.node_limit = shared.settings.node_limit
        self.has_flat_bound = False  # whether it asks for a restart for that reason
        self.is_symmetric = False  # whether a restart should keep it so
        passes = parameters.PRESOLVE_PASSES if self.is_main else parameters.SUB_MIP_PRESOLVE_PASSES
        if not shared.settings.presolve or shared.monitor:  # a monitor must see the user's own variables
            passes = 0
        effort = 1.0 if self.is_main else parameters.SUB_MIP_PRESOLVE_EFFORT
        self.lazy_rows: LazyKeptRows | None = None
        self.has_all_rows = shared.incumbent.lazy is None
        self.reduction = Reduction(
            problem, passes, shared.control.reason_to_stop, knowledge.implications, effort, self.has_all_rows
        )
        self.other_work += self.reduction.work()
        if self.is_main:
            shared.statistics.include(self.reduction.statistics)
        if knowledge.best is not None and self.reduction.problem is not None:
            self.best = self.reduction.projected(knowledge.best)

    def solve(self) -> int:
        """OPTIMAL means that the search is complete, whether or not it found anything."""
        problem = self.reduction.problem
        if problem is None or not problem.n:
            return self.end_in_presolve()
        if self.is_main and self.reduction.stages:
            self.shared.announce(f"Presolve leaves {problem.m} rows and {problem.n} columns.")
        self.build(problem)
        try:
            stop = self.root.solve()
            if stop == GO_ON and self.is_main and not self.shared.monitor:
                stop = self.use_structure()
            if stop == GO_ON:
                stop = RESTART if self.wants_restart() else self.explore()
        finally:
            self.report_effort()
        if stop == RESTART:
            return self.restart()
        return OPTIMAL if stop in (INFEASIBLE, CUTOFF) else stop

    def end_in_presolve(self) -> int:
        shared = self.shared
        undecided = shared.incumbent.undecided
        if self.reduction.problem is not None and self.accept(np.zeros(0)) and self.is_main:
            shared.log(improved=True)
        elif self.is_main and shared.incumbent.undecided > undecided:
            return shared.reason_to_stop() or STALLED
        shared.was_refused = shared.was_refused or bool(shared.control.reason_to_stop())
        return OPTIMAL

    def build(self, problem: Problem) -> None:
        settings = self.shared.settings
        self.set_up(problem, self.reduction.new_domain(), checked_start(None, problem))
        if self.is_main and self.shared.follows_rays:
            self.node_lp.ask_when_in_doubt(UnboundedNodes(self, search_part))
        self.pseudocosts = Pseudocosts(problem.n, self.shared.incumbent.least_cost)
        if self.knowledge.pseudocosts is not None:
            self.pseudocosts.inherit(self.knowledge.pseudocosts, self.reduction.kept_variables())
        strategy = settings.branching_strategy if settings.is_chosen(Settings.branching_strategy) else -1
        self.branching = Reliability(self.node_lp, self.pseudocosts, strategy, settings.random_seed)
        self.branching.effort = 1.0 if self.is_main else parameters.SUB_MIP_TRIAL_EFFORT
        self.heuristics = Scheduler(self)
        self.cuts = None if self.lp is None else CutRounds(self, self.lp)
        if (lazy := self.shared.incumbent.lazy) is not None:
            self.lazy_rows = LazyKeptRows(self, self.cuts, lazy)
            self.enforce = self.lazy_rows.enforce
        self.root = Root(self, self.heuristics, self.cuts)

    def use_structure(self) -> int:
        """Insoluble equations, independent parts, or else symmetry, of a root that is still open."""
        equations = DiophantineSystem(self.problem)
        is_insoluble = equations.is_insoluble()
        self.other_work += equations.work
        self.shared.statistics["integer equations"].add(equations.work > 0, equations.work, is_insoluble)
        if is_insoluble:
            return INFEASIBLE
        if self.problem.switches is not None or not self.has_all_rows:
            return GO_ON  # switches and unseen rows may join the parts, or break the symmetry
        may_split = self.may_restart() and self.lp is not None and not self.shared.settings.limits_the_step
        may_split = may_split and self.problem.hessian is None
        if may_split and Components(self, search_part).fix_small_parts():
            return RESTART if self.domain.make_global() else INFEASIBLE
        self.is_symmetric = exploit_symmetry(self) >= parameters.SYMMETRIC_SHARE
        return GO_ON if self.domain.make_global() else INFEASIBLE

    def report_effort(self) -> None:
        super().report_effort()
        if self.is_main:
            rule = self.branching
            self.shared.statistics["strong branching"].add(rule.trials, rule.trial_work, rule.settled)

    def explore(self) -> int:
        tree = self.plant(self.branching, self.root.bound, depth_first=False)
        tree.node_limit = self.node_limit
        if self.enforce is not None:
            tree.enforce(self.enforce)
        cutoff = self.node_lp.cutoff
        while (stop := self.grow(parameters.TREE_SLICE)) == GO_ON:
            tree.to_root()
            if self.node_lp.cutoff < cutoff:
                cutoff = self.node_lp.cutoff
                tree.open.prune(cutoff)
                self.root.fix_by_reduced_costs()
            tree.keep_root()
            if not tree.open.count():
                continue
            if self.wants_new_centre():
                return STALLED
            self.has_flat_bound = self.is_stuck()
            if self.has_flat_bound or (
                tree.open.closed_share < parameters.RESTART_PROGRESS and self.wants_restart()
            ):
                return RESTART
            self.heuristics.in_tree()
            if self.cuts is not None:
                self.cuts.in_tree()
        return stop

    # Other solves

    def may_restart(self) -> bool:
        return (
            self.is_main
            and bool(self.reduction.stages)
            and self.knowledge.restarts < parameters.MOST_RESTARTS
        )

    def wants_restart(self, share: float = parameters.RESTART_SHARE) -> bool:
        integers = self.problem.integers
        if not self.may_restart() or not len(integers):
            return False
        if self.has_tree and self.lazy_rows is not None and self.lazy_rows.want_restart():
            return True
        fixed = np.asarray(self.domain.lower)[integers] == np.asarray(self.domain.upper)[integers]
        return bool(fixed.mean() >= share)

    def wants_new_centre(self) -> bool:
        """Where squares cancel, bounds may never close a node. The search would be repeated anyway."""
        shared, incumbent = self.shared, self.shared.incumbent
        is_first = self.is_main and not incumbent.is_recentred and shared.monitor is None
        return is_first and self.problem.hessian is not None and incumbent.is_blurred

    def is_stuck(self) -> bool:
        """A flat bound means a degenerate LP, and another of its optimal vertices gives other cuts."""
        if not self.may_restart() or self.cuts is None or self.best is None:
            return False
        gap = self.node_lp.cutoff - self.root_bound
        if self.knowledge.had_flat_bound and self.cuts.root_gain <= parameters.FLAT_SHARE * gap:
            return False  # that was tried in vain, and each further try would throw away a larger tree
        is_due = self.tree.nodes >= parameters.STUCK_NODES * 2**self.knowledge.restarts
        return is_due and self.work() > parameters.STUCK_WORK and self.needs_points()

    def learned(self, start: Floats | None) -> Knowledge:
        known = Knowledge(start, self.pseudocosts, self.reduction.implications)
        return replace(known, lifting=self.lifting, lazy_rows=self.knowledge.lazy_rows)

    def restart(self) -> int:
        self.shared.announce("Restart, for other cuts." if self.has_flat_bound else self.restart_notice)
        if self.cuts is not None:
            self.cuts.before_restart()
        lower, upper = np.asarray(self.domain.lower), np.asarray(self.domain.upper)
        smaller = self.restricted(lower, upper, with_cuts=not self.is_symmetric)
        knowledge = replace(
            self.learned(self.best), restarts=self.knowledge.restarts + 1, had_flat_bound=self.has_flat_bound
        )
        if self.lazy_rows is not None:
            smaller, knowledge = self.lazy_rows.carried_into(smaller, knowledge)
        self.shared.statistics["restarts"].add(1, 0, 1)
        self.let_go()
        return type(self)(smaller, self.shared, self.accept, knowledge).solve()

    def let_go(self) -> None:
        """Of all but the way back through presolve."""
        for name in "root", "cuts", "heuristics", "branching", "tree", "node_lp", "relaxation", "domain":
            vars(self).pop(name, None)
        vars(self).pop("second_opinion", None)
        self.enforce = self.lazy_rows = None
        self.is_set_up = False
        self.has_tree = False

    def solve_sub_mip(self, problem: Problem, start: Floats | None, allowance: float, nodes: int) -> int:
        sub_mip = type(self)(problem, self.shared, self.offer, self.learned(start), allowance)
        sub_mip.node_limit = nodes
        stop = sub_mip.solve()
        self.other_work += sub_mip.work()
        sub_mip.let_go()
        return stop


def search_part(part: Problem, shared: SharedState, allowance: int) -> tuple[int, int]:
    """With all the care of a main solve, but without restarts, which would not know the allowance."""
    search = MipSolve(part, shared, shared.incumbent.consider, Knowledge(restarts=parameters.MOST_RESTARTS))
    search.allowance = allowance
    stop, work = search.solve(), search.work()
    search.let_go()
    return stop, work
