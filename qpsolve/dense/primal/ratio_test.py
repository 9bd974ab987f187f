"""The dense ratio test: the step along `direction`, and the constraint that it adds.

EXPAND's two passes choose, among the satisfied constraints in reach, the one at the largest angle. In
phase 1 the step instead ends at the farthest violated constraint that it can satisfy before then.
When the sum of infeasibilities is being minimized (`elastic`), the first to be satisfied stops it.

The two passes are those of Harris (1973), "Pivot selection methods of the Devex LP code".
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
        self.working = working
        self.violations = violations
        self.side = violations.side
        self.expand = expand
        self.direction = floats(working.n + working.m)  # p, then Ap
        self.length = 0.0  # ‖p‖
        self.step = 0.0
        self.blocking = -1  # the constraint that ends the step, or -1 if the step reaches its limit
        self.blocking_state = BASIC  # the state in which it joins the working set

    def find(self, limit: float) -> None:
        """Set the step, which is `limit` if nothing blocks it, and the blocking constraint."""
        total = 0.0
        for j in range(self.working.n):
            total += self.direction[j] * self.direction[j]
        self.length = math.sqrt(total)
        size = self.working.n + self.working.m
        longest: float = inf  # the step to the first of the relaxed bounds
        for k in range(size):
            rate = self.rate(k)
            if rate > 0.0:
                longest = min(longest, self.expand.relaxed(self.distance(k)) / rate)
        self.blocking = -1
        self.step = limit
        if longest < limit:
            best = 0.0
            for k in range(size):
                rate = self.rate(k)
                if rate > best * self.working.norm[k] and self.distance(k) / rate <= longest:
                    best = rate / self.working.norm[k]
                    upper: bool = self.side[k] > 0.0 or (self.side[k] == 0.0 and self.direction[k] > 0.0)
                    if self.side[k] != 0.0 and not self.violations.elastic:  # it blocks at its far bound
                        upper = not upper
                    self.choose(k, self.expand.step(self.distance(k), rate), upper)
        if not self.violations.elastic:
            self.choose_violated(longest)

    def rate(self, k: cython.int) -> float:
        """How fast constraint k approaches a bound that could stop the step, or 0."""
        rate = abs(self.direction[k])
        if self.working.state[k] != BASIC or self.side[k] * self.direction[k] > 0.0:
            return 0.0
        return rate if rate > SMALLEST_PIVOT * self.length * self.working.norm[k] else 0.0

    def distance(self, k: cython.int) -> float:
        """To the bound that could stop it. For a violated constraint that is the far one, unless elastic."""
        rising: bool = self.direction[k] > 0.0
        near: bool = self.violations.elastic and self.side[k] != 0.0
        bound = self.working.upper[k] if rising != near else self.working.lower[k]
        return bound - self.working.values[k] if rising else self.working.values[k] - bound

    def choose(self, k: cython.int, step: float, upper: bool) -> None:
        self.blocking = k
        self.step = step
        if self.working.lower[k] == self.working.upper[k]:
            self.blocking_state = FIXED
        else:
            self.blocking_state = AT_UPPER if upper else AT_LOWER

    def choose_violated(self, longest: float) -> None:
        """Prefer the farthest violated constraint that has a fair pivot and is met within `longest`."""
        size = self.working.n + self.working.m
        best: float = 0.0
        for k in range(size):
            if self.can_satisfy(k, longest):
                best = max(best, self.pivot(k))
        if best == 0.0:
            return
        if self.blocking >= 0:
            best = max(best, self.pivot(self.blocking))
        farthest = 0.0
        for k in range(size):
            if self.can_satisfy(k, longest):
                step = self.step_to_satisfy(k)
                if step > farthest and self.pivot(k) >= FAIR_PIVOT * best:
                    farthest = step
                    self.choose(k, step, self.side[k] > 0.0)

    def can_satisfy(self, k: cython.int, longest: float) -> bool:
        if self.side[k] == 0.0 or self.rate(k) == 0.0:
            return False
        return not self.step_to_satisfy(k) > longest

    def step_to_satisfy(self, k: cython.int) -> float:
        bound = self.working.upper[k] if self.side[k] > 0.0 else self.working.lower[k]
        return (bound - self.working.values[k]) / self.direction[k]

    def pivot(self, k: cython.int) -> float:
        """The rate of change of constraint k, for a normal of length 1."""
        return abs(self.direction[k]) / self.working.norm[k]
