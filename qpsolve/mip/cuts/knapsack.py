"""An equation Σ α_j v_j = 0 over variables and row activities, as  Σ a_k z_k ≤ rhs  with every z_k ≥ 0.

Bound substitution measures each v_j from one of its bounds (Marchand and Wolsey, 2001). For a continuous
variable that may be a variable bound such as x ≤ u y, which is how knapsack cuts come to be flow covers. A
continuous term with a positive coefficient is dropped, which only weakens the inequality.

On the way in and on the way out, the right-hand side is relaxed by a bound on all rounding errors, so a
cut with much of that ends up too weak to be kept (Cook, Dash, Fukasawa and Goycoolea, 2009). An error in
a coefficient counts for the variable's `reach`: its bounds, or if those are far, well beyond its value.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.cuts.bound_kinds import (
    COVERING,
    LOWER,
    NEAREST_WITH_WHOLE_ROWS,
    ON_BOUND,
    UPPER,
    VARIABLE_UPPER,
)
from qpsolve.mip.cuts.combination import Combination
from qpsolve.mip.cuts.point import Point

WIDEST_FLIP = 1e6  # a farther bound would leave too few digits in the right-hand side
TERM_WORK = 14  # of loading one


class Knapsack:
    def __init__(self, point: Point) -> None:
        size = point.basis.size
        self.point = point
        self.count = 0
        self.integers = 0  # the first so many terms
        self.rhs = 0.0
        self.cut_rhs = 0.0
        self.has_variable_bounds = False  # whether any was substituted
        self.whole_part = Combination(np.asarray(point.reach))  # workspace

        # By term
        self.variable = ints(size)
        self.kind = ints(size)  # of the bound that it is measured from
        self.a = floats(size)
        self.value = floats(size)  # at the point
        self.width = floats(size)  # the upper bound of an integer
        self.cut = floats(size)  # the strengthened coefficient, which goes with `cut_rhs`

    def load(self, equation: Combination, sign: float, rule: cython.int) -> bool:
        """False if some variable has no bound. Continuous terms wait at the end of the arrays."""
        self.point.charge(TERM_WORK * equation.vector.count + 20)
        self.whole_part.clear()
        self.has_variable_bounds = False
        self.rhs = 0.0
        demand = self.demand(equation, sign) if rule == COVERING else 0.0
        end = self.point.basis.size
        for k in range(equation.vector.count):
            j = equation.vector.index[k]
            a = sign * equation.vector.value[j]
            if self.point.room[j] == inf:
                return False
            if self.point.lower[j] == self.point.upper[j]:
                self.move_to_rhs(a * self.point.lower[j])
            elif self.point.unit[j] != 0.0 and (j < self.point.n or rule == NEAREST_WITH_WHOLE_ROWS):
                self.whole_part.add(j, a)
            else:
                kind = self.covering_bound(j, a, demand) if rule == COVERING else self.nearest_bound(j, a)
                self.move_to_rhs(a * self.constant_of(j, kind))
                if kind > UPPER:
                    self.has_variable_bounds = True
                    self.whole_part.add(self.point.indicator[j, kind & 1], a * self.point.slope[j, kind & 1])
                if (a < 0.0) == (kind & 1 == LOWER):
                    end -= 1
                    self.set_term(end, j, kind, -abs(a))
        if not self.load_integers(rule):
            return False
        self.rhs += equation.error() + self.whole_part.error()
        for k in range(end, self.point.basis.size):
            self.set_term(self.count, self.variable[k], self.kind[k], self.a[k])
            self.count += 1
        return math.isfinite(self.rhs)

    def load_integers(self, rule: cython.int) -> bool:
        self.integers = self.count = self.whole_part.vector.count
        for k in range(self.integers):
            j = self.whole_part.vector.index[k]
            if self.point.room[j] == inf:
                return False
            a = self.whole_part.vector.value[j]
            kind = self.point.nearest[j]
            if rule == COVERING and self.point.lower[j] == 0.0:
                kind = LOWER
            unit = self.point.unit[j]
            self.move_to_rhs(a * self.constant_of(j, kind))
            self.set_term(k, j, kind, (-a if kind == UPPER else a) / unit)
            self.value[k] *= unit
            self.width[k] = (self.point.upper[j] - self.point.lower[j]) * unit
        return True

    def set_term(self, k: cython.int, j: cython.int, kind: cython.int, a: float) -> None:
        self.variable[k] = j
        self.kind[k] = kind
        self.a[k] = a
        self.value[k] = self.point.distance(j, kind)

    def constant_of(self, j: cython.int, kind: cython.int) -> float:
        if kind > UPPER:
            return self.point.intercept[j, kind & 1]
        return self.point.upper[j] if kind == UPPER else self.point.lower[j]

    # The choice of a bound

    def nearest_bound(self, j: cython.int, a: float) -> int:
        """Of two that are as near, the one that lets the term be dropped."""
        dropping = self.point.nearest_on_side(j, LOWER if a > 0.0 else UPPER)
        if self.point.distance(j, dropping) <= self.point.room[j] + ON_BOUND:
            return dropping
        kind = self.point.nearest[j]
        return kind & 1 if self.point.distance(j, kind & 1) <= self.point.room[j] + ON_BOUND else kind

    def demand(self, equation: Combination, sign: float) -> float:
        """By how much the inequality fails with all columns at their lower bounds."""
        total = 0.0
        for k in range(equation.vector.count):
            j = equation.vector.index[k]
            is_from_below: bool = j < self.point.n and self.point.lower[j] > -inf
            kind = LOWER if is_from_below else self.point.nearest[j]
            total += sign * equation.vector.value[j] * self.constant_of(j, kind)
        return total

    def covering_bound(self, j: cython.int, a: float, demand: float) -> int:
        """An inflow counts as itself, or as its indicator times the demand, whichever is less."""
        if j >= self.point.n or self.point.lower[j] == -inf:
            return self.nearest_bound(j, a)
        y = self.point.indicator[j, UPPER]
        if a > 0.0 or y < 0:
            return LOWER
        capacity: float = min(-a * self.point.slope[j, UPPER], demand)
        opened: float = capacity * self.point.x[y] - a * (
            self.point.intercept[j, UPPER] - self.point.lower[j]
        )
        is_less: bool = opened <= -a * (self.point.distance(j, LOWER) + ON_BOUND)
        return VARIABLE_UPPER if capacity > 0.0 and is_less else LOWER

    # For those who strengthen it

    def has_fraction(self) -> bool:
        """If not, the point is one of the knapsack's own, and nothing cuts it off."""
        for k in range(self.integers):
            if abs(self.value[k] - math.floor(self.value[k] + 0.5)) > ON_BOUND:
                return True
        return False

    def move_to_rhs(self, term: float) -> None:
        self.rhs = self.raised(self.rhs, -term)

    def raised(self, value: float, term: float) -> float:
        """value + term, or more, even if the term is off by a few roundings."""
        return value + term + EPS * (abs(value) + 4.0 * abs(term)) if term else value

    def can_flip(self, k: cython.int) -> bool:
        return self.width[k] <= WIDEST_FLIP

    def flip(self, k: cython.int) -> None:
        """Complement an integer: measure it from its other bound."""
        self.move_to_rhs(self.a[k] * self.width[k])
        self.a[k] = -self.a[k]
        self.value[k] = self.width[k] - self.value[k]
        self.kind[k] = 1 - self.kind[k]

    def violation(self) -> float:
        """Of the cut."""
        total = -self.cut_rhs
        for k in range(self.count):
            total += self.cut[k] * self.value[k]
        return total

    def unload(self, result: Combination) -> float:
        """Write the cut as  result · x ≤ rhs  on the columns, and return that rhs."""
        result.clear()
        rhs = self.cut_rhs
        for k in range(self.count):
            if self.cut[k] == 0.0:
                continue
            j = self.variable[k]
            side = self.kind[k] & 1
            a = self.cut[k] * (self.point.unit[j] if k < self.integers else 1.0) * (-1.0 if side else 1.0)
            rhs = self.raised(rhs, a * self.constant_of(j, self.kind[k]))
            if self.kind[k] > UPPER:
                result.add(self.point.indicator[j, side], -a * self.point.slope[j, side])
            if j < self.point.n:
                result.add(j, a)
            else:
                self.add_activity(j - self.point.n, a, result)
        self.point.charge(6 * self.count)
        return rhs

    def add_activity(self, i: cython.int, factor: float, result: Combination) -> None:
        for place in range(self.point.matrix.row_start[i], self.point.matrix.row_start[i + 1]):
            j = self.point.matrix.row_index[place]
            if j < self.point.n:
                result.add(j, factor * self.point.matrix.row_value[place])
        self.point.charge(3 * self.point.length(i))
