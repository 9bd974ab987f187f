"""Large neighbourhood search: fix most integers, and give the rest to a short search of its own.

Each neighbourhood names target values, an order in which to fix them, and how many it would leave free.
The fixings propagate, and one that fails gives way. A neighbourhood grows after it was searched to the end
in vain, and shrinks after it could not be.

Danna, Rothberg and Le Pape (2005), Exploring relaxation induced neighborhoods to improve MIP solutions.
Berthold (2014), RENS: the optimal rounding. Rothberg (2007), An evolutionary algorithm for polishing mixed
integer programming solutions. Hendel (2022), Adaptive large neighborhood search for mixed integer
programming.
"""

from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints, floats
from qpsolve.mip import parameters
from qpsolve.mip.heuristics.toolkit import Heuristic, Toolkit
from qpsolve.model.matrices import sparse
from qpsolve.runtime.stops import OPTIMAL

SAME = 1e-6  # two values of an integer that are this near agree
FEWEST_FREE = 10  # integers
SPREADING_STEPS = 3
SEEDS = 2  # integers around which a mutation frees the others
NEGLIGIBLE = 1e-9  # a reduced cost, beside the largest
SOON = 0.4  # of the allowance
NODES_PER_NODE = 20  # of the tree, for each further one of a sub-MIP
SETUP_PASSES = 60  # over the problem, that presolving a sub-MIP is worth


class Plan(NamedTuple):
    order: Ints
    target: Floats
    free: float  # how many integers to leave, before any adaptation


