"""A tree on one problem, tied to the shared search. Alone it is H02CEF; `Level` adds the extras."""

import math

import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints
from qpsolve.linalg.thresholds import HARMLESS
from qpsolve.mip.branching import Branching
from qpsolve.mip.domain import Domain
from qpsolve.mip.monitor import NodeState
from qpsolve.mip.relaxations import node_solver
from qpsolve.mip.safe_bound import SafeBound
from qpsolve.mip.search import Search
from qpsolve.mip.second_opinion import SecondOpinion
from qpsolve.mip.subproblem import Subproblem
from qpsolve.mip.tree import Tree
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.runtime.control import SLICE
from qpsolve.runtime.stops import DEPTH_LIMIT, GO_ON, HALTED, OPTIMAL, STALLED
from qpsolve.text.errors import InputError


class Exploration:
    is_main = True  # its nodes are counted, and its bound is the search's

    def __init__(self, search: Search) -> None:
        self.search = search

    def solve_as_documented(self, problem: Problem, guess: Guess) -> int:
        settings = self.search.settings
        self.set_up(problem, Domain(problem, False), guess)
        branching = Branching(self.subproblem, settings.branching_strategy, settings.random_seed)
        self.plant(branching, -math.inf, depth_first=True)
        try:
            while (stop := self.grow(SLICE)) == GO_ON:
                pass
        finally:
            self.report_effort()
        return stop

    def report_effort(self) -> None:
        self.search.iterations += self.relaxation.log.iteration
        self.search.control.clock.work += self.subproblem.work()

    def set_up(self, problem: Problem, domain: Domain, guess: Guess) -> None:
        settings = self.search.settings
        self.problem = problem
        self.relaxation, self.scales = node_solver(problem, settings, guess, self.search.control)
        integers = as_ints(problem.integers)
        proof = SafeBound(problem, domain, self.scales[: problem.n])
        self.subproblem = Subproblem(domain, self.relaxation, proof, integers, settings.iteration_limit)
        self.subproblem.least_cost = self.search.incumbent.least_cost
        self.second_opinion = SecondOpinion(problem, self.subproblem, self.search.incumbent.solve)
        if self.is_main:
            self.subproblem.second_opinion = self.second_opinion
            self.subproblem.limits_the_step = settings.limits_the_step
        self.second_opinion.follow_rows()
        self.subproblem.cutoff = self.search.incumbent.cutoff
        self.has_tree = False

    def plant(self, branching: Branching, bound: float, depth_first: bool) -> Tree:
        search, settings = self.search, self.search.settings
        self.tree = Tree(self.subproblem, branching, self.offer_node, self.close_leaf, depth_first)
        self.tree.near_cutoff = search.incumbent.near_cutoff
        self.tree.plant(bound)
        if self.is_main:
            self.tree.nodes = max(search.nodes - 1, 0)  # the root is solved once more, but counts once
            self.tree.node_limit, self.tree.most_depth = settings.node_limit, settings.maximum_depth
            if search.monitor is not None or (settings.policy.logs_every_node and search.control.logging):
                self.tree.watch = self.watch
        self.has_tree = True
        return self.tree

    def accept(self, x: Floats) -> bool:
        return self.search.incumbent.consider(x)

    def offer_node(self) -> bool:
        return self.offer(self.subproblem.point())

    def close_leaf(self) -> bool:
        """Whether the incumbent has now judged the node's integers, whatever the relaxation made of them."""
        undecided = self.search.incumbent.undecided
        self.submit(self.subproblem.point())
        return self.search.incumbent.undecided == undecided

    def offer(self, x: Floats) -> bool:
        """A point that is whole on this level's problem. Return whether it is the new incumbent."""
        cutoff = self.subproblem.cutoff + HARMLESS * self.subproblem.least_cost
        return self.problem.accurate_objective(x) <= cutoff and self.submit(x)

    def submit(self, x: Floats) -> bool:
        search = self.search
        if search.reason_to_stop() or not self.accept(x):
            if search.reason_to_stop():
                search.was_refused = True
                if self.has_tree:
                    self.tree.must_stop = True
            return False
        self.subproblem.cutoff = search.incumbent.cutoff
        if self.has_tree:
            self.tree.near_cutoff = search.incumbent.near_cutoff
            self.tree.must_stop = search.incumbent.found >= search.settings.solution_limit
        if self.is_main:
            self.publish(self.tree.present_bound if self.has_tree else -math.inf)
            search.log(improved=True)
        return True

    def publish(self, present_bound: float = math.inf) -> None:
        """`present_bound` is that of a node that is being visited, and so is not among the open ones."""
        if self.is_main and self.has_tree:
            search, tree = self.search, self.tree
            search.nodes = max(tree.nodes, search.nodes)
            search.open_nodes, search.depth = tree.open_nodes, tree.depth
            search.raise_bound(min(tree.bound(), present_bound))

    def reason_to_stop(self) -> int:
        return self.search.reason_to_stop()

    def grow(self, budget: int) -> int:
        """One slice of the tree. OPTIMAL means that the search is complete."""
        began, tree = self.subproblem.work(), self.tree
        stop = tree.run(budget)
        self.publish()
        if self.is_main:
            self.search.count_work(self.subproblem.work() - began)
        given_up = min(tree.too_deep, tree.unsolved)
        if stop == OPTIMAL and given_up <= self.subproblem.cutoff and tree.bound() < math.inf:
            if reason := self.reason_to_stop():  # OPTIMAL if what was given up lies within the Relative Gap
                return reason
            return DEPTH_LIMIT if given_up == tree.too_deep else STALLED
        return self.reason_to_stop() if stop in (GO_ON, HALTED) else stop

    def watch(self, stop: int) -> None:
        search, incumbent, solved = self.search, self.search.incumbent, stop == OPTIMAL
        self.publish(self.tree.present_bound if solved else math.inf)
        if search.settings.policy.logs_every_node:
            search.log_node()
        if search.monitor is None:
            return
        state = NodeState(
            solutions=incumbent.found,
            nodes=search.nodes,
            depth=search.depth,
            objective=search.sign * (self.relaxation.objective if solved else math.inf),
            x=np.array(self.relaxation.x) if solved else None,
            best_objective=search.sign * incumbent.value,
            best_x=None if incumbent.solution is None else incumbent.solution.values[: self.problem.n].copy(),
            lower=np.array(self.subproblem.domain.lower),
            upper=np.array(self.subproblem.domain.upper),
            cutoff=search.sign * incumbent.target,
        )
        try:
            search.monitor(state)
            incumbent.target = min(incumbent.target, search.sign * float(state.cutoff))
        except Exception as error:
            raise InputError(f"the monitor function raised {type(error).__name__}: {error}") from error
        self.subproblem.cutoff = incumbent.cutoff
        search.halted = search.halted or bool(state.halt)
        self.tree.must_stop = self.tree.must_stop or search.halted or bool(search.control.reason_to_stop())
