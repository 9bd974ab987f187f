"""Decides which heuristic runs when, by what each has cost and found.

Together they get a share of the work of the rest of the search. That share is large while there is no point
or the bound is flat, and otherwise follows their recent gains. Within it, each gets work in proportion to its
weight and its own recent gains.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from qpsolve.mip import parameters
from qpsolve.mip.context import Context
from qpsolve.mip.heuristics import neighbourhoods, rules, searches
from qpsolve.mip.heuristics.pump import FeasibilityPump
from qpsolve.mip.heuristics.toolkit import Heuristic, Toolkit
from qpsolve.runtime.stops import GO_ON, OPTIMAL

CALL_WORK = 50_000  # that a call is worth to the clock, whatever it does
LEAST_CHARGE = 0.005  # of the work so far, so that one with nothing to do is not called again and again
LEAST_GAIN = 0.25  # of a better point, beside 1 for closing the whole gap
FADING = 0.7  # of a heuristic's merit, with each of its calls
COMMON_FADING = 0.85  # of the merit of all, with any call
BENEFIT_OF_DOUBT = 0.25  # the merit of one that has found nothing


class Scheduler:
    """At the root, `resolve` solves the LP again, and says GO_ON if the search is to go on."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.kit = kit = Toolkit(context)
        self.work = 0  # of all heuristics
        self.merit = 0.0  # their gains, with the later ones counting more
        self.failures = 0  # in a row
        self.work_before_lp = 0
        self.root_basis: Any = None

        self.jump = searches.Jump(kit)
        self.one_opt = searches.OneOpt(kit)
        self.local_search = searches.LocalSearch(kit)
        self.shifting = searches.Shifting(kit)
        self.fixing = searches.FixAndPropagate(kit)
        self.pump = FeasibilityPump(kit)
        self.dives = [searches.Dive(kit, rule) for rule in rules.ALL]
        self.rens = neighbourhoods.Rens(kit)
        self.rins = neighbourhoods.Rins(kit)
        self.priced = neighbourhoods.ReducedCostFixing(kit)
        self.prefix = neighbourhoods.DivePrefix(kit)
        self.mutation = neighbourhoods.Mutation(kit)
        self.crossover = neighbourhoods.Crossover(kit)
        self.all: list[Heuristic] = [*self.dives, self.shifting, self.rens, self.rins, self.prefix]
        if context.allowance >= parameters.LONG_SUB_MIP:
            self.all += [self.jump, self.local_search, self.fixing, self.pump, self.priced]
            self.all += [self.mutation, self.crossover]

    # The entry points

    def before_lp(self) -> None:
        """Only where the LP may take a while."""
        context = self.context
        if context.is_main and context.best is None and self.kit.size >= parameters.SIZE_FOR_EARLY_POINT:
            self.call(self.jump)
            if context.best is None and not context.reason_to_stop():
                self.call(self.fixing)
                if self.local_search.is_ready():
                    self.call(self.local_search)
        self.work_before_lp = context.work()

    def before_cuts(self, resolve: Callable[[], int]) -> int:
        """A point now lets reduced costs fix integers during the rounds of cuts."""
        context, kit = self.context, self.kit
        self.note_first_lp()
        if context.knowledge.best is not None:
            return GO_ON
        if kit.lp_work < parameters.COSTLY_LP:
            stop = self.at_root([self.shifting, self.dives[0]], resolve, math.inf)
            return self.until_a_point([self.fixing, self.jump], resolve) if stop == GO_ON else stop
        first = [self.shifting, self.fixing, self.jump, self.local_search, self.rens]
        stop = self.at_root(first, resolve, parameters.SHARE_IN_NEED)
        return self.improve_at_root(resolve) if stop == GO_ON else stop

    def after_cuts(self, resolve: Callable[[], int]) -> int:
        context = self.context
        self.kit.note_root()
        self.root_basis = context.node_lp.saved_basis()
        stop = self.at_root([self.shifting, self.dives[1]], resolve, math.inf)
        if stop == GO_ON:
            others = [self.fixing, self.prefix, self.jump, self.pump, self.rens, self.dives[2]]
            stop = self.until_a_point(others, resolve)
        if stop != GO_ON:
            return stop
        sub_mips: list[Heuristic] = [self.rens, self.rins, self.priced]
        if context.knowledge.restarts and context.best is not None:  # the others had their turn before it
            sub_mips = [self.rins]
        return self.at_root(sub_mips, resolve, parameters.ROOT_SHARE)

    def in_tree(self) -> None:
        context = self.context
        self.polish()
        while self.may_spend(self.share()) and context.tree.open.count() and not context.reason_to_stop():
            ready = (heuristic for heuristic in self.all if heuristic.is_ready())
            self.call(max(ready, key=self.priority))
            self.polish()

    # Sharing out the work

    def share(self) -> float:
        """Of the work of the rest of the search."""
        context = self.context
        if context.best is None:
            return parameters.SHARE_IN_NEED
        share = parameters.LEAST_SHARE + parameters.SHARE_PER_MERIT * self.merit
        share += parameters.EARLY_SHARE / (1 + self.failures / parameters.FAILURES_TO_HALVE)
        if context.needs_points():
            share += parameters.SHARE_IF_FLAT / (1 + self.failures / parameters.FAILURES_TO_HALVE)
        return share

    def may_spend(self, share: float) -> bool:
        return self.work < share * (self.context.work() - self.work)

    def priority(self, heuristic: Heuristic) -> float:
        return heuristic.weight * (BENEFIT_OF_DOUBT + heuristic.merit) / (heuristic.charge + CALL_WORK)

    def gain(self, before: float) -> float:
        """Of the incumbent since it had this value, between 0 and 1."""
        value = self.context.shared.incumbent.value
        if not value < before:
            return 0.0
        gap = before - min(self.context.root_bound, value)
        closed = (before - value) / gap if gap < math.inf else 0.5
        return LEAST_GAIN + (1 - LEAST_GAIN) * closed

    # Running one

    def at_root(self, heuristics: list[Heuristic], resolve: Callable[[], int], share: float) -> int:
        context = self.context
        for heuristic in heuristics:
            if heuristic.is_ready() and self.may_spend(share):
                before = context.node_lp.work(), context.node_lp.cutoff
                self.call(heuristic)
                self.polish()
                if before != (context.node_lp.work(), context.node_lp.cutoff):
                    if (stop := resolve()) != GO_ON:
                        return stop
                    self.kit.note_root()
        return GO_ON

    def improve_at_root(self, resolve: Callable[[], int]) -> int:
        """Where each round of cuts and each node will be slow, small searches go on while they pay."""
        stop, self.failures = GO_ON, 0
        while stop == GO_ON and self.failures < parameters.ROOT_FAILURES:
            ready = [h for h in (self.rins, self.mutation, self.crossover, self.local_search) if h.is_ready()]
            if not ready or not self.may_spend(parameters.SHARE_IN_NEED) or self.context.reason_to_stop():
                break
            stop = self.at_root([max(ready, key=self.priority)], resolve, math.inf)
        return stop

    def until_a_point(self, heuristics: list[Heuristic], resolve: Callable[[], int]) -> int:
        stop = GO_ON
        for heuristic in heuristics:
            if stop == GO_ON and self.context.best is None and self.context.is_main:
                stop = self.at_root([heuristic], resolve, parameters.SHARE_IN_NEED)
        return stop

    def note_first_lp(self) -> None:
        context, kit = self.context, self.kit
        kit.lp_work = context.work() - self.work_before_lp
        kit.has_lp = True
        kit.note_root()
        if context.lp is not None:
            kit.root_states = np.array(context.lp.basis.state[: context.problem.n + context.problem.m])
        for heuristic in *self.dives, self.pump, self.priced:
            heuristic.charge = kit.lp_work  # so that the cheaper ones have their first turns sooner

    def polish(self) -> None:
        """One-opt, on each new incumbent."""
        if self.kit.note_incumbent() and self.context.is_main and self.one_opt.is_ready():
            self.call(self.one_opt)
            self.kit.note_incumbent()

    def call(self, heuristic: Heuristic) -> None:
        context, incumbent = self.context, self.context.shared.incumbent
        began = context.work()
        checks = incumbent.effort.work
        value = incumbent.value
        if self.visit_node(heuristic):
            self.run_and_restore(heuristic)
        context.other_work += CALL_WORK + incumbent.effort.work - checks
        work, gain = context.work() - began, self.gain(value)
        heuristic.calls += 1
        heuristic.charge += max(work, LEAST_CHARGE * context.work())
        heuristic.merit = FADING * heuristic.merit + gain
        self.work += work
        if heuristic is not self.one_opt:
            self.merit = COMMON_FADING * self.merit + gain
            self.failures = 0 if gain else self.failures + 1
        if context.is_main:
            context.shared.statistics[heuristic.name].add(1, work, gain > 0)

    def visit_node(self, heuristic: Heuristic) -> bool:
        """Put the domain where the heuristic starts. False if that was to be a node with no solution."""
        context, kit = self.context, self.kit
        if not context.has_tree:
            return True
        if self.uses_node(heuristic):
            is_solved = context.tree.to_next_node()
            if heuristic.starts_at_node:
                return is_solved
            if is_solved:
                kit.note_node()
        else:
            kit.x, kit.d = kit.root_x, kit.root_d
        context.tree.to_root()
        return True

    def uses_node(self, heuristic: Heuristic) -> bool:
        """Every other dive starts from the root, since the next node may lie in a barren part of the tree."""
        return heuristic.looks_at_node or (heuristic.starts_at_node and heuristic.calls % 2 == 1)

    def run_and_restore(self, heuristic: Heuristic) -> None:
        context, node_lp = self.context, self.context.node_lp
        saved, top = node_lp.saved_basis() if self.kit.has_lp else None, context.domain.top
        lp_work = node_lp.work() - context.domain.work
        is_solved = True
        if context.has_tree and heuristic.starts_at_node and not self.uses_node(heuristic):
            node_lp.load_basis(self.root_basis)
            is_solved = node_lp.solve_unproven(node_lp.iteration_limit) == OPTIMAL
        if is_solved:
            heuristic.run()
        context.domain.undo(top)
        if saved is not None and node_lp.work() - context.domain.work > lp_work:
            node_lp.load_basis(saved)
