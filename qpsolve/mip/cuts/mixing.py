"""Path mixing, by sequential pairing (Guan, Ahmed and Nemhauser, 2007).

For nonnegative variables,  c · z ≥ b  and  a · z ≥ b + Δ  with Δ ≥ 0 together imply  p · z ≥ b + Δ,  where
p = max(c, a), but no more than c + Δ for an integer: if such an integer is positive the first inequality
proves it, and otherwise the second. From 0 ≥ 0 along the periods of a lot-sizing problem, this gives its
(l, S) inequalities.
"""

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.cuts.bound_kinds import KINDS
from qpsolve.mip.cuts.knapsack import Knapsack

TERM_WORK = 5


class Mixing:
    """A term has the key KINDS × variable + kind, since knapsacks may measure a variable differently."""

    def __init__(self, knapsack: Knapsack) -> None:
        capacity = len(knapsack.a)
        self.knapsack = knapsack
        self.demand = 0.0  # b
        self.steps = 0
        self.count = 0
        self.place_of = ints(KINDS * capacity)  # by key, counted from 1

        # By term
        self.key = ints(capacity)
        self.is_integer = ints(capacity)
        self.c = floats(capacity)

    def clear(self) -> None:
        for place in range(self.count):
            self.place_of[self.key[place]] = 0
        self.demand = 0.0
        self.steps = 0
        self.count = 0

    def pair(self) -> bool:
        """With the knapsack, negated. False, and no change, unless that asks for more."""
        demand = -self.knapsack.rhs
        if demand <= self.demand or self.count + self.knapsack.count > len(self.key):
            return False
        rise = demand - self.demand + 2.0 * EPS * demand
        for k in range(self.knapsack.count):
            a: float = -self.knapsack.a[k]
            if a > 0.0:
                place = self.find(k)
                if k < self.knapsack.integers:
                    a = min(a, self.c[place] + rise)
                self.c[place] = max(self.c[place], a)
        self.demand = demand
        self.steps += 1
        self.knapsack.point.charge(TERM_WORK * (self.knapsack.count + self.count))
        return True

    def find(self, k: cython.int) -> int:
        """The place of the knapsack's term, which may be a new one."""
        key = KINDS * self.knapsack.variable[k] + self.knapsack.kind[k]
        if not self.place_of[key]:
            self.key[self.count] = key
            self.is_integer[self.count] = k < self.knapsack.integers
            self.c[self.count] = 0.0
            self.count += 1
            self.place_of[key] = self.count
        return self.place_of[key] - 1

    def write(self) -> None:
        """As the knapsack's cut, in place of its terms. Integers are put back into their variables' units."""
        self.knapsack.count = self.count
        self.knapsack.integers = 0
        self.knapsack.cut_rhs = -1.0
        for place in range(self.count):
            j = self.key[place] // KINDS
            unit = self.knapsack.point.unit[j] if self.is_integer[place] else 1.0
            self.knapsack.set_term(place, j, self.key[place] % KINDS, 0.0)
            self.knapsack.cut[place] = -unit * self.c[place] / self.demand
