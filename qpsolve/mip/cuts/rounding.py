"""Complemented mixed-integer rounding (Marchand and Wolsey, 2001). On a tableau row it gives Gomory's cut.

Divided by δ, with f the fractional part of rhs / δ, the knapsack implies

    Σ (⌊a⌋ + max(frac(a) - f, 0) / (1 - f)) z + Σ a s / (1 - f) ≤ ⌊rhs⌋

for integers z and continuous s. δ and the bounds that the integers are measured from are searched for.
"""

import math

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.cuts.bound_kinds import ON_BOUND
from qpsolve.mip.cuts.knapsack import Knapsack
from qpsolve.mip.cuts.thresholds import LEAST_FRACTION

LARGEST_RHS = 1e7  # beside the divisor, so that its fraction keeps enough digits
SMALLEST_DIVISOR = 1e-6
SAME = 1e-9  # relative, between two divisors or two efficacies
MOST_DIVISORS = 10
HALVINGS = 3  # of the best divisor
MOST_FLIPS = 20


class Rounding:
    def __init__(self, knapsack: Knapsack) -> None:
        self.knapsack = knapsack
        self.divisor = 0.0  # the best so far
        self.best = 0.0  # its efficacy
        self.tried = floats(MOST_DIVISORS)
        self.trials = 0
        self.inner = ints(len(knapsack.a))  # the integers that are off their bounds
        self.inner_count = 0
        self.continuous_value = 0.0
        self.continuous_squares = 0.0

    def strengthen(self, first_divisor: float) -> bool:
        """Write the best cut found, if one is violated. The caller may know a good divisor, or give 0."""
        self.survey()
        self.choose_divisor(first_divisor)
        if self.divisor == 0.0:
            return False
        self.choose_complements()
        rhs: float = self.knapsack.rhs / self.divisor
        rhs += 2.0 * EPS * abs(rhs)
        self.knapsack.cut_rhs = math.floor(rhs)
        fraction = rhs - math.floor(rhs)
        for k in range(self.knapsack.count):
            a = self.knapsack.a[k] / self.divisor
            is_integer: bool = k < self.knapsack.integers
            self.knapsack.cut[k] = self.rounded(a, fraction) if is_integer else a / (1.0 - fraction)
        return True

    def survey(self) -> None:
        self.inner_count = 0
        for k in range(self.knapsack.integers):
            if self.knapsack.value[k] > ON_BOUND:
                self.inner[self.inner_count] = k
                self.inner_count += 1
        self.continuous_value = self.continuous_squares = 0.0
        for k in range(self.knapsack.integers, self.knapsack.count):
            self.continuous_value += self.knapsack.a[k] * self.knapsack.value[k]
            self.continuous_squares += self.knapsack.a[k] * self.knapsack.a[k]

    def choose_divisor(self, first_divisor: float) -> None:
        """Among the coefficients of the inner integers, one beyond them all, and halves of the best."""
        self.divisor = self.best = 0.0
        self.trials = 0
        self.try_new_divisor(first_divisor)
        largest: float = 0.0
        for place in range(self.inner_count):
            a: float = abs(self.knapsack.a[self.inner[place]])
            largest = max(largest, a)
            self.try_new_divisor(a)
        if first_divisor == 0.0:
            for k in range(self.knapsack.integers):
                largest = max(largest, abs(self.knapsack.a[k]))
            self.try_divisor(largest)
            self.try_divisor(max(largest, abs(self.knapsack.rhs)) + 1.0)
        divisor = self.divisor
        for _ in range(HALVINGS):
            divisor *= 0.5
            self.try_divisor(divisor)

    def try_new_divisor(self, divisor: float) -> None:
        if self.trials == MOST_DIVISORS or divisor < SMALLEST_DIVISOR:
            return
        for k in range(self.trials):
            if abs(divisor - self.tried[k]) <= SAME * divisor:
                return
        self.tried[self.trials] = divisor
        self.trials += 1
        self.try_divisor(divisor)

    def try_divisor(self, divisor: float) -> bool:
        efficacy = self.efficacy(divisor) if divisor >= SMALLEST_DIVISOR else 0.0
        if efficacy <= self.best * (1.0 + SAME):
            return False
        self.divisor = divisor
        self.best = efficacy
        return True

    def choose_complements(self) -> None:
        flips: cython.int = 0
        for place in range(self.inner_count):
            k = self.inner[place]
            if self.knapsack.can_flip(k) and flips < MOST_FLIPS:
                flips += 1
                rhs = self.knapsack.rhs
                self.knapsack.flip(k)
                if not self.try_divisor(self.divisor):
                    self.knapsack.flip(k)
                    self.knapsack.rhs = rhs

    def rounded(self, a: float, fraction: float) -> float:
        """Measured from the whole number above, so that a tiny negative coefficient keeps its digits."""
        above: float = math.ceil(a)
        return above + max((a - above) / (1.0 - fraction), -1.0)

    def efficacy(self, divisor: float) -> float:
        """In the space of the knapsack; 0 if there is no cut."""
        rhs = self.knapsack.rhs / divisor
        if abs(rhs) > LARGEST_RHS:
            return 0.0
        fraction = rhs - math.floor(rhs)
        if not LEAST_FRACTION <= fraction <= 1.0 - LEAST_FRACTION:
            return 0.0
        factor = 1.0 / (divisor * (1.0 - fraction))
        violation = factor * self.continuous_value - math.floor(rhs)
        for place in range(self.inner_count):
            k = self.inner[place]
            violation += self.rounded(self.knapsack.a[k] / divisor, fraction) * self.knapsack.value[k]
        self.knapsack.point.charge(4 * self.inner_count + 10)
        if violation <= ON_BOUND:
            return 0.0
        squares = factor * factor * self.continuous_squares + EPS
        for k in range(self.knapsack.integers):
            a = self.rounded(self.knapsack.a[k] / divisor, fraction)
            squares += a * a
        self.knapsack.point.charge(3 * self.knapsack.integers)
        return violation / math.sqrt(squares)
