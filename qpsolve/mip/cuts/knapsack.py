"""An equation Σ α_j v_j = 0 over variables and slacks, as  Σ a_k z_k ≤ rhs  with every z_k ≥ 0.

Each v_j is measured from its nearest bound. For a continuous variable that may be a variable bound such
as x ≤ u y, which is how rounding comes to give flow covers. The integers are z[:integers]. A continuous
term with a positive coefficient is dropped, which only weakens the inequality.

On the way in and on the way out, the right-hand side is relaxed by a bound on all rounding errors, so a
cut with much of that ends up too weak to be kept (Cook, Dash, Fukasawa and Goycoolea, 2009). An error in
a coefficient counts for the variable's `reach`: its bounds, or if those are far, well beyond its value.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, floats, ints
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.cuts.combination import Combination
from qpsolve.sparse.basis.basis import Basis

LOWER, UPPER, VARIABLE_LOWER, VARIABLE_UPPER = 0, 1, 2, 3
LARGEST_RATIO = 1e6  # between the coefficients of a cut
WIDEST_FLIP = 1e6  # a farther bound would leave too few digits in the right-hand side
LEAST_REACH, REACH_FACTOR = 1e3, 10.0  # a variable without near bounds reaches LEAST + FACTOR × its value


class Knapsack:
    """`unit[j]` times variable j is whole; it is 0 for a continuous one.

    A cut is written to `cut` and `cut_rhs`.
    """

    def __init__(self, basis: Basis, lower: Floats, upper: Floats, unit: Floats, rows: int) -> None:
        """Variable bounds are looked for in the first `rows` rows."""
        self.basis, self.lower, self.upper, self.unit, size = basis, lower, upper, unit, basis.size
        self.driver = np.full((size, 2), -1, np.int32)
        self.slope = np.zeros((size, 2))
        self.intercept = np.zeros((size, 2))
        self.way, self.room = ints(size), floats(size)
        self.item, self.origin = ints(size), ints(size)
        self.a, self.value, self.width, self.cut = floats(size), floats(size), floats(size), floats(size)
        reach = np.minimum(
            np.maximum(np.abs(lower), np.abs(upper)), LEAST_REACH + REACH_FACTOR * np.abs(basis.x)
        )
        self.reach = reach
        self.gathered, self.result = Combination(reach), Combination(reach[: basis.n])
        self.integers = self.count = 0
        self.rhs = self.cut_rhs = 0.0
        self.find_variable_bounds(rows)
        self.choose_ways()

    def find_variable_bounds(self, rows: cython.int) -> None:
        for i in range(rows):
            first = self.basis.matrix.row_start[i]
            if self.basis.matrix.row_start[i + 1] - first != 3:
                continue
            x, y, a, b = -1, -1, 0.0, 0.0
            for place in range(first, first + 3):
                j = self.basis.matrix.row_index[place]
                if j < self.basis.n and self.unit[j] == 0.0:
                    x, a = j, self.basis.matrix.row_value[place]
                elif j < self.basis.n:
                    y, b = j, self.basis.matrix.row_value[place]
            if x >= 0 and y >= 0:
                self.offer_bound(x, 0 if a > 0.0 else 1, y, -b / a, self.lower[self.basis.n + i] / a)
                self.offer_bound(x, 1 if a > 0.0 else 0, y, -b / a, self.upper[self.basis.n + i] / a)

    def offer_bound(
        self, j: cython.int, side: cython.int, y: cython.int, slope: float, intercept: float
    ) -> None:
        distance = abs(self.basis.x[j] - slope * self.basis.x[y] - intercept)
        if distance < self.distance(j, VARIABLE_LOWER + side):
            self.driver[j, side], self.slope[j, side], self.intercept[j, side] = y, slope, intercept

    def distance(self, j: cython.int, way: cython.int) -> float:
        if way <= UPPER:
            return abs(self.basis.x[j] - (self.upper[j] if way == UPPER else self.lower[j]))
        side = way - VARIABLE_LOWER
        if self.driver[j, side] < 0:
            return inf
        moving_part = self.slope[j, side] * self.basis.x[self.driver[j, side]]
        return abs(self.basis.x[j] - moving_part - self.intercept[j, side])

    def choose_ways(self) -> None:
        for j in range(self.basis.size):
            self.room[j] = inf
            for way in range(VARIABLE_UPPER + 1):
                distance = self.distance(j, way)
                if distance < self.room[j] + (1e-9 if way >= VARIABLE_LOWER else 0.0):
                    self.room[j], self.way[j] = distance, way

    def is_integer(self, j: cython.int, whole_slacks: bool) -> bool:
        return self.unit[j] != 0.0 and (whole_slacks or j < self.basis.n)

    def load(self, equation: Combination, sign: float, whole_slacks: bool) -> bool:
        """False if some variable has no bound. Continuous terms are collected from the end of the arrays."""
        self.gathered.clear()
        self.rhs, end = 0.0, self.basis.size
        for k in range(equation.vector.count):
            j = equation.vector.index[k]
            a, way = sign * equation.vector.value[j], self.way[j]
            if self.room[j] == inf:
                return False
            if self.lower[j] == self.upper[j]:
                self.move_to_rhs(a * self.lower[j])
                continue
            if self.is_integer(j, whole_slacks):
                self.gathered.add(j, a)
                continue
            is_kept: bool = (a > 0.0) != (way & 1 == 0)
            if way >= VARIABLE_LOWER and is_kept and self.distance(j, 1 - (way & 1)) < 1e-9:
                way = 1 - (way & 1)  # on both bounds at once: take the one that lets the term be dropped
            if way <= UPPER:
                self.move_to_rhs(a * (self.upper[j] if way == UPPER else self.lower[j]))
            else:
                self.move_to_rhs(a * self.intercept[j, way & 1])
                self.gathered.add(self.driver[j, way & 1], a * self.slope[j, way & 1])
            if (a < 0.0) == (way & 1 == 0):
                end -= 1
                self.item[end], self.origin[end], self.a[end], self.value[end] = j, way, -abs(a), self.room[j]
        for k in range(self.gathered.vector.count):
            j = self.gathered.vector.index[k]
            if self.room[j] == inf:
                return False
            a, way = self.gathered.vector.value[j], self.way[j]
            self.move_to_rhs(a * (self.upper[j] if way == UPPER else self.lower[j]))
            self.item[k], self.origin[k], self.a[k] = j, way, (-a if way == UPPER else a) / self.unit[j]
            self.value[k] = self.room[j] * self.unit[j]
            self.width[k] = (self.upper[j] - self.lower[j]) * self.unit[j]
        self.integers = self.count = self.gathered.vector.count
        self.rhs += equation.error() + self.gathered.error()
        for k in range(end, self.basis.size):
            self.item[self.count], self.origin[self.count] = self.item[k], self.origin[k]
            self.a[self.count], self.value[self.count] = self.a[k], self.value[k]
            self.count += 1
        self.basis.other_work += 10 * equation.vector.count
        return self.integers > 0

    def move_to_rhs(self, term: float) -> None:
        self.rhs = self.raised(self.rhs, -term)

    def raised(self, value: float, term: float) -> float:
        """value + term, or more, even if the term is off by a few roundings."""
        return value + term + EPS * (abs(value) + 4.0 * abs(term)) if term else value

    def can_flip(self, k: cython.int) -> bool:
        return self.width[k] <= WIDEST_FLIP

    def flip(self, k: cython.int) -> None:
        """Measure an integer from its other bound."""
        self.move_to_rhs(self.a[k] * self.width[k])
        self.a[k] = -self.a[k]
        self.value[k] = self.width[k] - self.value[k]
        self.origin[k] = 1 - self.origin[k]

    def unload(self) -> float:
        """result · x ≤ cut_rhs, on the problem's variables. Return how far that cuts off the LP's point."""
        self.result.clear()
        for k in range(self.count):
            j, way = self.item[k], self.origin[k]
            a = self.cut[k] * (self.unit[j] if k < self.integers else 1.0) * (-1.0 if way & 1 else 1.0)
            if a == 0.0:
                continue
            if way <= UPPER:
                self.cut_rhs = self.raised(
                    self.cut_rhs, a * (self.upper[j] if way == UPPER else self.lower[j])
                )
            else:
                self.cut_rhs = self.raised(self.cut_rhs, a * self.intercept[j, way & 1])
                self.result.add(self.driver[j, way & 1], -a * self.slope[j, way & 1])
            if j < self.basis.n:
                self.result.add(j, a)
                continue
            first = self.basis.matrix.row_start[j - self.basis.n]
            last = self.basis.matrix.row_start[j - self.basis.n + 1]
            for place in range(first, last):
                column = self.basis.matrix.row_index[place]
                if column != j:
                    self.result.add(column, a * self.basis.matrix.row_value[place])
            self.basis.other_work += 4 * (last - first)
        return self.tidy()

    def tidy(self) -> float:
        """Scale to a largest coefficient of 1, and give up tiny ones against their bounds."""
        self.result.drop_cancelled()
        largest = self.result.vector.largest()
        if largest < 1e-7:
            return 0.0
        self.cut_rhs = (self.cut_rhs + self.result.error()) / largest
        activity, squares = 0.0, 0.0
        for k in range(self.result.vector.count):
            j = self.result.vector.index[k]
            a = self.result.vector.value[j] / largest
            if abs(a) * LARGEST_RATIO < 1.0:
                bound = self.lower[j] if a > 0.0 else self.upper[j]
                self.cut_rhs = self.raised(self.cut_rhs, -a * bound)
                a = 0.0
            self.result.vector.value[j] = a
            self.result.terms[j] = abs(a)
            activity += a * self.basis.x[j]
            squares += a * a
        self.result.drop_cancelled()
        self.cut_rhs += 1e-10 * (1.0 + abs(self.cut_rhs))
        return (activity - self.cut_rhs) / math.sqrt(squares)
