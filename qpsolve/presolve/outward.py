"""Arithmetic on bounds that errs outwards, so that no reduction can cut a point off.

An error of up to HARMLESS is left alone, since every later test has a wider tolerance; that keeps
equalities equal. A larger one is measured exactly, so integers below 2⁵³ never suffer from it.
"""

import math

from qpsolve.linalg.compensated import CompensatedSum
from qpsolve.linalg.thresholds import EPS, HARMLESS

SUM_ERROR = 4.0 * EPS  # of the size of its terms: what a sum in plain arithmetic is taken to lose


class Outward:
    """A `direction` is +1 for an upper bound and -1 for a lower one."""

    def __init__(self) -> None:
        self.sum = CompensatedSum()
        self.has_erred = False  # by more than is harmless

    def is_harmless(self, terms: float) -> bool:
        """Whether plain arithmetic will do for a sum whose terms add up to this size."""
        return SUM_ERROR * terms <= HARMLESS

    def error_of(self, value: float, a: float, b: float) -> float:
        """What plain arithmetic loses in value + a b."""
        self.sum.start(value)
        self.sum.add_product(a, b)
        return abs(self.sum.low)

    def quotient_error(self, quotient: float, value: float, a: float) -> float:
        """How far it is from value / a."""
        self.sum.start(value)
        self.sum.add_product(-quotient, a)
        return abs(self.sum.value() / a)

    def plus_product(self, value: float, a: float, b: float, direction: float) -> float:
        """value + a b"""
        plain = value + a * b
        if not math.isfinite(plain) or self.is_harmless(abs(value) + abs(a * b)):
            return plain
        if a != math.floor(a) or b != math.floor(b):  # a decimal fraction was rounded when it was read
            self.has_erred = self.has_erred or EPS * abs(a * b) > HARMLESS
        self.sum.start(value)
        self.sum.add_product(a, b)
        return self.rounded_sum(direction)

    def rounded_sum(self, direction: float) -> float:
        """`sum` as one double, moved outwards if rounding it to the nearest would do harm."""
        nearest = self.sum.value()
        lost = (self.sum.high - nearest) + self.sum.low
        self.has_erred = self.has_erred or abs(lost) > HARMLESS
        return nearest + direction * EPS * abs(nearest) if direction * lost > HARMLESS else nearest

    def quotient(self, value: float, a: float, noise: float, leverage: float, direction: float) -> float:
        """value / a. The value is off by up to `noise`, and the result may be multiplied by `leverage`."""
        plain = value / a
        if not math.isfinite(plain):
            return plain
        error = self.quotient_error(plain, value, a) + noise / abs(a)
        if error * leverage <= HARMLESS:
            return plain
        self.has_erred = True
        return plain + direction * (error + EPS * abs(plain))
