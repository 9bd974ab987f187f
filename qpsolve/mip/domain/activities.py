"""Inequalities aᵀx ≤ limit, each with its minimum activity as a finite sum and a count of infinite terms.

The sums are updated as bounds move, each with a bound on its rounding error. Where that error is not
harmless, the slack is summed afresh in compensated arithmetic.
"""

import math

import cython
import numpy as np

from qpsolve.linalg.arrays import Ints, floats, ints
from qpsolve.linalg.compensated import CompensatedSum
from qpsolve.linalg.line_storage import LineStorage
from qpsolve.linalg.thresholds import EPS, LARGEST_INTEGRAL
from qpsolve.mip.domain.trail import Trail


class Activities:
    def __init__(self, trail: Trail, capacity: int, lengths: Ints) -> None:
        """For so many rows. `lengths` is how many of them each bound is expected to enter."""
        self.trail = trail
        self.count = 0
        entries = int(np.sum(lengths))
        self.entries = LineStorage(capacity, entries)  # by row: its variables and coefficients
        self.occurrences = LineStorage(2 * trail.n, entries)  # by bound: the rows whose minimum it is in
        room: cython.int[::1] = lengths
        for bound in range(2 * trail.n):
            self.occurrences.open(bound, room[bound])

        # By row
        self.limit = floats(capacity)
        self.minimum = floats(capacity)
        self.error = floats(capacity)  # in `minimum`
        self.unbounded = ints(capacity)  # terms that are left out of it

        self.sum = CompensatedSum()
        self.slack = 0.0  # of the row in hand
        self.slack_error = 0.0

    def add_term(self, i: cython.int, j: cython.int, a: float) -> None:
        """To a row whose line of entries is open. The bounds must be those that the sums have reached."""
        self.entries.append(i, j, a)
        self.occurrences.append(2 * j + (1 if a < 0.0 else 0), i, a)
        self.shift(i, a, 0.0, self.trail.lower[j] if a > 0.0 else self.trail.upper[j])

    def open_row(self, length: cython.int, limit: float) -> int:
        i = self.count
        self.count += 1
        self.entries.open(i, length)
        self.limit[i] = limit
        self.minimum[i] = 0.0
        self.error[i] = 0.0
        self.unbounded[i] = 0
        return i

    def move(self, bound: cython.int, old: float, new: float) -> None:
        first, last = self.occurrences.start[bound], self.occurrences.end[bound]
        for e in range(first, last):
            self.shift(self.occurrences.index[e], self.occurrences.value[e], old, new)
        self.trail.work += 3 * (last - first)

    def shift(self, i: cython.int, a: float, old: float, new: float) -> None:
        """A bound moves from `old` to `new`. One beyond LARGEST_INTEGRAL counts as infinite."""
        was_finite: bool = abs(old) < LARGEST_INTEGRAL
        is_finite: bool = abs(new) < LARGEST_INTEGRAL
        change = a * ((new if is_finite else 0.0) - (old if was_finite else 0.0))
        self.minimum[i] += change
        self.error[i] += EPS * (abs(change) + abs(self.minimum[i]))
        if was_finite != is_finite:
            self.unbounded[i] += 1 if was_finite else -1

    def estimate_slack(self, i: cython.int) -> None:
        self.slack = self.limit[i] - self.minimum[i]
        self.slack_error = self.error[i] + EPS * abs(self.limit[i])

    def sum_slack(self, i: cython.int) -> None:
        """Exactly. The error that is left is that of fractions, which may have been decimal."""
        limit = self.limit[i]
        self.sum.start(0.0)
        fractions: float = 0.0 if limit == math.floor(limit) else abs(limit)
        for e in range(self.entries.start[i], self.entries.end[i]):
            j, a = self.entries.index[e], self.entries.value[e]
            base: float = self.trail.lower[j] if a > 0.0 else self.trail.upper[j]
            if base != 0.0 and abs(base) < LARGEST_INTEGRAL:
                self.sum.add_product(-a, base)
                fractions += 0.0 if a == math.floor(a) and base == math.floor(base) else abs(a * base)
        self.minimum[i] = -self.sum.value()
        self.error[i] = EPS * (abs(self.minimum[i]) + fractions)
        self.sum.add(limit)
        self.slack = self.sum.value()
        self.slack_error = 2.0 * EPS * fractions
        self.trail.work += 4 * (self.entries.end[i] - self.entries.start[i])

    def truncate(self, count: cython.int) -> None:
        """Forget the rows from this one on. Their entries stay where they are until others overwrite them."""
        for i in range(count, self.count):
            for e in range(self.entries.start[i], self.entries.end[i]):
                self.occurrences.end[
                    2 * self.entries.index[e] + (1 if self.entries.value[e] < 0.0 else 0)
                ] -= 1
        if count < self.count:
            self.entries.used = self.entries.start[count]
        self.count = count
