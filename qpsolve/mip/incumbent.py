"""The best solution so far. A point becomes it only after rounding, completion, and the full check."""

import math
from collections.abc import Callable

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.clock import running_clock
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.completion import Completion, point_and_ray
from qpsolve.mip.divisors import objective_step
from qpsolve.mip.solutions import SolutionPool
from qpsolve.mip.statistics import Effort
from qpsolve.model.lazy import LazyRows
from qpsolve.model.optimality import fixed_residual
from qpsolve.model.problem import Problem
from qpsolve.model.rescaling import centred
from qpsolve.model.solution import Solution
from qpsolve.model.units import objective_sizes, units_of
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import accepted_residuals, holds

TIE = 1e-9  # relative; a point must be better by this much
LEAST_SIZE = 1e-3  # of the least cost: an objective nearer to zero has the tie of this size
STEP_MARGIN = 1e-4  # of the objective's step, by which a bound may exceed the next value and keep its node
BLUR = 1e-7  # relative; rounding beyond this is worth another search, around the incumbent
GAP_SHARE = 0.99  # of a gap, which a bound must be within, so that rounding cannot leave it just outside
ROUNDING = 2e-14  # of the objective's terms: no smaller difference means anything


class Incumbent:
    """`target` is the objective to beat: the incumbent's, or a lower cutoff of the user's."""

    lazy: LazyRows | None = None  # a subclass has them

    def __init__(
        self, problem: Problem, settings: Settings, solve: Callable[[Problem], Solution], cutoff: float
    ) -> None:
        self.problem = problem
        self.settings = settings
        self.solve = solve
        self.completion = Completion(settings, solve)
        self.solution: Solution | None = None
        self.value = math.inf
        self.target = cutoff
        self.found = 0
        self.step = objective_step(problem) if problem.factor is None else 0.0
        self.effort = Effort()
        self.tried: set[int] = set()
        self.undecided = 0  # how many points were neither solved nor shown infeasible
        self.least_cost = least_cost(problem)
        self.expects_ray = False  # whether the next point is one from which the objective has no floor
        self.unbounded: Solution | None = None  # such a point, with its ray
        self.searched = problem
        self.centre: Floats = np.zeros(problem.n)  # the variables of `searched` are x - centre
        self.is_recentred = False
        self.terms = 0.0  # of the searched objective at the incumbent
        self.pool = SolutionPool(problem, settings) if settings.keep_solutions else None

    @property
    def tie(self) -> float:
        """A point must be better than the target by this much."""
        size = min(abs(self.target), abs(self.target - self.problem.constant))
        tie = max(TIE * size, ROUNDING * self.terms, LEAST_SIZE * TIE * self.least_cost)
        return min(tie, self.step / 4) if self.has_step else tie

    @property
    def is_blurred(self) -> bool:
        """Whether rounding in the objective's terms could have hidden a point that is better enough."""
        gap = BLUR if self.settings.policy.plain_search else min(max(self.settings.relative_gap, TIE), BLUR)
        return not self.has_step and ROUNDING * self.terms > gap * max(abs(self.value), self.least_cost)

    @property
    def highest_bound(self) -> float:
        """That a search can prove: where rounding has widened the tie, a better point may lie within it."""
        blur, size = ROUNDING * self.terms, abs(self.value)
        is_widened = not self.has_step and TIE * size < blur <= GAP_SHARE * self.settings.relative_gap * size
        return self.value - blur if is_widened else math.inf

    @property
    def has_step(self) -> bool:
        """Whether any better objective is better by `step`, and rounding cannot hide that."""
        return self.target == self.value and self.step > 4 * EPS * self.terms

    @property
    def near_cutoff(self) -> float:
        """A node with a higher bound holds nothing that the gaps would ask for."""
        if math.isinf(self.value):
            return self.cutoff
        gap = max(self.settings.relative_gap * abs(self.value), self.settings.absolute_gap)
        return min(self.cutoff, self.value - GAP_SHARE * gap)

    @property
    def cutoff(self) -> float:
        """A node with a higher bound holds nothing better."""
        if math.isinf(self.target):
            return self.target
        if not self.has_step:
            return self.target - self.tie
        next_value = self.target - self.step * (1 - STEP_MARGIN) + 2 * self.tie
        return min(next_value, self.target - min(TIE, self.settings.relative_gap) * abs(self.target))

    def consider(self, x: Floats) -> bool:
        problem, integers = self.problem, self.problem.integers
        whole = np.clip(np.rint(x[integers]), problem.lower[integers], problem.upper[integers])
        if self.expects_ray:
            self.unbounded = point_and_ray(problem, whole, self.settings, self.solve)
            return False
        if (signature := hash(whole.tobytes())) in self.tried:
            return False
        fixed = problem.with_integers_at(whole)
        if (fixed.lower > fixed.upper).any() or fixed_residual(fixed) > accepted_residuals(self.settings)[0]:
            self.tried.add(signature)
            return False
        began = running_clock().work
        solution = self.completion.of(fixed)
        self.effort.add(1, running_clock().work - began, 0)
        if solution.status == "unbounded" or not holds(solution, fixed, self.settings):
            self.undecided += 1
            return False
        self.tried.add(signature)
        if solution.status == "infeasible":
            return False
        value = problem.accurate_objective(solution.values[: problem.n])
        if not value < self.target - (0.0 if math.isinf(self.target) else 0.1 * self.tie):
            self.note(solution.values[: problem.n])
            return False
        if (admitted := self.admitted(solution, fixed)) is None:
            return False
        if self.pool is not None:
            self.pool.add(np.clip(solution.values[: problem.n], fixed.lower, fixed.upper))
        self.solution = admitted
        self.value = value
        self.target = value
        self.measure_terms()
        self.found += 1
        self.effort.successes += 1
        return True

    def admitted(self, solution: Solution, fixed: Problem) -> Solution | None:
        """The last word on a better solution of the problem with these integers."""
        return solution

    @property
    def notes_points(self) -> bool:
        """Those that are no better. A lazy function is not asked about them, so they may not be feasible."""
        return self.pool is not None and self.lazy is None

    def note(self, x: Floats) -> None:
        if self.pool is not None and self.notes_points:
            self.pool.check_and_add(x)

    def kept_points(self) -> tuple[Floats, ...]:
        """For Keep Solutions, with the incumbent first."""
        if self.pool is None:
            return ()
        best = None if self.solution is None else self.solution.values[: self.problem.n]
        others = [x for x in self.pool.others_than(best) if self.lazy is None or self.lazy.hold_at(x)]
        return tuple(others if best is None else [best, *others])[: self.pool.size]

    def recentre(self) -> Problem:
        """The problem for the step from this solution, on which the search goes on."""
        assert self.solution is not None
        self.centre = self.solution.values[: self.problem.n].copy()
        if self.problem.switches is not None:
            self.centre[self.problem.switches.binary] = 0.0  # so that they stay binary
        self.searched = centred(self.problem, self.centre)
        self.is_recentred = True
        self.tried.clear()  # what was no better may be so now
        self.measure_terms()
        return self.searched

    def measure_terms(self) -> None:
        assert self.solution is not None
        x = self.solution.values[: self.problem.n] - self.centre
        self.terms = abs(self.searched.constant) + float(self.searched.gradient_terms(x) @ np.abs(x))


def least_cost(problem: Problem) -> float:
    """The least that a variable of natural size adds to the objective, but no more than 1."""
    slopes, curvatures = objective_sizes(problem)
    terms = (slopes + curvatures)[problem.integers]
    least = float(terms[terms > 0].min(initial=1.0))
    if len(terms) < problem.n:
        units = units_of(problem)
        least = min(least, units.least_cost(units.typical()))
    return least
