"""The dense ratio test: the step along `change`, and the constraint that it adds.

EXPAND's two passes choose, among the satisfied constraints in reach, the one at the largest angle. In
phase 1 the step instead ends at the farthest violated constraint that it can satisfy before then.
When the sum of infeasibilities is being minimized (`elastic`), the first to be satisfied stops it.
"""

import math
from math import inf

import cython

from qpsolve.dense.primal.violations import Violations
from qpsolve.dense.primal.working_set import WorkingSet
from qpsolve.linalg.arrays import floats
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED
from qpsolve.runtime.expand import Expand

SMALLEST_PIVOT = 2e-11  # cosine below which a constraint counts as parallel to the step; it protects Cond T
FAIR_PIVOT = 1e-3  # a violated constraint is added only with this fraction of the best such cosine


class RatioTest:
    def __init__(self, working: WorkingSet, violations: Violations, expand: Expand) -> None:
        self.working, self.violations, self.side, self.expand = working, violations, violations.side, expand
        self.change = floats(working.n + working.m)
        self.step, self.length, self.blocker, self.state = 0.0, 0.0, -1, BASIC

    def find(self, limit: float) -> None:
        """The blocker is -1 if the step reaches its limit."""
        total = 0.0
        for j in range(self.working.n):
            total += self.change[j] * self.change[j]
        self.length = math.sqrt(total)
        size = self.working.n + self.working.m
        longest: float = inf
        for k in range(size):
            rate = self.rate(k)
            if rate > 0.0:
                longest = min(longest, self.expand.relaxed(self.distance(k)) / rate)
        self.blocker, self.step = -1, limit
        if longest < limit:
            best = 0.0
            for k in range(size):
                rate = self.rate(k)
                if rate > best * self.working.norm[k] and self.distance(k) / rate <= longest:
                    best = rate / self.working.norm[k]
                    upper: bool = self.side[k] > 0.0 or (self.side[k] == 0.0 and self.change[k] > 0.0)
                    if self.side[k] != 0.0 and not self.violations.elastic:
                        upper = not upper
                    self.choose(k, self.expand.step(self.distance(k), rate), upper)
        if not self.violations.elastic:
            self.prefer_violated(longest)

    def rate(self, k: cython.int) -> float:
        """How fast constraint k approaches a bound that could stop the step, or 0."""
        rate = abs(self.change[k])
        if self.working.state[k] != BASIC or self.side[k] * self.change[k] > 0.0:
            return 0.0
        return rate if rate > SMALLEST_PIVOT * self.length * self.working.norm[k] else 0.0

    def distance(self, k: cython.int) -> float:
        rising: bool = self.change[k] > 0.0
        near: bool = self.violations.elastic and self.side[k] != 0.0
        bound = self.working.upper[k] if rising != near else self.working.lower[k]
        return bound - self.working.values[k] if rising else self.working.values[k] - bound

    def choose(self, k: cython.int, step: float, upper: bool) -> None:
        self.blocker, self.step = k, step
        equal: bool = self.working.lower[k] == self.working.upper[k]
        self.state = FIXED if equal else AT_UPPER if upper else AT_LOWER

    def prefer_violated(self, longest: float) -> None:
        best: float = 0.0
        farthest = 0.0
        for choosing in range(2):
            for k in range(self.working.n + self.working.m):
                if self.side[k] == 0.0 or self.rate(k) == 0.0:
                    continue
                bound = self.working.upper[k] if self.side[k] > 0.0 else self.working.lower[k]
                step = (bound - self.working.values[k]) / self.change[k]
                angle = abs(self.change[k]) / self.working.norm[k]
                if step > longest:
                    continue
                best = max(best, angle)
                if choosing and step > farthest and angle >= FAIR_PIVOT * best:
                    farthest = step
                    self.choose(k, step, self.side[k] > 0.0)
            if best == 0.0:
                return
            if self.blocker >= 0 and not choosing:
                best = max(best, abs(self.change[self.blocker]) / self.working.norm[self.blocker])
