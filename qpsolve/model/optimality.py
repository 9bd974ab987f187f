"""The check that every answer passes, on the problem as the user gave it, minimizing.

With multipliers z for the variables and y for the rows, x is optimal when it is feasible, when
gradient = z + Aᵀy, and when a positive multiplier belongs to a lower bound that holds with equality and
a negative one to such an upper bound.

Each residual is relative to the terms that were summed for it, which no choice of units can change. Where
those terms are themselves rounding noise, a floor stands in for them. It comes from the problem's natural
`Units`, and never exceeds 1.
"""

from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.thresholds import EPS
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.model.units import units_of
from qpsolve.model.whole import bounds_without, fixed_values, largest_entries, row_grids

PROMISED = 1e-6  # no success is reported with larger residuals, unless the user's tolerances are looser
ROW_ROUNDING = 2e-14  # of the terms of a row that can move: the violation that working precision leaves
DUAL_NOISE = 1e-10  # a smaller dual residual is not charged for the distance that its variable could move
FLOOR_SHARE = 0.1  # of a natural size, which is that of the largest among its like
FAR = 1e6  # times a value: a multiplier on a bound so far away is a dual residual


class Residuals(NamedTuple):
    primal: float
    dual: float
    gap: float

    @property
    def worst(self) -> float:
        return max(self) if all(part >= 0 for part in self) else np.inf  # NaN is as bad as it gets

    def within(self, feasibility: float, optimality: float) -> bool:
        return self.primal <= feasibility and self.dual <= optimality and self.gap <= feasibility + optimality


def violations(problem: Problem, values: Floats) -> Floats:
    return np.maximum(np.maximum(problem.all_lower - values, values - problem.all_upper), 0.0)


def priced_bounds(problem: Problem, multipliers: Floats) -> tuple[Floats, Floats]:
    """The bound that each multiplier's sign selects, and the multipliers; both 0 where there is none."""
    bounds = np.where(multipliers > 0, problem.all_lower, problem.all_upper)
    exists = np.isfinite(bounds)
    return np.where(exists, bounds, 0.0), np.where(exists, multipliers, 0.0)


def residuals(problem: Problem, x: Floats, multipliers: Floats, is_lenient: bool = False) -> Residuals:
    """For a user whose tolerances are loose, `is_lenient` leaves them relative to the terms however large."""
    point = Point(problem, x, is_lenient)
    duals = Duals(point, multipliers)
    without_floors = Residuals(point.error(0.0), duals.error(0.0), ratio(duals.gap, duals.objective))
    if without_floors.worst <= DUAL_NOISE:
        return without_floors

    units = units_of(problem)
    sizes = units.at(point.x)
    least_term = units.objective_terms(sizes).min(initial=np.inf)
    objective_floor = FLOOR_SHARE * max(duals.objective_terms, least_term)
    dual_floors = np.minimum(objective_floor / sizes[: problem.n], 1.0)
    objective = duals.objective + min(objective_floor, 1.0)
    gap = duals.gap / objective
    if not is_lenient and (loss := duals.possible_loss(dual_floors, sizes) / objective) > PROMISED:
        gap += loss
    return Residuals(point.error(np.minimum(FLOOR_SHARE * sizes, 1.0)), duals.error(dual_floors), gap)


def primal_residual(problem: Problem, x: Floats, is_lenient: bool = False) -> float:
    point = Point(problem, x, is_lenient)
    if (error := point.error(0.0)) <= DUAL_NOISE:
        return error
    return point.error(np.minimum(FLOOR_SHARE * units_of(problem).at(point.x), 1.0))


def fixed_residual(problem: Problem) -> float:
    """That of the rows in which nothing can move, which no solve will change."""
    return Point(problem, fixed_values(problem), False).fixed_error


def ratio(error: float, size: float) -> float:
    return float(error / size if size else error and np.inf)


def worst_ratio(errors: Floats, sizes: Floats) -> float:
    return float((errors / (sizes + 1e-300)).max(initial=0.0))


