"""Variables that one value of a binary switches off, that is, holds at one value.

Each literal is made true and propagated, so a row for a whole sum, or a chain of rows, counts as well as
x ≤ M z does. If several literals switch a variable off, the one with the fewest consequences is taken: the
others mostly imply it, so it is true most often, and gives the tightest perspective.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Ints, floats, ints
from qpsolve.mip.domain.domain import Domain

NARROW = 1e-12  # relative; propagation errs outwards, so one value may come out as an interval this wide


class OnOffVariables:
    """Wherever literal[j] is true, variable j lies between lower[j] and upper[j]."""

    def __init__(self, domain: Domain) -> None:
        self.domain = domain

        # By variable
        self.literal = np.full(domain.n, -1, np.int32)  # as in `implications`, or -1 for none
        self.lower, self.upper = floats(domain.n), floats(domain.n)
        self.consequences = ints(domain.n)  # of that literal

    def find(self, binaries: Ints, budget: cython.longlong) -> None:
        if not self.domain.make_global():
            return
        j: cython.int
        for j in binaries.tolist():
            if self.domain.work > budget or self.domain.alarm.has_rung:
                break
            if self.domain.lower[j] < self.domain.upper[j]:
                self.probe(2 * j + 1)
                self.probe(2 * j)

    def probe(self, literal: cython.int) -> None:
        began = self.domain.work
        self.domain.branch(literal >> 1, 0.0, (literal & 1) == 0)
        if self.domain.propagate():
            for position in range(1, self.domain.top):
                j = self.domain.bound[position] >> 1
                if self.is_pinned(j) and (self.literal[j] < 0 or self.domain.top < self.consequences[j]):
                    self.literal[j] = literal
                    self.lower[j], self.upper[j] = self.domain.lower[j], self.domain.upper[j]
                    self.consequences[j] = self.domain.top
        self.domain.undo(0)
        self.domain.alarm.rings(self.domain.work - began)

    def is_pinned(self, j: cython.int) -> bool:
        lower, upper = self.domain.lower[j], self.domain.upper[j]
        return upper - lower <= NARROW * (1.0 + min(abs(lower), abs(upper)))
