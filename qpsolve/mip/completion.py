"""From values of the integers to a whole solution, by the cheapest means that passes the final check.

With no other variables there is nothing to solve. An LP in the others goes on from the basis of the last one.
Whatever those two leave in doubt is solved afresh.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from qpsolve.linalg.arrays import Floats, floats, ints
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC, FIXED
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import holds, is_good_enough
from qpsolve.runtime.control import Control

if TYPE_CHECKING:
    from qpsolve.sparse.lasting_lp import LastingLP

COLD_SOLVES = 2  # before an LP is kept; most searches that need more need many
WARM_ITERATIONS = 200  # that a warm solve may take beyond those of the last cold one
MOST_MISSES = 3  # by which the warm solves that failed may outnumber the others


class Completion:
    def __init__(self, settings: Settings, solve: Callable[[Problem], Solution]) -> None:
        self.settings = settings.beside_the_search()
        self.solve = solve
        self.may_start_warm = (
            settings.routine.backend == "sparse"
            and not settings.policy.plain_search
            and not settings.limits_the_step
        )
        self.cold_solves = 0
        self.last_cold: Solution | None = None
        self.lp: LastingLP | None = None
        self.misses = 0

    def of(self, fixed: Problem) -> Solution:
        """Of a problem whose integers are fixed. From call to call, only their values may differ."""
        solution = self.without_solve(fixed) or self.from_last_basis(fixed)
        if solution is not None:
            return solution
        solution = self.solve(fixed)
        if solution.status == "optimal":
            self.cold_solves += 1
            self.last_cold, self.lp = solution, None
        return solution

    def without_solve(self, fixed: Problem) -> Solution | None:
        """The dense backend reports a factor of the Hessian, which only its solve gives."""
        is_linear = fixed.kind in ("LP", "FP")
        if (fixed.lower != fixed.upper).any() or not (is_linear or self.settings.routine.backend == "sparse"):
            return None
        x = fixed.lower.copy()
        multipliers = np.concatenate((fixed.gradient(x), floats(fixed.m)))
        states = np.repeat(np.array((FIXED, BASIC), np.int32), (fixed.n, fixed.m))
        solution = Solution("optimal", fixed.with_rows(x), multipliers, states)
        return solution if is_good_enough(solution, fixed, self.settings) else None

    def from_last_basis(self, fixed: Problem) -> Solution | None:
        last = self.last_cold
        if last is None or not self.may_start_warm or fixed.kind != "LP":
            return None
        if self.cold_solves < COLD_SOLVES or self.misses >= MOST_MISSES:
            return None
        if self.lp is None:
            from qpsolve.sparse.lasting_lp import LastingLP

            guess = Guess(last.values[: fixed.n], ints(fixed.n), last.states)
            self.lp = LastingLP(fixed, self.settings, guess, True, False)
        solution = self.lp.solve(fixed, Control(), last.iterations + WARM_ITERATIONS)
        is_sound = solution.status == "optimal" and is_good_enough(solution, fixed, self.settings)
        self.misses += -1 if is_sound else 1
        return solution if is_sound else None


def point_and_ray(
    problem: Problem, whole: Floats, settings: Settings, solve: Callable[[Problem], Solution]
) -> Solution | None:
    """A point with these integers, and a ray that leaves its switches as they are, if both hold up."""
    fixed = problem.with_integers_at(whole).without_objective()
    if (fixed.lower > fixed.upper).any():
        return None
    point = solve(fixed)
    if not is_good_enough(point, fixed, settings, exact=False):
        return None
    binaries = ints(0) if problem.switches is None else np.unique(problem.switches.binary)
    piece = problem.replaced(integers=binaries).with_integers_at(fixed.lower[binaries])
    falling = solve(piece)
    if falling.status != "unbounded" or not holds(falling, piece, settings):
        return None
    return replace(point, status="unbounded", detail=falling.detail, ray=falling.ray, final_residuals=None)