class Point:
    """x put inside its bounds, with the room to the lower and to the upper bound of each variable and row.

    The terms of fixed variables, such as the integers of a solution, are taken to the right-hand side exactly.
    However large they are, they earn a row no tolerance.
    """

    def __init__(self, problem: Problem, x: Floats, is_lenient: bool) -> None:
        self.problem, self.is_lenient = problem, is_lenient
        self.given, self.x = x, np.minimum(np.maximum(x, problem.lower), problem.upper)
        self.magnitudes = abs(problem.A)
        fixed = fixed_values(problem)
        moving = self.x - fixed
        activity, (row_lower, row_upper) = problem.A @ moving, bounds_without(problem, fixed)
        self.above_lower = np.concatenate((self.x - problem.lower, activity - row_lower))
        self.below_upper = np.concatenate((problem.upper - self.x, row_upper - activity))
        self.terms = np.concatenate((np.abs(self.x), self.magnitudes @ np.abs(moving)))

        n = problem.n
        self.excess = np.maximum(
            -np.minimum(self.above_lower, self.below_upper) - ROW_ROUNDING * self.terms, 0
        )
        self.excess[:n] = np.abs(x - self.x)
        self.fixed_error = 0.0
        if self.excess[n:].any() and (is_fixed := problem.lower == problem.upper).any():
            self.judge_fixed_terms(fixed, self.magnitudes @ (1.0 - is_fixed) == 0)

    def judge_fixed_terms(self, fixed: Floats, is_settled: Floats) -> None:
        """Excuse the rounding of fractions. A row in which nothing moves is held to a share of its grid."""
        A, excess = sparse(self.magnitudes), self.excess[self.problem.n :]
        values = np.abs(fixed)[A.entry_columns()]
        terms, is_whole = A.data * values, (A.data == np.rint(A.data)) & (values == np.rint(values))
        excess[:] = np.maximum(excess - EPS * np.bincount(A.indices, terms * ~is_whole, A.rows), 0.0)
        if excess[is_settled].any():
            candidates = row_grids(A), largest_entries(A), np.bincount(A.indices, terms, A.rows)
            sizes = np.min(candidates, axis=0, initial=1.0, where=np.array(candidates) > 0)
            self.fixed_error = worst_ratio(excess[is_settled], sizes[is_settled])
            excess[is_settled] = 0.0

    def error(self, floors: Floats | float) -> float:
        sizes = self.terms + floors
        error = worst_ratio(self.excess, sizes if self.is_lenient else np.minimum(sizes, 1.0))
        return max(error, self.fixed_error)


class Duals:
    """What the multipliers leave `unexplained` of the gradient, and the `gap` to the dual objective."""

    def __init__(self, point: Point, multipliers: Floats) -> None:
        self.point, problem, x, n = point, point.problem, point.x, point.problem.n
        distance = np.abs(np.where(multipliers > 0, point.above_lower, point.below_upper))
        is_near = distance <= FAR * (1 + point.terms)
        usable = np.where(is_near, multipliers, 0.0)
        gradient, gradient_terms = problem.gradient(x), problem.gradient_terms(x)
        self.terms = gradient_terms + np.abs(usable[n:]) @ point.magnitudes
        self.unexplained = gradient - usable[:n] - usable[n:] @ problem.A
        # Far out along a ray the terms are so large that any slope looks like rounding. The gap still shows it.
        self.gap = float(np.abs(usable) @ np.where(is_near, distance, 0.0) + abs(self.unexplained @ x))
        self.gap += float(abs(gradient @ (point.given - x)))
        self.objective = abs(problem.objective(x) - problem.constant)
        self.objective_terms = float(gradient_terms @ np.abs(x))

    def error(self, floors: Floats | float) -> float:
        return worst_ratio(np.abs(self.unexplained), self.terms + floors)

    def possible_loss(self, floors: Floats, sizes: Floats) -> float:
        """How much the objective could fall if each variable followed its residual as far as it can.

        That is to its bound, or without one as far as any bound of the problem suggests.
        """
        point, n = self.point, len(floors)
        slopes = np.maximum(np.abs(self.unexplained) - DUAL_NOISE * (self.terms + floors), 0.0)
        if not slopes.any():
            return 0.0
        room = np.where(self.unexplained > 0, point.above_lower[:n], point.below_upper[:n])
        reach = np.maximum(units_of(point.problem).farthest(), sizes)[:n]
        return float(slopes @ np.where(np.isfinite(room), room, reach))


def is_too_far_to_check(problem: Problem, x: Floats) -> bool:
    """Whether rounding in Hx can swallow c, so that even the gap of a point on a ray may come out as zero."""
    rounding = EPS * (np.abs(x) @ problem.gradient_terms(x))
    floor = min(np.abs(problem.c) @ np.abs(x), 1.0)
    return bool(rounding > PROMISED * (floor + abs(problem.objective(x) - problem.constant)))
