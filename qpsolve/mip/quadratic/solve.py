"""The default search with a Hessian. It goes from one of the `stages` to the next by a restart.

With the outer approximation, `problem` keeps its quadratic objective, so that points are judged by that.
Only the node LP sees the linear one. Restarts and sub-MIPs leave the tangents behind, since presolve would
take their rows for all there is.
"""

import math
from dataclasses import replace

import numpy as np

from qpsolve.linalg.arrays import Floats, ints
from qpsolve.mip import parameters
from qpsolve.mip.context import RESTART
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.knowledge import Knowledge
from qpsolve.mip.mip_solve import MipSolve
from qpsolve.mip.quadratic.binary_squares import with_linear_binaries
from qpsolve.mip.quadratic.epigraph import Epigraph
from qpsolve.mip.quadratic.outer import OuterRelaxation
from qpsolve.mip.quadratic.stages import Stage, Structure
from qpsolve.mip.quadratic.tangents import Tangents
from qpsolve.mip.quadratic.two_opt import TwoOpt
from qpsolve.mip.relaxation.choice import NodeSolver, dual_method, node_form
from qpsolve.mip.root import Root
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.runtime.stops import GO_ON, INACCURATE, SINGULAR, STALLED, STEP_TOO_LARGE, UNBOUNDED
from qpsolve.sparse.lp import dual_tolerances

FINEST_ACCURACY = 2e-10  # relative; the incumbent takes less for a tie
ACCURACY_SHARE = 0.1  # of the Relative Gap
CHECK_WORK = 2_000_000  # that the interpreter's part of the check of a point is worth
NOTICES = {
    Stage.PLAIN_OUTER: "Restart, with tangents in place of the Hessian.",
    Stage.FULL_OUTER: "Restart, with cuts.",
    Stage.ONLY_QP_NODES: "Restart, with the Hessian in place of its tangents.",
}


