"""The LP's point that is to be cut off, and the global bounds from which its variables can be measured.

Variable n + i is the activity of row i. Besides its simple bounds a continuous variable may have variable
bounds, x ≤ slope · y + intercept or the like for an integer y. Any row that holds both gives one, when its
other variables are put where they leave most room. On each side the one nearest to the point is kept.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Floats, floats, ints
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.cuts.bound_kinds import LOWER, ON_BOUND, UPPER, VARIABLE_LOWER, VARIABLE_UPPER
from qpsolve.mip.cuts.combination import Combination
from qpsolve.sparse.basis.basis import Basis

LEAST_REACH = 1e3  # a variable without near bounds reaches this far, and REACH_FACTOR times its value
REACH_FACTOR = 10.0
FAR = 1e9  # a term beyond this would leave too few digits in a variable bound
TIE = 1e-9  # between two distances
SETUP_WORK = 12  # for each entry and each variable


class Point:
    def __init__(self, basis: Basis, lower: Floats, upper: Floats, unit: Floats, model_rows: int) -> None:
        self.basis = basis
        self.matrix = basis.matrix
        self.n = basis.n
        self.model_rows = model_rows  # the others are cuts, or spare
        self.alarm = Alarm()
        self.work_limit = 0

        # By variable
        self.x = np.array(basis.x)
        self.lower = lower
        self.upper = upper
        self.unit = unit  # this multiple of the variable is whole; 0 for a continuous one
        largest = np.maximum(np.abs(lower), np.abs(upper))
        self.reach = np.minimum(largest, LEAST_REACH + REACH_FACTOR * np.abs(self.x))
        self.nearest = ints(basis.size)  # the kind of its nearest bound
        self.room = floats(basis.size)  # the distance from that

        # By column and side
        self.indicator = np.full((basis.n, 2), -1, np.int32)  # the integer of the variable bound, or -1
        self.slope = np.zeros((basis.n, 2))
        self.intercept = np.zeros((basis.n, 2))

        for i in range(basis.m):
            if i < self.model_rows or self.length(i) == 2:
                self.find_variable_bounds(i, 1.0, self.upper[self.n + i])
                self.find_variable_bounds(i, -1.0, -self.lower[self.n + i])
        self.find_nearest_bounds()
        self.charge(SETUP_WORK * (self.matrix.entries + basis.size))

    def allow(self, work: cython.longlong) -> None:
        self.work_limit = self.basis.work() + work

    def charge(self, work: cython.longlong) -> None:
        self.basis.other_work += work
        self.alarm.rings(work)

    def must_stop(self) -> bool:
        return self.alarm.has_rung or self.basis.work() > self.work_limit

    # Rows

    def length(self, i: cython.int) -> int:
        return self.matrix.row_start[i + 1] - self.matrix.row_start[i] - 1

    def is_tight(self, i: cython.int) -> bool:
        return self.room[self.n + i] <= ON_BOUND

    def add_row(self, i: cython.int, factor: float, equation: Combination) -> None:
        """With its activity, so that the sum is zero."""
        for place in range(self.matrix.row_start[i], self.matrix.row_start[i + 1]):
            equation.add(self.matrix.row_index[place], factor * self.matrix.row_value[place])
        self.charge(3 * self.length(i) + 10)

    # Bounds

    def distance(self, j: cython.int, kind: cython.int) -> float:
        """Negative if the point violates the bound, as it may one that the LP does not know."""
        if kind == LOWER:
            return self.x[j] - self.lower[j]
        if kind == UPPER:
            return self.upper[j] - self.x[j]
        side = kind & 1
        if j >= self.n or self.indicator[j, side] < 0:
            return inf
        excess: float = (
            self.x[j] - self.slope[j, side] * self.x[self.indicator[j, side]] - self.intercept[j, side]
        )
        return -excess if side else excess

    def nearest_on_side(self, j: cython.int, side: cython.int) -> int:
        variable = VARIABLE_LOWER + side
        if self.distance(j, variable) < inf and self.distance(j, variable) <= self.distance(j, side) + TIE:
            return variable
        return side

    def find_nearest_bounds(self) -> None:
        for j in range(self.basis.size):
            below = self.nearest_on_side(j, LOWER)
            above = self.nearest_on_side(j, UPPER)
            self.nearest[j] = below if self.distance(j, below) <= self.distance(j, above) else above
            self.room[j] = self.distance(j, self.nearest[j])

    def find_variable_bounds(self, i: cython.int, sign: float, limit: float) -> None:
        """From sign × row ≤ limit."""
        place_of_indicator = self.best_indicator(i, sign) if limit < inf else -1
        if place_of_indicator < 0:
            return
        y = self.matrix.row_index[place_of_indicator]
        far_variable = -1
        terms: float = abs(limit)
        for place in range(self.matrix.row_start[i], self.matrix.row_start[i + 1]):
            j = self.matrix.row_index[place]
            if j >= self.n or j == y:
                continue
            least = self.least_term(j, sign * self.matrix.row_value[place])
            if abs(least) < FAR:
                limit -= least
                terms += abs(least)
            elif far_variable >= 0:
                return
            else:
                far_variable = j
        limit += EPS * (self.length(i) + 2) * terms
        for place in range(self.matrix.row_start[i], self.matrix.row_start[i + 1]):
            j = self.matrix.row_index[place]
            a = sign * self.matrix.row_value[place]
            if j < self.n and self.unit[j] == 0.0 and a != 0.0 and (far_variable < 0 or far_variable == j):
                rest = limit if j == far_variable else limit + self.least_term(j, a)
                slope = -sign * self.matrix.row_value[place_of_indicator] / a
                self.offer_variable_bound(j, UPPER if a > 0.0 else LOWER, y, slope, rest / a)

    def least_term(self, j: cython.int, a: float) -> float:
        return a * (self.lower[j] if a > 0.0 else self.upper[j])

    def best_indicator(self, i: cython.int, sign: float) -> int:
        """The place of the integer that takes up most of the row's room, or -1."""
        best = -1
        most = -inf
        for place in range(self.matrix.row_start[i], self.matrix.row_start[i + 1]):
            j = self.matrix.row_index[place]
            if j < self.n and self.unit[j] != 0.0 and self.lower[j] < self.upper[j]:
                a = sign * self.matrix.row_value[place]
                taken = a * self.x[j] - self.least_term(j, a)
                if taken > most:
                    best = place
                    most = taken
        return best

    def offer_variable_bound(
        self, j: cython.int, side: cython.int, y: cython.int, slope: float, intercept: float
    ) -> None:
        """With a binary y, neither of its two values need be beyond the simple bound."""
        outwards = 1.0 if side == UPPER else -1.0
        if self.lower[y] == 0.0 and self.upper[y] == 1.0:
            simple = self.upper[j] if side == UPPER else self.lower[j]
            at_one = intercept + slope + outwards * 2.0 * EPS * (abs(intercept) + abs(slope))
            if outwards * at_one > outwards * simple:
                at_one = simple
            if outwards * intercept > outwards * simple:
                intercept = simple
            slope = at_one - intercept
        if not math.isfinite(slope + intercept) or abs(slope) <= TIE * (1.0 + abs(intercept)):
            return
        intercept += outwards * 4.0 * EPS * (abs(intercept) + abs(slope) * self.reach[y])
        distance = outwards * (slope * self.x[y] + intercept - self.x[j])
        present = self.distance(j, VARIABLE_UPPER if side == UPPER else VARIABLE_LOWER)
        if distance < present - TIE or (distance <= present + TIE and abs(slope) > abs(self.slope[j, side])):
            self.indicator[j, side] = y
            self.slope[j, side] = slope
            self.intercept[j, side] = intercept
