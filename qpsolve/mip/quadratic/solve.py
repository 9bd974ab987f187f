"""The default search with a Hessian. It goes from one of the `stages` to the next by a restart.

With the outer approximation, `problem` keeps its quadratic objective, so that points are judged by that.
Only the node LP sees the linear one. Restarts and sub-MIPs leave the tangents behind, since presolve would
take their rows for all there is.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from qpsolve.linalg.arrays import Floats, ints
from qpsolve.mip import parameters
from qpsolve.mip.context import RESTART
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.knowledge import Knowledge
from qpsolve.mip.mip_solve import MipSolve
from qpsolve.mip.quadratic.epigraph import Epigraph
from qpsolve.mip.quadratic.outer import OuterRelaxation
from qpsolve.mip.quadratic.stages import Stage, Structure, perspective_gain
from qpsolve.mip.quadratic.tangents import Tangents
from qpsolve.mip.relaxation.choice import NodeSolver, dual_method, node_form
from qpsolve.mip.root import Root
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.runtime.stops import GO_ON, NODE_LIMIT, SINGULAR, STALLED, STEP_TOO_LARGE, UNBOUNDED
from qpsolve.sparse.lp import dual_tolerances

FINEST_ACCURACY = 2e-10  # relative; the incumbent takes less for a tie
ACCURACY_SHARE = 0.1  # of the Relative Gap
CHECK_WORK = 2_000_000  # that the interpreter's part of the check of a point is worth


class QuadraticSolve(MipSolve):
    stage = Stage.ONLY_QP_NODES
    structure: Structure
    epigraph: Epigraph | None = None  # if the nodes are LPs

    @property
    def outer(self) -> OuterRelaxation:
        assert isinstance(self.relaxation, OuterRelaxation)
        return self.relaxation

    def solve(self) -> int:
        """An LP may have no minimum, or fail, where the QP does not."""
        stop = super().solve()
        has_failed = stop in (UNBOUNDED, STEP_TOO_LARGE, STALLED, SINGULAR)
        if not (has_failed and self.is_main and self.is_set_up and self.epigraph is not None):
            return stop
        if self.has_tree:
            self.tree.to_root()
        self.stage = Stage.ONLY_QP_NODES
        return self.restart()

    # Building

    def build(self, problem: Problem) -> None:
        self.choose_stage(problem)
        if self.epigraph is None:
            super().build(problem)
            return
        self.reduction.widen(self.epigraph.padded)
        if self.best is not None:
            self.best = np.pad(self.best, (0, self.reduction.added))
        super().build(self.epigraph.padded)
        if self.stage == Stage.PLAIN_OUTER:
            self.cuts = None
        self.root = OuterRoot(self, self.heuristics, self.cuts)

    def choose_stage(self, problem: Problem) -> None:
        """A monitor must see the user's own variables, and a short Infinite Step Size is meant for the QP."""
        settings, stage = self.shared.settings, Stage(self.knowledge.stage)
        is_as_given = self.shared.monitor or settings.limits_the_step or settings.method == "primal"
        if problem.hessian is None or is_as_given or settings.policy.primal_only:
            return
        if stage == Stage.ONLY_QP_NODES or (stage == Stage.QP_NODES and not self.is_main):
            return
        self.structure = Structure(problem, self.reduction.new_domain())
        self.stage = stage or self.structure.first_stage()
        if self.stage in (Stage.PLAIN_OUTER, Stage.FULL_OUTER):
            self.epigraph = self.structure.epigraph()
            self.stage = Stage.ONLY_QP_NODES if self.epigraph is None else self.stage
        self.other_work += self.structure.work
        if self.is_main:
            self.shared.statistics["switches"].add(
                1, self.structure.work, int(self.structure.is_switched.sum())
            )

    def set_up(self, problem: Problem, domain: Domain, guess: Guess) -> None:
        super().set_up(problem if self.epigraph is None else self.epigraph.linear, domain, guess)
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
        outer.set_effort(*parameters.TANGENTS_IN_HEURISTICS)
        return NodeSolver(outer, form.scales)

    def root_start(self, problem: Problem) -> Guess | None:
        """For large QP nodes: the optimum that the fastest method finds, if it comes with a basis."""
        if problem.hessian is None or problem.n + problem.m < parameters.LARGE_QP_ROOT:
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
        self.stage = stage
        self.tree.to_root()
        return RESTART

    def next_stage(self) -> Stage:
        if self.stage == Stage.QP_NODES and self.has_spent(self.structure.outer_work()):
            if self.perspective_gain is None:
                return Stage.QP_NODES
            gap = self.node_lp.cutoff - self.tree.bound()
            is_promising = self.perspective_gain >= parameters.PROMISING_GAIN * gap
            if is_promising or self.has_spent(parameters.QP_PATIENCE * self.structure.outer_work()):
                return Stage.PLAIN_OUTER
        if self.epigraph is None:
            return self.stage
        if self.outer.stalls > parameters.FREE_STALLS + parameters.STALLED_SHARE * self.tree.nodes:
            return Stage.ONLY_QP_NODES
        if self.has_spent(parameters.PLAIN_WORK + parameters.PLAIN_ROOTS * self.heuristics.kit.lp_work):
            return Stage.FULL_OUTER
        return self.stage

    def has_spent(self, allowance: float) -> bool:
        """A tree that has closed much of its gap gets more."""
        bound = self.tree.bound()
        is_well_on = bound - self.root_bound >= parameters.WELL_ON * (self.node_lp.cutoff - self.root_bound)
        return self.work() > parameters.LEAST_STAGE_WORK + allowance * (
            parameters.WELL_ON_FACTOR if is_well_on else 1
        )

    @cached_property
    def perspective_gain(self) -> float | None:
        """At the root of the QP nodes. None if there is no outer approximation."""
        epigraph = self.structure.epigraph()
        return None if epigraph is None else perspective_gain(epigraph, self.heuristics.kit.root_x)

    def learned(self, start: Floats | None) -> Knowledge:
        return replace(super().learned(start), stage=self.stage)

    # What the outer approximation changes

    def offer_node(self) -> bool:
        """The LP's point may be far from the best one with its integers, so its own value need not be good."""
        checks = self.shared.incumbent.effort
        if (
            self.epigraph is None
            or checks.work + CHECK_WORK * checks.calls > parameters.CHECK_SHARE * self.work()
        ):
            return super().offer_node()
        return self.relaxation.objective <= self.node_lp.cutoff and self.submit(self.node_lp.point())

    def restricted(self, lower: Floats, upper: Floats, with_cuts: bool = True) -> Problem:
        problem = super().restricted(lower, upper, with_cuts)
        return problem if self.epigraph is None else self.epigraph.without_new_items(problem)

    def wants_restart(self, share: float = parameters.RESTART_SHARE) -> bool:
        return self.stage != Stage.PLAIN_OUTER and super().wants_restart(share)

    def solve_sub_mip(self, problem: Problem, start: Floats | None, allowance: float, nodes: int) -> int:
        if self.stage == Stage.PLAIN_OUTER and self.best is not None:
            return NODE_LIMIT
        return super().solve_sub_mip(problem, start, allowance, nodes)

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
