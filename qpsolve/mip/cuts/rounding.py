"""Mixed-integer rounding (Marchand and Wolsey, 2001). On a row of the tableau it gives Gomory's cut.

Divided by δ, with f the fractional part of rhs / δ, the knapsack implies

    Σ (⌊a⌋ + max(frac(a) - f, 0) / (1 - f)) z + Σ a s / (1 - f) ≤ ⌊rhs⌋

for integers z and continuous s. δ and the bounds that the integers are measured from are searched for.
"""

import math

from qpsolve.linalg.arrays import floats
from qpsolve.mip.cuts.knapsack import Knapsack

LEAST_FRACTION = 0.01  # nearer to a whole number, rounding errors in rhs could make the cut wrong
MOST_DIVISORS, MOST_FLIPS = 8, 20


class Rounding:
    def __init__(self, knapsack: Knapsack) -> None:
        self.knapsack, self.tried = knapsack, floats(MOST_DIVISORS + 1)
        self.continuous_value = self.continuous_squares = 0.0

    def strengthen(self, from_tableau: bool) -> bool:
        """Write the best cut found, if one is violated."""
        self.continuous_value = self.continuous_squares = 0.0
        for k in range(self.knapsack.integers, self.knapsack.count):
            self.continuous_value += self.knapsack.a[k] * self.knapsack.value[k]
            self.continuous_squares += self.knapsack.a[k] * self.knapsack.a[k]
        divisor = self.best_divisor(from_tableau)
        if divisor == 0.0:
            return False
        best, flips = self.efficacy(divisor), 0
        for k in range(self.knapsack.integers):
            if self.knapsack.value[k] > 1e-6 and self.knapsack.can_flip(k) and flips < MOST_FLIPS:
                flips += 1
                self.knapsack.flip(k)
                efficacy = self.efficacy(divisor)
                if efficacy > best + 1e-9:
                    best = efficacy
                else:
                    self.knapsack.flip(k)
        rhs = self.knapsack.rhs / divisor
        self.knapsack.cut_rhs = math.floor(rhs)
        fraction = rhs - math.floor(rhs)
        for k in range(self.knapsack.count):
            a = self.knapsack.a[k] / divisor
            is_integer: bool = k < self.knapsack.integers
            self.knapsack.cut[k] = self.rounded(a, fraction) if is_integer else a / (1.0 - fraction)
        return True

    def best_divisor(self, from_tableau: bool) -> float:
        """Among the coefficients of the integers that are off their bounds, and halves of the best."""
        count = 0
        largest: float = 0.0
        for k in range(self.knapsack.integers):
            a = abs(self.knapsack.a[k])
            largest = a if a > largest else largest
            fresh: bool = self.knapsack.value[k] > 1e-6 and a > 1e-6 and count < MOST_DIVISORS
            for earlier in range(count if fresh else 0):
                fresh = fresh and abs(a - self.tried[earlier]) > 1e-9 * a
            if fresh:
                self.tried[count] = a
                count += 1
        if count and not from_tableau:
            self.tried[count] = largest
            count += 1
        divisor, best = 0.0, 1e-5
        for k in range(count + 3):
            trial = self.tried[k] if k < count else self.tried[0] / (2 << (k - count))
            efficacy = self.efficacy(trial) if trial > 0.0 and (k < count or divisor > 0.0) else 0.0
            if efficacy > best:
                divisor, best = trial, efficacy
            if k == count - 1:
                self.tried[0] = divisor
        return divisor

    def rounded(self, a: float, fraction: float) -> float:
        """Measured from the whole number above, so that a tiny negative coefficient keeps its digits."""
        above = math.ceil(a)
        return above + max((a - above) / (1.0 - fraction), -1.0)

    def efficacy(self, divisor: float) -> float:
        rhs = self.knapsack.rhs / divisor
        fraction = rhs - math.floor(rhs)
        if not LEAST_FRACTION <= fraction <= 1.0 - LEAST_FRACTION or abs(rhs) > 1e7:
            return 0.0
        factor = 1.0 / (divisor * (1.0 - fraction))
        violation = factor * self.continuous_value - math.floor(rhs)
        squares = factor * factor * self.continuous_squares + 1e-12
        for k in range(self.knapsack.integers):
            a = self.rounded(self.knapsack.a[k] / divisor, fraction)
            violation += a * self.knapsack.value[k]
            squares += a * a
        self.knapsack.basis.other_work += 5 * self.knapsack.integers
        return violation / math.sqrt(squares)