class QuadraticSolve(MipSolve):
    stage = Stage.ONLY_QP_NODES
    structure: Structure
    epigraph: Epigraph | None = None  # if the nodes are LPs
    root_work = 0  # of all that came before the tree
    earlier_opinions = 0  # second ones, by then
    open_whole_nodes = 0  # that the LP could not close, though their points were no better

    @property
    def outer(self) -> OuterRelaxation:
        assert isinstance(self.relaxation, OuterRelaxation)
        return self.relaxation

    def solve(self) -> int:
        """An LP may have no minimum, or fail, where the QP does not."""
        stop = super().solve()
        has_failed = stop in (UNBOUNDED, STEP_TOO_LARGE, STALLED, SINGULAR, INACCURATE)
        if not (has_failed and self.is_main and self.epigraph is not None):
            return stop
        if stop == STALLED and self.wants_new_centre():
            return stop
        self.move_to(Stage.ONLY_QP_NODES)
        return self.restart()

    # Building

    def build(self, problem: Problem) -> None:
        self.choose_stage(problem)
        if self.epigraph is None:
            super().build(problem)
        else:
            self.build_outer(self.epigraph.padded)
        if problem.hessian is not None and problem.hessian.diagonal()[problem.integers].any():
            self.heuristics.one_opt = TwoOpt(self.heuristics.kit)

    def build_outer(self, padded: Problem) -> None:
        self.reduction.widen(padded)
        if self.best is not None:
            self.best = np.pad(self.best, (0, self.reduction.added))
        super().build(padded)
        if self.stage == Stage.PLAIN_OUTER:
            self.cuts = None
        self.root = OuterRoot(self, self.heuristics, self.cuts)
        if self.is_main:
            self.second_opinion.is_too_dear = self.are_opinions_too_dear

    def is_as_given(self) -> bool:
        """A monitor must see the user's own relaxation, and a choice of method or step is meant for that."""
        settings = self.shared.settings
        is_primal = settings.method == "primal" or settings.policy.primal_only
        return self.shared.monitor is not None or settings.limits_the_step or is_primal

    def choose_stage(self, problem: Problem) -> None:
        stage = Stage(self.knowledge.stage)
        if problem.hessian is None or self.is_as_given():
            return
        if stage == Stage.ONLY_QP_NODES or (stage == Stage.QP_NODES and not self.is_main):
            return
        self.structure = Structure(self, problem)
        self.stage = stage or self.structure.first_stage()
        if self.stage in (Stage.PLAIN_OUTER, Stage.FULL_OUTER):
            self.epigraph = self.structure.epigraph()
            self.stage = Stage.ONLY_QP_NODES if self.epigraph is None else self.stage

    def set_up(self, problem: Problem, domain: Domain, guess: Guess) -> None:
        relaxed = problem
        if self.epigraph is not None:
            relaxed = self.epigraph.linear
        elif problem.hessian is not None and self.is_main and not self.is_as_given():
            relaxed = with_linear_binaries(problem)
            if relaxed is not problem:
                self.shared.statistics["squares of binaries"].add(1, 0, int((relaxed.c != problem.c).sum()))
        super().set_up(relaxed, domain, guess)
        self.problem = problem

    def node_solver(self, problem: Problem, guess: Guess) -> NodeSolver:
        if self.epigraph is None:
            return super().node_solver(problem, self.root_start(problem) or guess)
        shared, settings = self.shared, self.shared.settings
        form = node_form(problem, settings, shared.control)
        dual = dual_method(form, guess)
        tangents = Tangents(self.epigraph, dual)
        tangents.start_at(self.epigraph.first_points())
        outer = OuterRelaxation(form, dual, shared.control, shared.chance, tangents)
        tolerances = dual_tolerances(settings, settings.feasibility_tolerance, settings.optimality_tolerance)
        dual.restart(*tolerances, True)
        outer.accuracy = max(ACCURACY_SHARE * settings.relative_gap, FINEST_ACCURACY)
        outer.resolution = ACCURACY_SHARE * settings.absolute_gap
        outer.set_effort(*parameters.TANGENTS_IN_HEURISTICS)
        return NodeSolver(outer, form.scales)

    def root_start(self, problem: Problem) -> Guess | None:
        """For large QP nodes: the optimum that the fastest method finds, if it comes with a basis."""
        if problem.hessian is None or problem.n + problem.m < parameters.LARGE_QP_ROOT or self.is_as_given():
            return None
        clock = self.shared.control.clock
        began = clock.work
        solution = self.shared.incumbent.solve(problem.relaxed())
        self.shared.iterations += solution.iterations
        self.shared.statistics["root QP"].add(1, clock.work - began, solution.status == "optimal")
        self.other_work += clock.work - began
        if solution.status != "optimal":
            return None
        return Guess(solution.values[: problem.n], ints(problem.n), solution.states)

    # From stage to stage

    def grow(self, budget: int) -> int:
        if self.epigraph is None:
            stop = super().grow(budget)
        else:
            self.outer.set_effort(*parameters.TANGENTS_IN_THE_TREE)
            stop = super().grow(budget)
            self.outer.set_effort(*parameters.TANGENTS_IN_HEURISTICS)
        if stop != GO_ON or not self.is_main or not self.tree.open.count():
            return stop
        if (stage := self.next_stage()) == self.stage:
            return stop
        self.move_to(stage)
        return RESTART

    def move_to(self, stage: Stage) -> None:
        """A restart must follow."""
        self.stage = stage
        self.restart_notice = NOTICES[stage]
        if self.has_tree:
            self.tree.to_root()

    def next_stage(self) -> Stage:
        if self.stage == Stage.QP_NODES:
            root, gap = self.heuristics.kit.root_x, self.node_lp.cutoff - self.root_bound
            is_due = self.has_spent(0) and self.has_spent(self.structure.work_for_qp_nodes(root, gap))
            return Stage.PLAIN_OUTER if is_due else self.stage
        if self.epigraph is None:
            return self.stage
        failures = self.outer.stalls + self.open_whole_nodes + self.second_opinions() - self.earlier_opinions
        if failures > parameters.FREE_FAILURES + parameters.FAILED_SHARE * self.tree.nodes:
            return Stage.ONLY_QP_NODES
        allowance = parameters.PLAIN_WORK + parameters.PLAIN_ROOTS * self.root_work
        return Stage.FULL_OUTER if self.has_spent(allowance) else self.stage

    def has_spent(self, allowance: float) -> bool:
        """A tree that has closed much of its gap gets more."""
        closed, gap = self.tree.bound() - self.root_bound, self.node_lp.cutoff - self.root_bound
        factor = parameters.WELL_ON_FACTOR if closed >= parameters.WELL_ON * gap else 1
        return self.work() > parameters.LEAST_STAGE_WORK + factor * allowance

    def are_opinions_too_dear(self) -> bool:
        """No slice counts their work, so the root or one slice could hold any number of them."""
        return self.second_opinion.work > parameters.FREE_OPINION_WORK + self.work()

    def second_opinions(self) -> int:
        return self.shared.statistics["second opinions"].calls

    def explore(self) -> int:
        self.root_work = self.work()
        self.earlier_opinions = self.second_opinions()
        return super().explore()

    def learned(self, start: Floats | None) -> Knowledge:
        return replace(super().learned(start), stage=self.stage)

    # What the outer approximation changes

    def offer_node(self) -> bool:
        """The LP's point may be far from the best one with its integers, so its own value need not count."""
        if self.epigraph is None:
            return super().offer_node()
        checks, node_lp = self.shared.incumbent.effort, self.node_lp
        may_check = checks.work + CHECK_WORK * checks.calls <= parameters.CHECK_SHARE * self.work()
        if may_check and self.relaxation.objective <= node_lp.cutoff:
            is_better = self.submit(node_lp.point())
        else:
            is_better = super().offer_node()
        if self.has_tree and not is_better:  # a trial has no proven bound
            self.open_whole_nodes += -math.inf < node_lp.bound <= self.tree.near_cutoff
        return is_better

    def restricted(self, lower: Floats, upper: Floats, with_cuts: bool = True) -> Problem:
        problem = super().restricted(lower, upper, with_cuts)
        return problem if self.epigraph is None else self.epigraph.without_new_items(problem)

    def wants_restart(self, share: float = parameters.RESTART_SHARE) -> bool:
        return self.stage != Stage.PLAIN_OUTER and super().wants_restart(share)

    def wants_sub_mips(self) -> bool:
        return self.stage != Stage.PLAIN_OUTER or self.best is None

    def let_go(self) -> None:
        super().let_go()
        for name in "structure", "epigraph":
            vars(self).pop(name, None)

    def report_effort(self) -> None:
        super().report_effort()
        if self.epigraph is not None and self.is_main:
            outer = self.outer
            self.shared.statistics["tangents"].add(outer.rounds, outer.refining_work, outer.tangents.added)


class OuterRoot(Root):
    """Its LP gets more tangents than those of the heuristics in between."""

    context: QuadraticSolve

    def resolve(self) -> int:
        self.context.outer.set_effort(*parameters.TANGENTS_AT_THE_ROOT)
        stop = super().resolve()
        self.context.outer.set_effort(*parameters.TANGENTS_IN_HEURISTICS)
        return stop
