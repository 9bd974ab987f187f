"""What the heuristics of a solve share: compiled tools, built on first use, and the points to go by."""

from functools import cached_property

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints, floats
from qpsolve.mip import parameters
from qpsolve.mip.context import Context
from qpsolve.mip.heuristics.diving import Diver
from qpsolve.mip.heuristics.fixing import Fixer
from qpsolve.mip.heuristics.jump import FeasibilityJump
from qpsolve.mip.heuristics.locks import Locks, locks_of
from qpsolve.mip.heuristics.point import Point
from qpsolve.model.matrices import sparse
from qpsolve.runtime.stops import OPTIMAL

LEAST_IMPROVEMENT = 1e-5  # relative; a local search that sought less would find the incumbent again
SORT_WORK = 40  # for each integer


class Toolkit:
    def __init__(self, context: Context) -> None:
        problem = context.problem
        self.context = context
        self.size = sparse(problem.A).nnz + problem.n + problem.m  # what one pass over the problem is worth
        self.lp_work = 0  # that the root's first solve took
        self.has_lp = False  # whether that is done

        # The relaxation's point and reduced costs: at the root, and at the node that was last looked at
        self.root_x, self.root_d = floats(problem.n), floats(problem.n)
        self.x, self.d = self.root_x, self.root_d
        self.root_states: Ints | None = None  # of an LP, before its cuts

        self.has_new_dive = False  # whether the diver holds one that no neighbourhood has followed
        self.earlier_points: list[Floats] = []  # the incumbents, up to the present one

    @cached_property
    def locks(self) -> Locks:
        return locks_of(self.context.problem)

    @cached_property
    def jump(self) -> FeasibilityJump:
        context = self.context
        point = Point(context.problem, context.domain)
        return FeasibilityJump(point, context.shared.chance, context.shared.incumbent.step)

    @cached_property
    def fixer(self) -> Fixer:
        return Fixer(self.context.node_lp)

    @cached_property
    def diver(self) -> Diver:
        context = self.context
        return Diver(
            context.node_lp, context.problem.c, self.locks, context.pseudocosts, context.shared.chance
        )

    def note_node(self) -> None:
        self.x, self.d = self.context.node_lp.point(), np.array(self.context.node_lp.proof.d)

    def note_root(self) -> None:
        self.note_node()
        self.root_x, self.root_d = self.x, self.d

    def note_incumbent(self) -> bool:
        """Return whether it is new."""
        best, points = self.context.best, self.earlier_points
        if best is None or (points and points[-1] is best):
            return False
        self.earlier_points = [*points[1 - parameters.POINTS_KEPT :], best]
        return True

    def noise(self, count: int) -> Floats:
        """Numbers spread between 0 and 1: the fractional parts of a random quadratic."""
        chance, k = self.context.shared.chance, np.arange(1.0, count + 1)
        return (k * chance.uniform() % 1 + chance.uniform()) * k % 1

    def open_integers(self) -> Ints:
        domain, integers = self.context.domain, self.context.problem.integers
        self.context.other_work += SORT_WORK * len(integers)  # each caller sorts them
        return as_ints(integers[np.asarray(domain.lower)[integers] < np.asarray(domain.upper)[integers]])

    def within_bounds(self, x: Floats) -> Floats:
        return np.clip(x, self.context.domain.lower, self.context.domain.upper)

    def search_from(self, x: Floats, patience: int, is_bold: bool = True) -> None:
        """Round, repair and improve a point by local search, and offer the best that comes of it."""
        context, jump = self.context, self.jump
        began = jump.point.work
        jump.boldness = 1.0 if is_bold else parameters.CAUTIOUS_JUMP
        jump.point.load(x)
        jump.point.round()
        limit = context.node_lp.cutoff - context.problem.constant
        if context.problem.hessian is not None:
            limit = np.inf
        elif limit < np.inf and not context.shared.incumbent.step:
            limit -= LEAST_IMPROVEMENT * abs(limit)
        found = jump.search(
            limit, patience, min(parameters.JUMP_STAMINA * patience, parameters.LONGEST_HEURISTIC)
        )
        context.other_work += jump.point.work - began
        context.shared.control.clock.work += jump.point.work - began
        if found:
            context.offer(np.array(jump.best))

    def offer_fixed(self, x: Floats) -> None:
        """The domain has fixed all integers. The other variables are solved for, and `x` is only a guess."""
        context = self.context
        if len(context.problem.integers) == context.problem.n:
            context.offer(np.array(context.domain.lower))
        elif not self.has_lp:
            context.submit(self.within_bounds(x))
        elif context.node_lp.solve_trial(context.node_lp.iteration_limit) == OPTIMAL:
            context.offer_node()


class Heuristic:
    """It leaves the domain as it found it. The scheduler puts the basis back."""

    name = ""  # in the statistics
    weight = 1.0  # its claim on the work, beside the others, until its record tells
    starts_at_node = False  # whether it needs a solved node; otherwise the domain is at the root
    looks_at_node = False  # whether it wants the toolkit's `x` and `d` from a new node first

    def __init__(self, kit: Toolkit) -> None:
        self.kit = kit
        self.context = kit.context
        self.calls = 0
        self.charge = 0.0  # its work, as the scheduler counts it against it
        self.merit = 0.0  # its gains, with the later ones counting more

    def is_ready(self) -> bool:
        return True

    def run(self) -> None:
        raise NotImplementedError

    def patience(self, passes: float) -> int:
        """For a search without an LP."""
        in_need = self.context.needs_points()
        return self.budget(passes, parameters.SEARCH_SHARE_IN_NEED if in_need else parameters.SEARCH_SHARE)

    def budget(self, passes: float, share: float) -> int:
        """So many passes over the problem, and a share of the work so far."""
        return int(min(passes * self.kit.size + share * self.context.work(), parameters.LONGEST_HEURISTIC))
