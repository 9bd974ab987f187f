"""The default search on one problem: presolve, the root with its cuts and heuristics, then the tree.

A restart continues on a smaller problem once the root has fixed many integers. A neighbourhood search
runs a short search on a problem with most integers fixed, and only its solutions count.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.thresholds import LARGEST_INTEGRAL
from qpsolve.mip.branching import Reliability
from qpsolve.mip.cuts.rounds import CutRounds
from qpsolve.mip.diving import RULES, Diver
from qpsolve.mip.domain import Domain
from qpsolve.mip.exploration import Exploration
from qpsolve.mip.linear_relaxation import LinearRelaxation
from qpsolve.mip.reduction import MOST_PASSES, Reduction
from qpsolve.mip.search import Search
from qpsolve.model.guess import checked_start
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.options.settings import Settings
from qpsolve.runtime.control import SLICE
from qpsolve.runtime.stops import CUTOFF, GO_ON, INFEASIBLE, NODE_LIMIT, OPTIMAL, STALLED

MOST_CUT_ROUNDS, BRIEF_CUT_ROUNDS = 60, 4
RESTART_SHARE, MOST_RESTARTS = 0.2, 6  # of the integers that must be fixed
STUCK_NODES, STUCK_WORK = 100, 1_000_000_000  # with a flat bound, before a restart
DIVING_SHARE, NEIGHBOURHOOD_SHARE = 0.04, 0.12  # of the work
DIVING_SHARE_IN_NEED = 0.25
FLAT, FLAT_NODES = (
    1e-4,
    20,
)  # the bound is flat if so many nodes have closed no more than this share of the gap
LEAST_FIXED = 0.4  # of the integers, for a neighbourhood to be small enough
NEIGHBOURHOOD_NODES = 400
SETUP_WORK = 2_000_000  # that building a level is worth


class Level(Exploration):
    def __init__(
        self,
        problem: Problem,
        search: Search,
        hand_up: Callable[[Floats], bool],
        best: Floats | None,
        allowance: float = math.inf,
        restarts: int = 0,
    ) -> None:
        """A finite allowance of work makes it a neighbourhood search."""
        self.search, self.allowance, self.restarts, self.hand_up = search, allowance, restarts, hand_up
        self.is_main = math.isinf(allowance)
        passes = MOST_PASSES if self.is_main else 2
        if not search.settings.presolve or search.monitor:  # a monitor must see the user's own variables
            passes = 0
        self.reduction = Reduction(problem, passes, search.control.reason_to_stop)
        self.best = None if best is None or self.reduction.problem is None else self.reduction.projected(best)
        self.diving_work = self.neighbourhood_work = self.dives = self.neighbourhoods = self.successes = 0
        self.is_set_up = False
        self.follows_flat_bound = False  # whether the level before it restarted for that reason

    def work(self) -> int:
        return SETUP_WORK + self.neighbourhood_work + (self.subproblem.work() if self.is_set_up else 0)

    def accept(self, x: Floats) -> bool:
        if not self.hand_up(self.reduction.lifted(x)):
            return False
        self.best = x.copy()
        return True

    def solve(self) -> int:
        """OPTIMAL means that the search is complete, whether or not it found anything."""
        problem, search = self.reduction.problem, self.search
        if problem is None or not problem.n:
            undecided = search.incumbent.undecided
            if problem is not None and self.accept(np.zeros(0)) and self.is_main:
                search.log(improved=True)
            elif self.is_main and search.incumbent.undecided > undecided:
                return search.reason_to_stop() or STALLED
            search.was_refused = search.was_refused or bool(search.control.reason_to_stop())
            return OPTIMAL
        if self.is_main and self.reduction.stages:
            search.announce(f"Presolve leaves {problem.m} rows and {problem.n} columns.")
        self.set_up(problem, Domain(problem, True), checked_start(None, problem))
        self.is_set_up = True
        settings = search.settings
        strategy = settings.branching_strategy if settings.is_chosen(Settings.branching_strategy) else -1
        self.branching = Reliability(self.subproblem, strategy, settings.random_seed)
        self.branching.effort = 1.0 if self.is_main else 0.1
        self.diver = Diver(problem, self.subproblem, self.branching, self.offer)
        self.cuts: CutRounds | None = None
        try:
            stop = self.solve_root()
            if stop == GO_ON:
                return self.restart() if self.wants_restart() else self.explore()
        finally:
            self.report_effort()
        return OPTIMAL if stop in (INFEASIBLE, CUTOFF) else stop

    # The root

    def solve_root(self) -> int:
        """GO_ON if a tree is needed."""
        if self.is_main and self.search.nodes >= self.search.settings.node_limit:
            return NODE_LIMIT
        if (stop := self.resolve()) != GO_ON:
            return stop
        self.dive(self.subproblem.work() + 1_000_000)
        if (stop := self.resolve()) == GO_ON and isinstance(self.relaxation, LinearRelaxation):
            stop = self.add_cuts(self.relaxation)
        for _ in range(RULES if self.is_main else 1):
            if stop == GO_ON:
                self.dive(self.subproblem.work() // 4 + 2_000_000)
                stop = self.resolve()
        if stop == GO_ON and self.is_main:
            self.search_neighbourhood(None)
            stop = self.resolve()
        if stop == GO_ON and self.is_main and self.best is not None:
            self.search_neighbourhood(self.best)
            stop = self.resolve()
        return stop

    def resolve(self) -> int:
        """Solve the root as it now stands, and fix what its reduced costs allow."""
        stop = self.subproblem.solve()
        return self.note_root() if stop == OPTIMAL else stop

    def note_root(self) -> int:
        proof = self.subproblem.proof
        self.root = self.subproblem.bound, np.array(proof.base), np.array(proof.d)
        if self.is_main:
            self.search.nodes = max(self.search.nodes, 1)
            self.search.raise_bound(self.subproblem.bound)
        if not self.subproblem.find_fractions():
            self.offer_node()
        self.fix_by_root_costs()
        return CUTOFF if self.root[0] > self.subproblem.cutoff else self.reason_to_stop()

    def fix_by_root_costs(self) -> None:
        (bound, base, d), domain, integers = self.root, self.subproblem.domain, self.problem.integers
        priced = integers[(d[integers] != 0) & (np.abs(base[integers]) < LARGEST_INTEGRAL)]
        steps = np.floor(max(self.subproblem.cutoff - bound, 0.0) / np.abs(d[priced]) + 1e-6)
        limit = base[priced] + np.sign(d[priced]) * steps
        lower, upper = np.asarray(domain.lower)[priced], np.asarray(domain.upper)[priced]
        new = np.where(d[priced] > 0, limit < upper, limit > lower) & (steps < 1e6)
        for j, last in zip(priced[new].tolist(), limit[new].tolist(), strict=True):
            domain.tighten(j, -math.inf if d[j] > 0 else last, last if d[j] > 0 else math.inf)

    def add_cuts(self, lp: LinearRelaxation) -> int:
        self.cuts = CutRounds(self.problem, self.scales, self.subproblem, lp, self.second_opinion.follow_rows)
        self.cuts.takes_dense_cuts = self.follows_flat_bound
        for _ in range(MOST_CUT_ROUNDS if self.is_main else BRIEF_CUT_ROUNDS):
            if self.cuts.has_stalled or not self.subproblem.find_fractions():
                break
            stop = self.cuts.run_one()
            if (stop := self.note_root() if stop == OPTIMAL else stop) != GO_ON:
                return stop
        stop = self.cuts.drop(self.cuts.slack_cuts())
        if self.is_main:
            self.search.announce(f"{len(self.cuts.age)} cuts are kept.")
            self.search.log()
        return self.note_root() if stop == OPTIMAL else stop

    def wants_restart(self) -> bool:
        if not self.is_main or not self.reduction.stages or self.restarts >= MOST_RESTARTS:
            return False
        domain, integers = self.subproblem.domain, self.problem.integers
        fixed = np.asarray(domain.lower)[integers] == np.asarray(domain.upper)[integers]
        return bool(len(fixed) and fixed.mean() >= RESTART_SHARE)

    def is_stuck(self) -> bool:
        """A flat bound means a degenerate LP, and another of its optimal vertices gives other cuts."""
        if not self.is_main or self.cuts is None or self.best is None or self.restarts >= MOST_RESTARTS:
            return False
        is_due = STUCK_NODES * 2**self.restarts <= self.tree.nodes and self.work() > STUCK_WORK
        return is_due and bool(self.reduction.stages) and self.needs_points()

    def restricted(self, lower: Floats, upper: Floats) -> Problem:
        """The problem with its cuts, and new bounds on its integers."""
        problem, integers = self.problem, self.problem.integers
        all_lower, all_upper = problem.all_lower.copy(), problem.all_upper.copy()
        all_lower[integers], all_upper[integers] = lower[integers], upper[integers]
        if self.cuts is None:
            return problem.replaced(all_lower=all_lower, all_upper=all_upper)
        rows, limits = self.cuts.in_force()
        return problem.replaced(
            A=sparse(problem.A).above(rows),
            m=problem.m + rows.rows,
            all_lower=np.concatenate((all_lower, np.full(rows.rows, -np.inf))),
            all_upper=np.concatenate((all_upper, limits)),
        )

    def restart(self, for_flat_bound: bool = False) -> int:
        domain = self.subproblem.domain
        self.search.announce("Restart, with the integers that are now fixed.")
        smaller = self.restricted(np.asarray(domain.lower), np.asarray(domain.upper))
        level = Level(smaller, self.search, self.accept, self.best, restarts=self.restarts + 1)
        level.follows_flat_bound = for_flat_bound
        return level.solve()

    # Heuristics, from a solved subproblem

    def dive(self, budget: float) -> None:
        began, saved = self.subproblem.work(), self.relaxation.saved()
        self.diver.dive(self.dives, self.best, int(min(budget, 50 * SLICE)), self.needs_points())
        self.relaxation.load(saved)
        self.dives += 1
        self.diving_work += self.subproblem.work() - began

    def needs_points(self) -> bool:
        """Whether there is none yet, or a grown tree has not moved the bound, so that only they can help."""
        if self.best is None or not self.has_tree or self.tree.nodes < FLAT_NODES:
            return self.best is None
        return self.tree.bound() - self.root[0] <= FLAT * (self.subproblem.cutoff - self.root[0])

    def search_neighbourhood(self, centre: Floats | None) -> None:
        """Fix the integers on which the relaxation agrees with the centre (RINS), or is whole (RENS)."""
        x, integers = np.array(self.relaxation.x), self.problem.integers
        agrees = np.abs(x - (np.rint(x) if centre is None else centre)) < 1e-6
        self.neighbourhoods += 1
        if not len(integers) or not LEAST_FIXED <= agrees[integers].mean() < 1:
            self.neighbourhood_work += SETUP_WORK // 10
            return
        lower, upper = self.problem.lower, self.problem.upper
        if centre is None:
            lower, upper = np.floor(x + 1e-6), np.ceil(x - 1e-6)
        near = self.restricted(np.where(agrees, np.rint(x), lower), np.where(agrees, np.rint(x), upper))
        found, allowance = self.search.incumbent.found, 30_000_000 + self.work() // 4
        level = Level(near, self.search, self.offer, centre, allowance)
        level.solve()
        self.neighbourhood_work += level.work()
        self.successes += self.search.incumbent.found > found

    # The tree

    def explore(self) -> int:
        tree = self.plant(self.branching, self.root[0], depth_first=False)
        tree.fixes_by_cost = True
        if not self.is_main:
            tree.node_limit = NEIGHBOURHOOD_NODES
        cutoff = self.subproblem.cutoff
        while (stop := self.grow(SLICE // 4)) == GO_ON:
            if self.subproblem.cutoff < cutoff:
                cutoff = self.subproblem.cutoff
                tree.to_root()
                self.fix_by_root_costs()
                tree.keep_root()
                if tree.nodes < 2000 and tree.open_nodes and self.wants_restart():
                    return self.restart()
            if self.is_stuck():
                tree.to_root()
                return self.restart(for_flat_bound=True)
            self.try_heuristics()
        return stop

    def try_heuristics(self) -> None:
        work, luck = self.subproblem.work(), (1 + 3 * self.successes) / (1 + self.neighbourhoods / 4)
        diving_share = DIVING_SHARE_IN_NEED if self.needs_points() else DIVING_SHARE
        if self.diving_work < diving_share * work and self.tree.to_next_node():
            self.dive(work // 20 + 1_000_000)
        if self.is_main and self.neighbourhood_work < NEIGHBOURHOOD_SHARE * min(max(luck, 0.25), 2) * work:
            if self.tree.to_next_node():
                self.search_neighbourhood(self.best)

    def reason_to_stop(self) -> int:
        return self.search.reason_to_stop() or (NODE_LIMIT if self.work() > self.allowance else GO_ON)