class Neighbourhood(Heuristic):
    def __init__(self, kit: Toolkit) -> None:
        super().__init__(kit)
        self.growth = 1.0  # a factor on the integers that are left free

    def plan(self, integers: Ints) -> Plan:
        raise NotImplementedError

    def is_ready(self) -> bool:
        """A sub-MIP has its own only if it is long, and they are much shorter, so the nesting ends."""
        context = self.context
        if not context.wants_sub_mips():
            return False
        return (
            context.work() >= parameters.WORK_BEFORE_SUB_MIPS and context.allowance >= parameters.LONG_SUB_MIP
        )

    def run(self) -> None:
        """While points are needed, a neighbourhood that is soon exhausted is tried again, larger."""
        context, best = self.context, self.context.best
        integers = self.kit.open_integers()
        if len(integers) <= FEWEST_FREE:
            return
        plan = self.plan(integers)
        most = parameters.MOST_FREE * len(integers)
        natural = min(max(plan.free, FEWEST_FREE), most)
        wanted = parameters.SUB_MIP_WORK + self.kit.lp_work + self.budget(0, parameters.SUB_MIP_SHARE)
        allowance = min(wanted, parameters.NESTED_SHARE * context.allowance)
        soon = context.work() + SOON * allowance
        while True:
            self.growth = min(self.growth, most / natural)
            is_exhausted = self.search(plan, len(integers), int(self.growth * natural), allowance)
            is_soon, is_in_vain = context.work() < soon, context.best is best
            if is_exhausted and (is_in_vain or is_soon):
                self.growth *= parameters.NEIGHBOURHOOD_GROWTH
            elif is_in_vain:
                self.growth /= parameters.NEIGHBOURHOOD_GROWTH
            may_grow = self.growth * natural < most
            if not (is_exhausted and is_soon and is_in_vain and may_grow and self.is_urgent()):
                return

    def is_urgent(self) -> bool:
        context = self.context
        in_need = context.needs_points() or self.kit.lp_work >= parameters.COSTLY_LP
        return in_need and not context.reason_to_stop()

    def search(self, plan: Plan, integers: int, free: int, allowance: float) -> bool:
        """Return whether the neighbourhood holds nothing more."""
        context = self.context
        fixer = self.kit.fixer
        domain = self.context.domain
        top = domain.top
        budget = self.patience(parameters.FIXING_PASSES)
        is_done = fixer.fix(
            as_ints(plan.order), plan.target, integers - free, parameters.FIXING_CONFLICTS, budget
        )
        lower, upper = np.array(domain.lower), np.array(domain.upper)
        domain.undo(top)
        context.other_work += self.kit.size
        if not is_done or fixer.fixed < parameters.LEAST_FIXED * integers:
            return not is_done
        context.other_work += SETUP_PASSES * self.kit.size
        nodes = parameters.SUB_MIP_NODES + (context.tree.nodes // NODES_PER_NODE if context.has_tree else 0)
        problem = context.restricted(*self.narrowed(lower, upper))
        return context.solve_sub_mip(problem, context.best, allowance, nodes) == OPTIMAL

    def narrowed(self, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
        return lower, upper

    def nearness(self, seeds: Ints) -> Floats:
        """Where a short random walk from the seeds ends, going from a variable to a row of it and back."""
        A = sparse(self.context.problem.A)
        pattern = A.with_data(np.ones(A.nnz))
        row_lengths = np.maximum(np.bincount(A.indices, minlength=A.rows), 1)
        column_lengths = np.maximum(np.diff(A.indptr), 1)
        mass = floats(A.columns)
        mass[seeds] = 1.0
        for _ in range(SPREADING_STEPS):
            mass += (pattern @ (mass / column_lengths) / row_lengths) @ pattern
        self.context.other_work += 2 * SPREADING_STEPS * self.kit.size
        return mass / column_lengths * (1 + self.kit.noise(A.columns))

    def by_agreement(self, integers: Ints, target: Floats, other: Floats) -> Plan:
        """Those that agree go first: the dearest to move, and then the farthest from any that differ."""
        difference = np.abs(target - other)[integers]
        differs = difference > SAME
        price = np.abs(self.kit.d[integers]) * (1 + self.kit.noise(len(integers)))
        price[price <= NEGLIGIBLE * price.max()] = 0.0
        order = np.lexsort((self.nearness(integers[differs])[integers], -price, difference * differs))
        return Plan(integers[order], target, differs.sum())


class Rens(Neighbourhood):
    """The roundings of the relaxation's point."""

    name = "RENS"
    weight = 0.8
    looks_at_node = True

    def plan(self, integers: Ints) -> Plan:
        return self.by_agreement(integers, np.rint(self.kit.x), self.kit.x)

    def narrowed(self, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
        reach = max(self.growth - 1, 0.0) + 1 - SAME
        x = np.clip(self.kit.x, lower, upper)
        return np.maximum(lower, np.ceil(x - reach)), np.minimum(upper, np.floor(x + reach))


class DivePrefix(Neighbourhood):
    """What is left after the first decisions of the last dive. A small search gets past its dead ends."""

    name = "dive neighbourhood"
    weight = 0.8

    def is_ready(self) -> bool:
        return self.kit.has_new_dive and super().is_ready()

    def plan(self, integers: Ints) -> Plan:
        self.kit.has_new_dive = False
        x, decided_at = np.array(self.kit.diver.deepest_x), np.asarray(self.kit.diver.decided_at)
        order, target, _ = self.by_agreement(integers, np.rint(x), x)
        turn = np.where(decided_at[order] < 0, np.inf, decided_at[order])
        return Plan(order[np.argsort(turn, kind="stable")], target, parameters.DIVE_FREE * len(integers))


class Rins(Neighbourhood):
    """Where the relaxation's point and the incumbent differ."""

    name = "RINS"
    weight = 1.2
    looks_at_node = True

    def is_ready(self) -> bool:
        return self.context.best is not None and super().is_ready()

    def plan(self, integers: Ints) -> Plan:
        assert self.context.best is not None
        return self.by_agreement(integers, np.rint(self.context.best), self.kit.x)


class ReducedCostFixing(Neighbourhood):
    """The integers that a lower cutoff would fix by their reduced costs at the root."""

    name = "reduced-cost neighbourhood"
    weight = 0.4

    def is_ready(self) -> bool:
        return super().is_ready() and bool(self.kit.root_d.any())

    def plan(self, integers: Ints) -> Plan:
        price = np.abs(self.kit.root_d[integers])
        priced = np.count_nonzero(price > NEGLIGIBLE * price.max())
        order = integers[np.argsort(-price, kind="stable")[:priced]]
        return Plan(order, self.kit.root_x, len(integers) - parameters.PRICED_SHARE * priced)


class Mutation(Rins):
    """The integers that lie near a few others in the graph of the rows."""

    name = "mutation"
    weight = 0.4
    looks_at_node = False

    def plan(self, integers: Ints) -> Plan:
        """The seeds are most likely where the incumbent is not as the root's relaxation would have it."""
        best = self.context.best
        assert best is not None
        differs = np.abs(best - self.kit.root_x)[integers] > SAME
        seeds = integers[np.argsort(self.kit.noise(len(integers)) - differs)[:SEEDS]]
        order = np.lexsort((self.kit.noise(len(integers)), self.nearness(seeds)[integers]))
        return Plan(integers[order], np.rint(best), parameters.MUTATION_SHARE * len(integers))


class Crossover(Neighbourhood):
    """Where the incumbent and an earlier one differ."""

    name = "crossover"
    weight = 0.2

    def is_ready(self) -> bool:
        return len(self.kit.earlier_points) > 1 and super().is_ready()

    def plan(self, integers: Ints) -> Plan:
        *earlier, best = self.kit.earlier_points
        other = earlier[self.context.shared.chance.below(len(earlier))]
        return self.by_agreement(integers, np.rint(best), np.rint(other))
