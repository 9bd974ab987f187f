"""A tree on one problem, tied to the shared state. Alone it is H02CEF; `MipSolve` adds the extras."""

import math
from typing import Any

import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints
from qpsolve.linalg.thresholds import HARMLESS
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.monitor import NodeState
from qpsolve.mip.relaxation.choice import NodeSolver, node_solver
from qpsolve.mip.relaxation.node_lp import NodeLP
from qpsolve.mip.relaxation.safe_bound import SafeBound
from qpsolve.mip.relaxation.second_opinion import SecondOpinion
from qpsolve.mip.relaxation.switching import Switching
from qpsolve.mip.shared import SharedState
from qpsolve.mip.tree.branching import Branching
from qpsolve.mip.tree.tree import Tree
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.runtime.control import SLICE
from qpsolve.runtime.stops import DEPTH_LIMIT, GO_ON, HALTED, OPTIMAL, STALLED
from qpsolve.text.errors import InputError


class BranchAndBound:
    def __init__(self, shared: SharedState, is_main: bool = True) -> None:
        self.shared = shared
        self.is_main = is_main  # its nodes are counted, and its bound is the search's
        self.is_set_up = False
        self.has_tree = False

    def solve_as_documented(self, problem: Problem, guess: Guess) -> int:
        settings = self.shared.settings
        self.set_up(problem, Domain(problem, False), guess)
        branching = Branching(self.node_lp, settings.branching_strategy, settings.random_seed)
        self.plant(branching, -math.inf, depth_first=True)
        try:
            while (stop := self.grow(SLICE)) == GO_ON:
                pass
        finally:
            self.report_effort()
        return stop

    def report_effort(self) -> None:
        self.shared.iterations += self.relaxation.log.iteration
        self.shared.control.clock.work += self.node_lp.work()
        if self.is_main and self.domain.propagating:
            parts: dict[str, Any] = {
                "row propagation": self.domain.rows,
                "clique propagation": self.domain.cliques,
                "conflict propagation": self.domain.conflicts,
                "orbital fixing": self.domain.symmetry,
                "conflict analysis": self.node_lp.analysis,
                "dual proofs": self.node_lp.dual_proofs,
            }
            for name, part in parts.items():
                self.shared.statistics[name].add(part.calls, part.work, part.successes)

    def set_up(self, problem: Problem, domain: Domain, guess: Guess) -> None:
        settings = self.shared.settings
        self.problem = problem
        self.domain = domain
        self.relaxation, self.scales = self.node_solver(problem, guess)
        integers = as_ints(problem.integers)
        proof = SafeBound(problem, domain, self.scales[: problem.n])
        self.node_lp = NodeLP(domain, self.relaxation, proof, integers, settings.iteration_limit)
        self.node_lp.least_cost = self.shared.incumbent.least_cost
        self.node_lp.offer = self.offer_node
        if problem.switches is not None:
            self.node_lp.switching = Switching(problem, domain, self.relaxation)
        if self.is_main:
            effort = self.shared.statistics["second opinions"]
            self.second_opinion = SecondOpinion(problem, self.node_lp, self.shared.incumbent.solve, effort)
            self.node_lp.ask_when_in_doubt(self.second_opinion)
            self.node_lp.limits_the_step = settings.limits_the_step
        self.node_lp.set_cutoff(self.shared.incumbent.cutoff)
        self.is_set_up = True

    def node_solver(self, problem: Problem, guess: Guess) -> NodeSolver:
        return node_solver(problem, self.shared.settings, guess, self.shared.control, self.shared.chance)

    def plant(self, branching: Branching, bound: float, depth_first: bool) -> Tree:
        shared, settings = self.shared, self.shared.settings
        self.tree = Tree(self.node_lp, branching, self.close_leaf, depth_first)
        self.tree.near_cutoff = shared.incumbent.near_cutoff
        self.tree.plant(bound)
        if self.is_main:
            self.tree.nodes = max(shared.nodes - 1, 0)  # the root is solved once more, but counts once
            self.tree.node_limit, self.tree.most_depth = settings.node_limit, settings.maximum_depth
            if shared.monitor is not None or (settings.policy.logs_every_node and shared.control.logging):
                self.tree.watch(self.watch)
        self.has_tree = True
        return self.tree

    def accept(self, x: Floats) -> bool:
        return self.shared.incumbent.consider(x)

    def offer_node(self) -> bool:
        return self.offer(self.node_lp.point())

    def close_leaf(self) -> bool:
        """Whether the incumbent has now judged the node's integers, whatever the relaxation made of them."""
        undecided = self.shared.incumbent.undecided
        self.submit(self.node_lp.point())
        return self.shared.incumbent.undecided == undecided

    def offer(self, x: Floats) -> bool:
        """A point that is whole on this level's problem. Return whether it is the new incumbent."""
        cutoff = self.node_lp.cutoff + HARMLESS * self.node_lp.least_cost
        if self.problem.accurate_objective(x) <= cutoff:
            return self.submit(x)
        if self.shared.incumbent.notes_points:
            self.note(x)
        return False

    def note(self, x: Floats) -> None:
        """A point that is no better than the incumbent."""
        self.shared.incumbent.note(x)

    def submit(self, x: Floats) -> bool:
        shared = self.shared
        if shared.reason_to_stop() or not self.accept(x):
            if shared.reason_to_stop():
                shared.was_refused = True
                if self.has_tree:
                    self.tree.must_stop = True
            return False
        self.node_lp.set_cutoff(shared.incumbent.cutoff)
        if self.has_tree:
            self.tree.near_cutoff = shared.incumbent.near_cutoff
            self.tree.must_stop = shared.incumbent.found >= shared.settings.solution_limit
        if self.is_main:
            self.publish(self.tree.present_bound if self.has_tree else -math.inf)
            shared.log(improved=True)
        return True

    def publish(self, present_bound: float = math.inf) -> None:
        """`present_bound` is that of a node that is being visited, and so is not among the open ones."""
        if self.is_main and self.has_tree:
            shared, tree = self.shared, self.tree
            shared.nodes = max(tree.nodes, shared.nodes)
            shared.open_nodes, shared.depth = tree.open.count(), tree.depth
            shared.raise_bound(min(tree.bound(), present_bound))

    def reason_to_stop(self) -> int:
        return self.shared.reason_to_stop()

    def grow(self, budget: int) -> int:
        """One slice of the tree. OPTIMAL means that the search is complete."""
        began, tree = self.node_lp.work(), self.tree
        nodes = tree.nodes
        stop = tree.run(budget)
        self.publish()
        if self.is_main:
            self.shared.statistics["tree"].add(tree.nodes - nodes, self.node_lp.work() - began, 0)
            self.shared.count_work(self.node_lp.work() - began)
        given_up = min(tree.too_deep, tree.unsolved)
        if stop == OPTIMAL and given_up <= self.node_lp.cutoff and tree.bound() < math.inf:
            if reason := self.reason_to_stop():  # OPTIMAL if what was given up lies within the Relative Gap
                return reason
            return DEPTH_LIMIT if given_up == tree.too_deep else STALLED
        return self.reason_to_stop() if stop in (GO_ON, HALTED) else stop

    def watch(self, stop: int) -> None:
        shared = self.shared
        incumbent = self.shared.incumbent
        solved = stop == OPTIMAL
        self.publish(self.tree.present_bound if solved else math.inf)
        if shared.settings.policy.logs_every_node:
            shared.log_node()
        if shared.monitor is None:
            return
        state = NodeState(
            solutions=incumbent.found,
            nodes=shared.nodes,
            depth=shared.depth,
            objective=shared.sign * (self.relaxation.objective if solved else math.inf),
            x=np.array(self.relaxation.x) if solved else None,
            best_objective=shared.sign * incumbent.value,
            best_x=None if incumbent.solution is None else incumbent.solution.values[: self.problem.n].copy(),
            lower=np.array(self.node_lp.domain.lower),
            upper=np.array(self.node_lp.domain.upper),
            cutoff=shared.sign * incumbent.target,
        )
        try:
            shared.monitor(state)
            incumbent.target = min(incumbent.target, shared.sign * float(state.cutoff))
        except Exception as error:
            raise InputError(f"the monitor function raised {type(error).__name__}: {error}") from error
        self.node_lp.set_cutoff(incumbent.cutoff)
        shared.halted = shared.halted or bool(state.halt)
        self.tree.must_stop = self.tree.must_stop or shared.halted or bool(shared.control.reason_to_stop())
