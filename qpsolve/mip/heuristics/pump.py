"""The feasibility pump: round the LP's point, and find the LP's nearest point to that, until the two meet.

The rounding propagates. The true objective is mixed into the distance, with a weight that fades. A rounding
that comes again is shaken. The pump has an LP of its own, so the node's keeps its costs.

Fischetti, Glover and Lodi (2005), The feasibility pump. Achterberg and Berthold (2007), Improving the
feasibility pump. Fischetti and Salvagnin (2009), Feasibility pump 2.0.
"""

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints, floats, ints
from qpsolve.mip import parameters
from qpsolve.mip.heuristics.toolkit import Heuristic
from qpsolve.model.guess import Guess
from qpsolve.options.routines import E04NKF

FADING = 0.8  # of the objective's weight, in each round
MOST_ROUNDS = 100
FLIPS = 20  # at most, when a rounding comes again
ROUNDING_CONFLICTS = 10
WHOLE = 1e-6  # a value this near an integer is one
ROUND_WORK = 100_000  # that a round is worth to the clock, with ROUND_PASSES over the problem
ROUND_PASSES = 15


class FeasibilityPump(Heuristic):
    name = "feasibility pump"
    weight = 0.3

    def is_ready(self) -> bool:
        return self.kit.root_states is not None and self.context.needs_points()

    def run(self) -> None:
        from qpsolve.sparse.lasting_lp import LastingLP

        context, kit = self.context, self.kit
        problem, clock = context.problem.relaxed(), context.shared.control.clock
        settings = context.shared.settings.only_tolerances(E04NKF)
        lp = LastingLP(problem, settings, Guess(kit.root_x, ints(problem.n), kit.root_states), True, False)
        integers = kit.open_integers()
        end = context.work() + 2 * kit.lp_work + self.budget(parameters.DIVE_PASSES, parameters.PUMP_SHARE)
        x = kit.root_x
        weight = 1.0
        seen = set[bytes]()
        best = context.best
        for _ in range(MOST_ROUNDS):
            whole = self.rounded(x, integers)
            if context.best is not best or context.work() > end or context.reason_to_stop():
                break
            if (signature := whole[integers].tobytes()) in seen:
                self.shake(whole, x, integers)
            seen.add(signature)
            weight *= FADING
            began = clock.work
            nearest = problem.replaced(c=self.costs(x, whole, integers, weight), has_linear_term=True)
            solution = lp.solve(nearest, context.shared.control.quiet(), problem.n + problem.m)
            context.other_work += clock.work - began + ROUND_WORK + ROUND_PASSES * kit.size
            context.shared.iterations += solution.iterations
            if solution.status != "optimal":
                break
            x = solution.values[: problem.n]
            if np.abs(x - np.rint(x))[integers].max(initial=0.0) <= WHOLE and context.offer(x):
                break
        if context.best is best:
            kit.search_from(x, self.patience(parameters.SHIFTING_PATIENCE))

    def rounded(self, x: Floats, integers: Ints) -> Floats:
        """The surest first. It is offered if propagation finds nothing against it."""
        kit, domain = self.kit, self.context.domain
        doubt = np.abs(x - np.rint(x))[integers] + WHOLE * kit.noise(len(integers))
        order = as_ints(integers[np.argsort(doubt)])
        top = domain.top
        budget = self.budget(parameters.FIXING_PASSES, 0.0)
        is_done = kit.fixer.fix(order, x, len(order) + 1, ROUNDING_CONFLICTS, budget)
        whole = np.clip(kit.within_bounds(np.rint(x)), domain.global_lower, domain.global_upper)
        if is_done:
            kit.offer_fixed(x)
        domain.undo(top)
        return whole

    def shake(self, whole: Floats, x: Floats, integers: Ints) -> None:
        """Move a few of the integers that are farthest from the LP's point one step towards it."""
        domain = self.context.domain
        distance = np.abs(x - whole)[integers] + self.kit.noise(len(integers)) / 2
        flipped = integers[np.argsort(-distance)[: 1 + self.context.shared.chance.below(FLIPS)]]
        lower, upper = np.asarray(domain.lower)[flipped], np.asarray(domain.upper)[flipped]
        rises = (whole[flipped] <= lower) | ((x[flipped] > whole[flipped]) & (whole[flipped] < upper))
        whole[flipped] += np.where(rises, 1.0, -1.0)

    def costs(self, x: Floats, whole: Floats, integers: Ints, weight: float) -> Floats:
        """The slope of the distance. For a target between its bounds, that at the LP's present point."""
        problem = self.context.problem
        inside = np.where(np.abs(x - whole) > WHOLE, np.sign(x - whole), 0.0)
        inside[np.isinf(np.where(inside > 0, problem.lower, problem.upper))] = 0.0  # it might never stop
        slopes = floats(problem.n)
        slopes[integers] = np.select([whole <= problem.lower, whole >= problem.upper], [1, -1], inside)[
            integers
        ]
        largest = np.abs(problem.c).max()
        if not largest:
            return slopes
        c = problem.c / largest
        return (1 - weight) * slopes + weight * np.sqrt(len(integers)) / np.linalg.norm(c) * c
