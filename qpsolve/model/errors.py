"""What a point and its multipliers miss of the optimality conditions, item by item, beside their terms.

Both classes can measure again and again without allocating. They read the problem's own costs and bounds, and
so follow any change that is made to those in place.
"""

from math import inf

import numpy as np

from qpsolve.linalg.arena import Arena
from qpsolve.linalg.arrays import Floats, as_floats
from qpsolve.linalg.compensated import CompensatedSum
from qpsolve.linalg.thresholds import ROW_ROUNDING
from qpsolve.model.fixed_terms import judge_fixed_terms
from qpsolve.model.gradient import Gradient
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

MULTIPLIER_ROUNDING = 1e-15  # of its terms: a bound's multiplier may take up a residual as small as this
FAR = 1e6  # times 1 + a value: a multiplier on a bound so far away counts as a dual residual
CONSTANT_SHARE = 1e-7  # of a constant that cancels the rest of the objective, which the gap is still held to
TINY = 1e-300  # so that no error over no size is none


class PrimalErrors:
    """Arrays run over the variables and then the rows, and are measured with x put inside its bounds.

    The terms of fixed variables, such as the integers of a solution, go to the right-hand side exactly.
    However large they are, they earn a row no tolerance.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.n = problem.n
        self.size = problem.n + problem.m
        self.A = sparse(problem.A)
        self.lower, self.upper = as_floats(problem.all_lower), as_floats(problem.all_upper)

        # What `measure` finds
        arena: Arena = Arena(4 * self.n + 4 * self.size + 3 * problem.m)
        self.x = arena.floats(self.n)  # the given point, clipped to its bounds
        self.clipped = arena.floats(self.n)  # the given point less x
        self.above_lower, self.below_upper = arena.floats(self.size), arena.floats(self.size)
        self.terms = arena.floats(self.size)  # |x|, and then |A||x| over the variables that can move
        self.excess = arena.floats(self.size)  # the violation, beyond rounding
        self.fixed_error = 0.0  # the residual of the rows in which nothing can move
        self.fixed_row = -1  # the worst of them

        # Workspace
        self.moving, self.fixed = arena.floats(self.n), arena.floats(self.n)  # the two parts of x
        self.activity = arena.floats(problem.m)  # of the moving part
        self.fixed_high, self.fixed_low = (
            arena.floats(problem.m),
            arena.floats(problem.m),
        )  # of the fixed part, as a sum
        self.sum = CompensatedSum()

    def measure(self, given: Floats) -> bool:
        """False if a violated row may have fixed terms, or no terms. Only `errors_at` can judge that."""
        has_fixed: bool = self.measure_variables(given)
        for i in range(self.size - self.n):
            self.activity[i] = 0.0
            self.terms[self.n + i] = 0.0
            self.fixed_high[i], self.fixed_low[i] = 0.0, 0.0
        self.A.multiply_with_terms(self.moving, self.activity, self.terms[self.n :])
        if has_fixed:
            self.sum.add_product_of(self.A, self.fixed, self.fixed_high, self.fixed_low)
        is_judged: bool = True
        for i in range(self.size - self.n):
            k = self.n + i
            lower = self.lower[k] - self.fixed_high[i] - self.fixed_low[i]
            upper = self.upper[k] - self.fixed_high[i] - self.fixed_low[i]
            self.above_lower[k], self.below_upper[k] = self.activity[i] - lower, upper - self.activity[i]
            excess = -min(self.above_lower[k], self.below_upper[k]) - ROW_ROUNDING * self.terms[k]
            self.excess[k] = 0.0
            if not excess <= 0.0:
                self.excess[k] = excess
                if has_fixed or self.terms[k] == 0.0:
                    is_judged = False
        return is_judged

    def measure_variables(self, given: Floats) -> bool:
        """Split x into its two parts, and return whether any variable is fixed."""
        has_fixed: bool = False
        for j in range(self.n):
            lower, upper = self.lower[j], self.upper[j]
            x = given[j]
            if x < lower:
                x = lower
            elif x > upper:
                x = upper
            self.x[j] = x
            self.clipped[j] = given[j] - x
            self.terms[j] = abs(x)
            self.excess[j] = abs(given[j] - x)
            self.above_lower[j], self.below_upper[j] = x - lower, upper - x
            if lower == upper:
                self.moving[j], self.fixed[j] = 0.0, lower
                has_fixed = True
            else:
                self.moving[j], self.fixed[j] = x, 0.0
        return has_fixed

    def residual(self, floors: Floats, largest_size: float) -> float:
        worst: float = self.fixed_error
        for k in range(self.size):
            if self.excess[k] == 0.0:
                continue
            error = self.excess[k] / (min(self.terms[k] + floors[k], largest_size) + TINY)
            if not error <= worst:
                worst = error if error > 0.0 else inf
        return worst


def errors_at(problem: Problem, x: Floats) -> PrimalErrors:
    point: PrimalErrors = PrimalErrors(problem)
    if not point.measure(as_floats(x)):
        point.fixed_error, point.fixed_row = judge_fixed_terms(problem, np.asarray(point.excess)[point.n :])
    return point


class DualErrors:
    """What the multipliers leave `unexplained` of the gradient, and the `gap` to the dual objective."""

    def __init__(self, point: PrimalErrors) -> None:
        self.point = point
        self.gradient = Gradient(point.problem)

        # What `measure` finds, at the point that was last measured
        arena: Arena = Arena(2 * point.n + 2 * point.size)
        self.unexplained = arena.floats(point.n)
        self.terms = arena.floats(point.n)  # the size of what is summed for that
        self.gap = 0.0
        self.along_x = 0.0  # the part of the gap that is the residual's slope along x
        self.objective_size = 0.0  # what the gap is relative to, before any floor
        self.objective_terms = 0.0  # the size of what is summed in the objective

        # What `worst_without_floors` finds
        self.bare_primal = 0.0
        self.bare_dual = 0.0
        self.bare_gap = 0.0

        self.usable = arena.floats(
            point.size
        )  # the multipliers whose sign selects a bound that is near enough
        self.no_floors = arena.floats(point.size)

    def measure(self, multipliers: Floats) -> None:
        self.gradient.evaluate(self.point.x)
        self.price(multipliers)
        self.explain(self.gradient.value)

    def measure_with_gradient(self, multipliers: Floats, gradient: Floats) -> None:
        """For one that was computed more accurately."""
        self.gradient.evaluate(self.point.x)
        self.price(multipliers)
        self.explain(gradient)

    def price(self, multipliers: Floats) -> None:
        self.gap = 0.0
        for k in range(self.point.size):
            self.usable[k] = 0.0
            if multipliers[k] == 0.0:
                continue
            distance = abs(self.point.above_lower[k] if multipliers[k] > 0.0 else self.point.below_upper[k])
            if distance <= FAR * (1.0 + self.point.terms[k]):
                self.usable[k] = multipliers[k]
                self.gap += abs(multipliers[k]) * distance

    def explain(self, gradient: Floats) -> None:
        """Far out on a ray any slope looks like rounding in the large terms. The gap still shows it."""
        self.point.A.transposed_with_terms(self.usable[self.point.n :], self.unexplained, self.terms)
        along_x = 0.0
        from_clipping = 0.0
        self.objective_terms = 0.0
        for j in range(self.point.n):
            self.unexplained[j] = gradient[j] - self.usable[j] - self.unexplained[j]
            self.terms[j] += self.gradient.terms[j]
            is_fixed: bool = self.point.above_lower[j] == 0.0 and self.point.below_upper[j] == 0.0
            is_held: bool = is_fixed or abs(self.usable[j]) > abs(self.unexplained[j])
            if not is_held or abs(self.unexplained[j]) > MULTIPLIER_ROUNDING * self.terms[j]:
                along_x += self.unexplained[j] * self.point.x[j]
            from_clipping += gradient[j] * self.point.clipped[j]
            self.objective_terms += self.gradient.terms[j] * self.point.terms[j]
        self.along_x = abs(along_x)
        self.gap += abs(along_x) + abs(from_clipping)
        value, constant = self.gradient.objective, self.gradient.constant
        self.objective_size = min(abs(value - constant), abs(value) + CONSTANT_SHARE * abs(constant))

    def worst_without_floors(self) -> float:
        """Of the three residuals. Floors could only make them smaller."""
        self.bare_primal = self.point.residual(self.no_floors, 1.0)
        self.bare_dual = self.residual(self.no_floors)
        self.bare_gap = 0.0
        if self.gap != 0.0:
            is_measurable: bool = self.gap > 0.0 and self.objective_size > 0.0
            self.bare_gap = self.gap / self.objective_size if is_measurable else inf
        if self.bare_gap != self.bare_gap or self.objective_size != self.objective_size:
            return inf
        return max(self.bare_primal, self.bare_dual, self.bare_gap)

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
