"""Decides which heuristic runs when, by what each has cost and found."""

from collections.abc import Callable

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.mip import parameters
from qpsolve.mip.context import Context
from qpsolve.mip.heuristics.diving import RULES, Diver
from qpsolve.mip.statistics import Effort
from qpsolve.runtime.stops import GO_ON


class Scheduler:
    """At the root, `resolve` solves the LP again, and says GO_ON if the search is to go on."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.diver = Diver(context.problem, context.node_lp, context.pseudocosts, context.offer)
        self.dives = Effort()
        self.neighbourhoods = Effort()

    def before_lp(self) -> None:
        pass

    def before_cuts(self, resolve: Callable[[], int]) -> int:
        self.dive(self.context.work())
        return resolve()

    def after_cuts(self, resolve: Callable[[], int]) -> int:
        context = self.context
        stop = GO_ON
        for _ in range(RULES if context.is_main else 1):
            if stop == GO_ON:
                self.dive(context.work() // 4 + 2_000_000)
                stop = resolve()
        if stop == GO_ON and context.is_main:
            self.search_neighbourhood(None)
            stop = resolve()
        if stop == GO_ON and context.is_main and context.best is not None:
            self.search_neighbourhood(context.best)
            stop = resolve()
        return stop

    def in_tree(self) -> None:
        context = self.context
        work = context.node_lp.work()
        share = parameters.DIVING_SHARE_IN_NEED if context.needs_points() else parameters.DIVING_SHARE
        if self.dives.work < share * work and context.tree.to_next_node():
            self.dive(work // 20 + 1_000_000)
        rate = (1 + 3 * self.neighbourhoods.successes) / (1 + self.neighbourhoods.calls / 4)
        share = parameters.NEIGHBOURHOOD_SHARE * min(max(rate, 0.25), 2)
        if context.is_main and self.neighbourhoods.work < share * work and context.tree.to_next_node():
            self.search_neighbourhood(context.best)

    def count(self, effort: Effort, name: str, work: int, found: int) -> None:
        context = self.context
        outcome = 1, context.work() - work, context.shared.incumbent.found > found
        effort.add(*outcome)
        if context.is_main:
            context.shared.statistics[name].add(*outcome)

    def dive(self, budget: float) -> None:
        context = self.context
        before = context.work(), context.shared.incumbent.found
        saved = context.node_lp.saved_basis()
        self.diver.dive(self.dives.calls, context.best, int(min(budget, 1e9)), context.needs_points())
        context.node_lp.load_basis(saved)
        self.count(self.dives, "diving", *before)

    def search_neighbourhood(self, centre: Floats | None) -> None:
        """Fix the integers on which the relaxation agrees with the centre (RINS), or is whole (RENS)."""
        context = self.context
        before = context.work(), context.shared.incumbent.found
        x, integers = np.array(context.relaxation.x), context.problem.integers
        agrees = np.abs(x - (np.rint(x) if centre is None else centre)) < 1e-6
        if len(integers) and parameters.LEAST_FIXED <= agrees[integers].mean() < 1:
            lower, upper = np.asarray(context.domain.global_lower), np.asarray(context.domain.global_upper)
            if centre is None:
                lower, upper = np.floor(x + 1e-6), np.ceil(x - 1e-6)
            near = context.restricted(
                np.where(agrees, np.rint(x), lower), np.where(agrees, np.rint(x), upper)
            )
            context.solve_sub_mip(
                near, centre, 30_000_000 + context.work() // 4, parameters.NEIGHBOURHOOD_NODES
            )
        else:
            context.other_work += parameters.SETUP_WORK // 10
        self.count(self.neighbourhoods, "RENS" if centre is None else "RINS", *before)
