"""The check that every answer passes: the KKT conditions of the problem as the user gave it, minimizing.

With multipliers z for the variables and y for the rows, x is optimal when it is feasible, when
gradient = z + Aᵀy, and when a positive multiplier belongs to a lower bound that holds with equality and
a negative one to such an upper bound.

Each residual is relative to the terms that were summed for it, which no choice of units can change. Where
those terms are themselves rounding noise, a floor stands in for them. It comes from the problem's natural
`Units`, and never exceeds 1.
"""

from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, as_floats, floats
from qpsolve.linalg.thresholds import EPS
from qpsolve.model.errors import DualErrors, PrimalErrors, errors_at
from qpsolve.model.problem import Problem
from qpsolve.model.units import units_of

PROMISED = 1e-6  # no success is reported with larger residuals, unless the user's tolerances are looser
NOISE = 1e-10  # a smaller residual needs no floor, and is not charged for how far its variable could move
FLOOR_SHARE = 0.1  # of a natural size, which is that of the largest among its like
SLOPE_ROUNDING = 4 * EPS  # of the objective's terms: the most slope along x that rounding x can leave


class Leniency(NamedTuple):
    """Which tolerances the user has loosened. Those are in the user's own units, with a floor of 1."""

    primal: bool = False
    dual: bool = False


STRICT = Leniency()


class Residuals(NamedTuple):
    primal: float
    dual: float
    gap: float

    @property
    def worst(self) -> float:
        are_numbers = self.primal >= 0 and self.dual >= 0 and self.gap >= 0
        return max(self) if are_numbers else np.inf  # NaN is as bad as it gets

    def within(self, feasibility: float, optimality: float) -> bool:
        return self.primal <= feasibility and self.dual <= optimality and self.gap <= feasibility + optimality


def violations(problem: Problem, values: Floats) -> Floats:
    return np.maximum(np.maximum(problem.all_lower - values, values - problem.all_upper), 0.0)


def priced_bounds(problem: Problem, multipliers: Floats) -> tuple[Floats, Floats]:
    """The bound that each multiplier's sign selects, and the multipliers; both 0 where there is none."""
    bounds = np.where(multipliers > 0, problem.all_lower, problem.all_upper)
    exists = np.isfinite(bounds)
    return np.where(exists, bounds, 0.0), np.where(exists, multipliers, 0.0)


def residuals(problem: Problem, x: Floats, multipliers: Floats, leniency: Leniency = STRICT) -> Residuals:
    point = errors_at(problem, x)
    duals = DualErrors(point)
    duals.measure(as_floats(multipliers))
    if leniency == STRICT and duals.worst_without_floors() <= NOISE:
        return Residuals(duals.bare_primal, duals.bare_dual, duals.bare_gap)

    objective = duals.objective_size
    units = units_of(problem)
    sizes = units.at(np.asarray(point.x))
    objective_floor = FLOOR_SHARE * max(duals.objective_terms, units.least_cost(sizes))
    dual_floors = (
        np.ones(problem.n) if leniency.dual else np.minimum(objective_floor / sizes[: problem.n], 1.0)
    )
    objective += min(objective_floor, 1.0) if leniency == STRICT else 1.0
    dual, gap = duals.residual(dual_floors), duals.gap / objective
    if gap > PROMISED and problem.kind in ("QP", "LS") and EPS * duals.objective_terms > NOISE * objective:
        gap = min(gap, gap_beyond_rounding(problem, point, multipliers, objective) / objective)
    if dual > NOISE and not leniency.dual:
        loss = duals.possible_loss(dual_floors, NOISE, np.maximum(units.farthest(), sizes)) / objective
        gap += loss if loss > PROMISED else 0.0  # it is only a bound, and not worth polishing for
    return Residuals(floored_residual(point, sizes, leniency), dual, gap)


def gap_beyond_rounding(
    problem: Problem, point: PrimalErrors, multipliers: Floats, objective: float
) -> float:
    """Rounding x leaves a slope s along x. If the objective curves that way, it costs only s² / 2xᵀHx."""
    x = np.asarray(point.x)
    duals = DualErrors(point)
    duals.measure_with_gradient(as_floats(multipliers), as_floats(problem.accurate_gradient(x)))
    harmless = np.sqrt(2 * NOISE * objective * max(problem.curvature(x)[0], 0.0))
    return float(duals.gap - min(duals.along_x, harmless, SLOPE_ROUNDING * duals.objective_terms))


def primal_residual(problem: Problem, x: Floats, leniency: Leniency = STRICT) -> float:
    point = errors_at(problem, x)
    return floored_residual(point, units_of(problem).at(np.asarray(point.x)), leniency)


def floored_residual(point: PrimalErrors, sizes: Floats, leniency: Leniency) -> float:
    """Large terms earn no more than their rounding, unless the user says so."""
    if leniency.primal:
        return point.residual(np.ones(len(sizes)), np.inf)
    return point.residual(FLOOR_SHARE * sizes, 1.0)


def fixed_residual(problem: Problem) -> float:
    """That of the rows in which nothing can move, which no solve will change."""
    return errors_at(problem, floats(problem.n)).fixed_error


def is_too_far_to_check(problem: Problem, x: Floats) -> bool:
    """Whether rounding in Hx can swallow c, so that even the gap of a point on a ray may come out as zero."""
    rounding = EPS * (np.abs(x) @ problem.gradient_terms(x))
    floor = min(float(np.abs(problem.c) @ np.abs(x)), 1.0)
    return bool(rounding > PROMISED * (floor + abs(problem.objective(x) - problem.constant)))
