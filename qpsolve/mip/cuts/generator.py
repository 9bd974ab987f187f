"""From a sum of rows to cuts that the LP can take: strengthen it, clean the result, and offer that."""

import math

import cython
import numpy as np

from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.cuts.combination import Combination
from qpsolve.mip.cuts.cover import Cover
from qpsolve.mip.cuts.knapsack import Knapsack
from qpsolve.mip.cuts.point import Point
from qpsolve.mip.cuts.rounding import Rounding
from qpsolve.mip.cuts.selection import Candidates
from qpsolve.mip.cuts.thresholds import LEAST_EFFICACY

LEAST_VIOLATION = 1e-4  # of a strengthened knapsack, whose natural unit is 1
SMALLEST_CUT = 1e-7  # a cut whose coefficients are all smaller is what cancellation has left
LARGEST_RATIO = 1e6  # between the coefficients of a cut
SAFETY = 1e-10  # relative, by which a right-hand side is relaxed beyond the known errors
NEARLY_WHOLE = 1e-9  # a coefficient of a variable whose bounds can pay for the difference
MOST_MULTIPLE = 12  # that the least coefficient may become, to make all whole
LARGEST_WHOLE = 1e3  # coefficient
TERM_WORK = 12


class Generator:
    """A separator fills `equation`, and calls `generate`."""

    def __init__(self, point: Point, found: Candidates) -> None:
        reach = np.asarray(point.reach)
        self.point = point
        self.found = found
        self.equation = Combination(reach)
        self.knapsack = Knapsack(point)
        self.rounding = Rounding(self.knapsack)
        self.cover = Cover(self.knapsack)
        self.cut = Combination(reach[: point.n])
        self.rhs = 0.0

    def generate(self, sign: float, rule: cython.int, divisor: float) -> bool:
        """Whether sign × equation ≤ 0 gave a cut. The divisor is a hint for the rounding, or 0."""
        if not self.knapsack.load(self.equation, sign, rule) or not self.knapsack.has_fraction():
            return False
        by_rounding: bool = self.rounding.strengthen(divisor) and self.offer()
        by_cover: bool = self.cover.strengthen() and self.offer()
        return by_rounding or by_cover

    def offer(self) -> bool:
        """The knapsack's cut, if it is deep and short enough."""
        if not self.knapsack.violation() > LEAST_VIOLATION:
            return False
        self.rhs = self.knapsack.unload(self.cut)
        self.point.charge(TERM_WORK * self.cut.vector.count)
        if not self.clean() or self.cut.vector.count > self.found.longest:
            return False
        self.make_whole()
        self.normalize()
        violation = -self.rhs
        for k in range(self.cut.vector.count):
            j = self.cut.vector.index[k]
            violation += self.cut.vector.value[j] * self.point.x[j]
        efficacy = violation / math.sqrt(self.cut.vector.squared_norm())
        if not efficacy >= LEAST_EFFICACY:
            return False
        self.found.add(self.cut.vector, self.rhs, efficacy)
        return True

    def clean(self) -> bool:
        """Give up fixed variables and tiny coefficients against their bounds. False if nothing is left."""
        self.cut.drop_cancelled()
        self.rhs += self.cut.error()
        largest = self.cut.vector.largest()
        for k in range(self.cut.vector.count):
            j = self.cut.vector.index[k]
            a = self.cut.vector.value[j]
            if abs(a) * LARGEST_RATIO < largest or self.point.lower[j] == self.point.upper[j]:
                bound = self.point.lower[j] if a > 0.0 else self.point.upper[j]
                self.rhs = self.knapsack.raised(self.rhs, -a * bound)
                self.cut.vector.value[j] = 0.0
        self.cut.drop_cancelled()
        self.rhs += SAFETY * (largest + abs(self.rhs))
        return math.isfinite(self.rhs) and self.cut.vector.largest() >= SMALLEST_CUT

    def make_whole(self) -> None:
        """If the cut has only integers, and a small multiple has whole coefficients, round that down."""
        factor = self.whole_factor()
        if factor == 0.0:
            return
        rhs = self.knapsack.raised(0.0, factor * self.rhs)
        for k in range(self.cut.vector.count):
            j = self.cut.vector.index[k]
            a = factor * self.cut.vector.value[j]
            whole: float = math.floor(a + 0.5)
            rhs = self.knapsack.raised(rhs, (abs(a - whole) + EPS * abs(a)) * self.point.reach[j])
            self.cut.vector.value[j] = whole
        self.rhs = math.floor(rhs + LEAST_VIOLATION)

    def whole_factor(self) -> float:
        """0 if there is none."""
        largest = self.cut.vector.largest()
        least: float = largest
        for k in range(self.cut.vector.count):
            j = self.cut.vector.index[k]
            if self.point.unit[j] == 0.0:
                return 0.0
            least = min(least, abs(self.cut.vector.value[j]))
        for multiple in range(1, MOST_MULTIPLE + 1):
            if multiple * largest <= LARGEST_WHOLE * least and self.is_whole(multiple / least):
                return multiple / least
        return 0.0

    def is_whole(self, factor: float) -> bool:
        for k in range(self.cut.vector.count):
            j = self.cut.vector.index[k]
            a = factor * self.cut.vector.value[j]
            is_bounded: bool = self.point.reach[j] >= max(-self.point.lower[j], self.point.upper[j])
            if abs(a - math.floor(a + 0.5)) > (NEARLY_WHOLE if is_bounded else 4.0 * EPS * abs(a)):
                return False
        return True

    def normalize(self) -> None:
        """By a power of two, which is exact, to a largest coefficient near 1."""
        factor = math.pow(2.0, -math.floor(math.log2(self.cut.vector.largest()) + 0.5))
        for k in range(self.cut.vector.count):
            self.cut.vector.value[self.cut.vector.index[k]] *= factor
        self.rhs *= factor
