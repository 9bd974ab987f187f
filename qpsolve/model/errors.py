"""What a point and its multipliers miss of the optimality conditions, item by item, beside their terms."""

from math import inf

import numpy as np

from qpsolve.linalg.arrays import Floats, as_floats, floats
from qpsolve.linalg.thresholds import ROW_ROUNDING
from qpsolve.model.matrices import product_and_terms
from qpsolve.model.problem import Problem
from qpsolve.model.whole import bounds_without, judge_fixed_terms

MULTIPLIER_ROUNDING = 1e-15  # of its terms: a bound's multiplier may take up a residual as small as this
FAR = 1e6  # times 1 + a value: a multiplier on a bound so far away counts as a dual residual
TINY = 1e-300  # so that no error over no size is none


class PrimalErrors:
    """Arrays run over the variables and then the rows, and are measured with x put inside its bounds.

    The terms of fixed variables, such as the integers of a solution, go to the right-hand side exactly.
    However large they are, they earn a row no tolerance.
    """

    def __init__(self, problem: Problem, given: Floats) -> None:
        self.problem = problem
        self.n = problem.n
        self.size = problem.n + problem.m
        self.given = as_floats(given)
        self.x = floats(self.n)  # the given point, clipped to its bounds
        self.above_lower, self.below_upper = floats(self.size), floats(self.size)
        self.terms = floats(self.size)  # |x|, and then |A||x| over the variables that can move
        self.excess = floats(self.size)  # the violation, beyond rounding
        self.fixed_error = 0.0  # the residual of the rows in which nothing can move
        self.fixed_row = -1  # the worst of them
        moving, fixed = floats(self.n), floats(self.n)
        has_fixed = self.measure_variables(
            as_floats(problem.all_lower), as_floats(problem.all_upper), moving, fixed
        )
        activity, terms = product_and_terms(problem.A, moving)
        lower, upper = bounds_without(problem, fixed)
        if self.measure_rows(activity, terms, as_floats(lower), as_floats(upper), has_fixed):
            self.fixed_error, self.fixed_row = judge_fixed_terms(problem, np.asarray(self.excess)[self.n :])

    def measure_variables(self, lower: Floats, upper: Floats, moving: Floats, fixed: Floats) -> bool:
        """Split x into these two parts, and return whether any variable is fixed."""
        has_fixed: bool = False
        for j in range(self.n):
            given = self.given[j]
            x = given
            if given < lower[j]:
                x = lower[j]
            elif given > upper[j]:
                x = upper[j]
            self.x[j] = x
            self.terms[j] = abs(x)
            self.excess[j] = abs(given - x)
            self.above_lower[j], self.below_upper[j] = x - lower[j], upper[j] - x
            if lower[j] == upper[j]:
                fixed[j] = lower[j]
                has_fixed = True
            else:
                moving[j] = x
        return has_fixed

    def measure_rows(
        self, activity: Floats, terms: Floats, lower: Floats, upper: Floats, has_fixed: bool
    ) -> bool:
        """Return whether any that is violated may have fixed terms, or no terms at all."""
        is_violated: bool = False
        for i in range(len(activity)):
            k = self.n + i
            self.above_lower[k], self.below_upper[k] = activity[i] - lower[i], upper[i] - activity[i]
            self.terms[k] = terms[i]
            excess = -min(self.above_lower[k], self.below_upper[k]) - ROW_ROUNDING * terms[i]
            if not excess <= 0.0:
                self.excess[k] = excess
                is_violated = is_violated or has_fixed or terms[i] == 0.0
        return is_violated

    def residual(self, floors: Floats, largest_size: float) -> float:
        worst: float = self.fixed_error
        for k in range(self.size):
            error = self.excess[k] / (min(self.terms[k] + floors[k], largest_size) + TINY)
            if not error <= worst:
                worst = error if error > 0.0 else inf
        return worst


class DualErrors:
    """What the multipliers leave `unexplained` of the gradient, and the `gap` to the dual objective."""

    def __init__(self, point: PrimalErrors, multipliers: Floats, gradient: Floats) -> None:
        self.point = point
        problem = point.problem
        x = np.asarray(point.x)
        n = point.n
        self.gap = 0.0
        self.along_x = 0.0  # the part of the gap that is the residual's slope along x
        self.objective_terms = 0.0  # the size of what is summed in the objective
        usable = floats(point.size)
        self.price(as_floats(multipliers), usable)
        self.unexplained, self.terms = product_and_terms(problem.A, usable[n:], transposed=True)
        self.explain(as_floats(gradient), problem.gradient_terms(x), usable)

    def price(self, multipliers: Floats, usable: Floats) -> None:
        for k in range(self.point.size):
            distance = abs(self.point.above_lower[k] if multipliers[k] > 0.0 else self.point.below_upper[k])
            if distance <= FAR * (1.0 + self.point.terms[k]):
                usable[k] = multipliers[k]
                self.gap += abs(multipliers[k]) * distance

    def explain(self, gradient: Floats, gradient_terms: Floats, usable: Floats) -> None:
        """Far out on a ray any slope looks like rounding in the large terms. The gap still shows it."""
        along_x, from_clipping = 0.0, 0.0
        for j in range(self.point.n):
            self.unexplained[j] = gradient[j] - usable[j] - self.unexplained[j]
            self.terms[j] += gradient_terms[j]
            is_fixed: bool = self.point.above_lower[j] == 0.0 and self.point.below_upper[j] == 0.0
            is_held: bool = is_fixed or abs(usable[j]) > abs(self.unexplained[j])
            if not is_held or abs(self.unexplained[j]) > MULTIPLIER_ROUNDING * self.terms[j]:
                along_x += self.unexplained[j] * self.point.x[j]
            from_clipping += gradient[j] * (self.point.given[j] - self.point.x[j])
            self.objective_terms += gradient_terms[j] * self.point.terms[j]
        self.along_x = abs(along_x)
        self.gap += abs(along_x) + abs(from_clipping)

    def residual(self, floors: Floats) -> float:
        worst: float = 0.0
        for j in range(self.point.n):
            error = abs(self.unexplained[j]) / (self.terms[j] + floors[j] + TINY)
            if not error <= worst:
                worst = error if error > 0.0 else inf
        return worst

    def possible_loss(self, floors: Floats, noise: float, reach: Floats) -> float:
        """How far the objective could fall if each variable followed its residual to its bound or reach."""
        loss: float = 0.0
        for j in range(self.point.n):
            slope = abs(self.unexplained[j]) - noise * (self.terms[j] + floors[j])
            if slope > 0.0:
                room = self.point.above_lower[j] if self.unexplained[j] > 0.0 else self.point.below_upper[j]
                loss += slope * (room if room < inf else reach[j])
        return loss
