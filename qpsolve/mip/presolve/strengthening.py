"""Coefficient strengthening by probing.

If aᵀx ≤ b - d wherever a literal t is true, then aᵀx + d t ≤ b. It is used where t is the value of a binary
that relaxes the row, so that a big M shrinks by d. The bounds that t implies give d.

Savelsbergh (1994).
"""

import math

import cython
import numpy as np

from qpsolve.linalg.arrays import as_ints, ints
from qpsolve.linalg.thresholds import EPS
from qpsolve.mip.domain.trail import Trail
from qpsolve.mip.presolve.inequalities import Inequalities

LONGEST_ROW = 100
LEAST_GAIN = 0.02  # of the coefficient
GRID = 2.0**-10  # d is a multiple of it, so that a whole or a decimal coefficient loses nothing to rounding
LARGEST_TERMS = 2.0**40  # of a row, up to which such multiples add exactly


class Strengthening:
    def __init__(self, rows: Inequalities) -> None:
        """It looks at the heaviest binaries of each row, unless all its variables are such."""
        is_heaviest = (rows.weight > 0) & (rows.weight == rows.heaviest[rows.owner])
        is_usable = rows.is_one_sided & (rows.length <= LONGEST_ROW) & (rows.sums(is_heaviest) < rows.length)
        chosen = np.flatnonzero(is_heaviest & is_usable[rows.owner])
        relaxing = rows.literal[chosen] ^ 1
        chosen = chosen[np.argsort(relaxing, kind="stable")]

        # The chosen entries, by the literal that relaxes their rows
        self.start = as_ints(np.append(0, np.cumsum(np.bincount(relaxing, minlength=2 * rows.problem.n))))
        self.entry = as_ints(chosen)
        self.owner = as_ints(rows.owner[chosen])

        # The inequalities as they now are
        self.rows = rows.entries.with_data(rows.a.copy())
        self.limit = rows.limit.copy()
        self.is_changed = ints(rows.count)

    def apply(self, literal: cython.int, trail: Trail) -> None:
        """While the trail holds what the literal implies."""
        for place in range(self.start[literal], self.start[literal + 1]):
            i, e = self.owner[place], self.entry[place]
            weight: float = abs(self.rows.value[e])
            gain: float = min(self.least_slack(i, trail), weight)
            leaves_a_crumb: bool = 0.0 < weight - gain < 2.0 * GRID  # which would spoil the row's scaling
            if gain > LEAST_GAIN * weight and not leaves_a_crumb:
                self.rows.value[e] += -gain if literal & 1 else gain
                self.limit[i] -= gain if literal & 1 else 0.0
                self.is_changed[i] = True

    def least_slack(self, i: cython.int, trail: Trail) -> float:
        """Rounded down to the grid, or 0 if the terms are too large."""
        first, last = self.rows.start[i], self.rows.start[i + 1]
        slack: float = self.limit[i]
        terms: float = abs(slack)
        is_whole: bool = slack == math.floor(slack)
        for e in range(first, last):
            j, a = self.rows.index[e], self.rows.value[e]
            bound: float = trail.upper[j] if a > 0.0 else trail.lower[j]
            if a != 0.0:
                slack -= a * bound
                terms += abs(a * bound) + abs(a)
                is_whole = is_whole and a == math.floor(a) and abs(bound) < LARGEST_TERMS
                is_whole = is_whole and bound == math.floor(bound)
        trail.work += 3 * (last - first)
        if not terms < LARGEST_TERMS:
            return 0.0
        return slack if is_whole else GRID * math.floor((slack - EPS * (last - first + 4) * terms) / GRID)
