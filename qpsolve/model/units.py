"""The natural size of each variable and row, which follows any rescaling of them or of the objective.

The matrix, the costs and the Hessian's diagonal give the sizes relative to each other. That leaves one
factor open in each connected part of the problem, which comes from its bounds or from a point. Integers
and fixed variables have no say, so a big M does not set the size of what it switches.

The relative sizes are the least-squares scaling of Curtis and Reid (1972); see `linalg.balance`.
"""

import math
from math import inf
from weakref import WeakKeyDictionary

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, as_floats, as_ints, floats, ints
from qpsolve.linalg.balance import Balance
from qpsolve.linalg.thresholds import HUGE
from qpsolve.model.fixed_terms import bounds_without
from qpsolve.model.matrices import sparse, squared_column_norms
from qpsolve.model.problem import Problem

LOWER_QUARTILE = 0.25
MEDIAN = 0.5
LARGEST_EXPONENT = 300.0  # of a size, so that a product of three cannot overflow


class Units:
    """Arrays run over the variables and then the rows.

    A hint is a size that the data suggests: a bound, or where a variable's own parabola is least. A level
    is the exponent of a part's open factor.
    """

    def __init__(self, problem: Problem) -> None:
        self.n = problem.n
        self.size = problem.n + problem.m
        is_movable = as_ints(problem.lower < problem.upper)
        is_movable[problem.integers] = False
        slopes, curvatures = objective_sizes(problem) * is_movable
        self.slopes = slopes  # |gradient| at zero
        self.curvatures = curvatures  # |diagonal| of the Hessian
        self.is_movable = is_movable  # continuous, and not fixed
        self.balance = Balance(sparse(problem.A), np.array((slopes, np.sqrt(curvatures))), is_movable)
        self.least_hint, self.greatest_hint = floats(self.size), floats(self.size)  # 0 for none
        self.is_forced = ints(self.size)  # whether its bounds keep it away from zero
        self.note_bounds(0, as_floats(problem.lower), as_floats(problem.upper))
        nearest = np.minimum(np.maximum(problem.lower, 0.0), problem.upper)
        row_lower, row_upper = bounds_without(problem, np.where(is_movable, 0.0, nearest))
        self.note_bounds(self.n, as_floats(row_lower), as_floats(row_upper))
        for j in range(self.n):
            if self.curvatures[j] > 0.0:
                self.note_hint(j, self.slopes[j] / self.curvatures[j])

    def note_bounds(self, first: cython.int, lower: Floats, upper: Floats) -> None:
        for k in range(len(lower)):
            if self.is_sized(first + k):
                self.note_hint(first + k, abs(lower[k]))
                self.note_hint(first + k, abs(upper[k]))
                self.is_forced[first + k] = lower[k] > 0.0 or upper[k] < 0.0

    def note_hint(self, k: cython.int, hint: float) -> None:
        if 0.0 < hint < inf:
            self.least_hint[k] = min(self.least_hint[k], hint) if self.least_hint[k] else hint
            self.greatest_hint[k] = max(self.greatest_hint[k], hint)

    def is_sized(self, k: cython.int) -> bool:
        """Any other item has the size 1."""
        return self.is_movable[k] != 0 if k < self.n else self.balance.is_connected(k)

    def at(self, x: Floats) -> Floats:
        """Such that the largest variable of each part has its size at x, or else the part's least hint."""
        least = self.extreme_levels(self.least_hint, -1.0)
        return self.sizes(
            np.maximum(np.where(least < inf, least, 0.0), self.extreme_levels(as_floats(x), 1.0))
        )

    def along(self, direction: Floats) -> Floats:
        return self.sizes(self.extreme_levels(as_floats(direction), 1.0))

    def farthest(self) -> Floats:
        """By each part's greatest hint."""
        return self.sizes(self.extreme_levels(self.greatest_hint, 1.0))

    def typical(self) -> Floats:
        """By the median of the hints that must be met, or else by a low one, since many stand for none."""
        levels, hints = floats(self.balance.parts), np.asarray(self.least_hint)
        for items, share in (
            (np.flatnonzero(hints * (hints < HUGE)), LOWER_QUARTILE),
            (np.flatnonzero(self.is_forced), MEDIAN),
        ):
            suggested = np.log2(hints[items]) - np.asarray(self.balance.exponent)[items]
            part = np.asarray(self.balance.part)[items]
            order = np.lexsort((suggested, part))
            parts, first, count = np.unique(part[order], return_index=True, return_counts=True)
            levels[parts] = suggested[order[first + (share * (count - 1)).astype(int)]]
        return self.sizes(levels)

    def least_cost(self, sizes: Floats) -> float:
        """The least that a variable of this size adds to the objective, among those that add something."""
        least: float = inf
        for j in range(self.n):
            term = (self.slopes[j] + self.curvatures[j] * sizes[j]) * sizes[j]
            if 0.0 < term < least:
                least = term
        return least

    def extreme_levels(self, values: Floats, sign: float) -> Floats:
        """For each part, the highest (+1) or lowest (-1) level that gives an item its nonzero value."""
        result = np.full(self.balance.parts, -sign * inf)
        levels: cython.double[::1] = result
        for k in range(len(values)):
            if 0.0 < abs(values[k]) < inf and self.is_sized(k):
                level = math.log2(abs(values[k])) - self.balance.exponent[k]
                if sign * level > sign * levels[self.balance.part[k]]:
                    levels[self.balance.part[k]] = level
        return result

    def sizes(self, levels: Floats) -> Floats:
        result = floats(self.size)
        exponents: cython.double[::1] = result
        for k in range(self.size):
            if self.is_sized(k):
                exponent = self.balance.exponent[k] + levels[self.balance.part[k]]
                exponents[k] = min(max(exponent, -LARGEST_EXPONENT), LARGEST_EXPONENT)
        return np.exp2(result)


KNOWN: WeakKeyDictionary[Problem, Units] = WeakKeyDictionary()


def units_of(problem: Problem) -> Units:
    units = KNOWN.get(problem)
    if units is None:
        units = KNOWN[problem] = Units(problem)
    return units


def objective_sizes(problem: Problem) -> Floats:
    """Two rows: the sizes of the gradient at zero, and of the Hessian's diagonal."""
    sizes = np.zeros((2, problem.n))
    sizes[0] = np.abs(problem.c) if problem.factor is None else problem.gradient_terms(sizes[0])
    if problem.factor is not None:
        sizes[1] = squared_column_norms(problem.factor)
    elif problem.hessian is not None:
        sizes[1] = np.abs(problem.hessian.diagonal())
    return sizes
