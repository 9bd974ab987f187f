"""Implied bound cuts: if a literal t implies y ≤ v, and y ≤ u holds everywhere, then y + (u - v) t ≤ u.

Lower bounds are symmetric. Achterberg (2007), Constraint integer programming, chapter 8.
"""

import math

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.thresholds import EPS
from qpsolve.linalg.vector import WorkVector
from qpsolve.mip.cuts.selection import Candidates
from qpsolve.mip.domain.implications import Implications
from qpsolve.mip.domain.trail import Trail

LEAST_EFFICACY = 1e-4
SMALLEST_GAP = 1e-3  # u - v; these two keep the cut's coefficients in proportion
LARGEST_GAP = 1e5
IMPLICATION_WORK = 5


class ImpliedBoundSeparator:
    def __init__(self, implications: Implications, trail: Trail) -> None:
        self.name = "implied bound cuts"
        self.trail = trail
        self.literal = implications.literal
        self.bound = implications.bound
        self.value = implications.value
        self.cut = WorkVector(trail.n)
        self.work = 0

    def separate(self, x: Floats, found: Candidates) -> None:
        point: cython.double[::1] = np.array(x)
        with cython.nogil:
            for k in range(len(self.literal)):
                self.try_implication(k, point, found)
        self.work += IMPLICATION_WORK * len(self.literal)

    def try_implication(self, k: cython.int, x: Floats, found: Candidates) -> None:
        literal, bound = self.literal[k], self.bound[k]
        sign = 1.0 if bound & 1 else -1.0
        u: float = sign * self.trail.global_value(bound)
        v: float = sign * self.value[k]
        gap = u - v
        if not SMALLEST_GAP <= gap <= LARGEST_GAP:
            return
        slope = -gap if literal & 1 else gap
        rhs: float = v if literal & 1 else u
        if u != math.floor(u) or v != math.floor(v):
            rhs += 2.0 * EPS * (abs(u) + abs(v))
        efficacy: float = (sign * x[bound >> 1] + slope * x[literal >> 1] - rhs) / math.sqrt(1.0 + gap * gap)
        if efficacy >= LEAST_EFFICACY:
            self.cut.clear()
            self.cut.put(bound >> 1, sign)
            self.cut.put(literal >> 1, slope)
            found.add(self.cut, rhs, efficacy)
