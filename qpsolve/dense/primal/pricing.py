"""The gradient as the working set sees it, and the choice of the constraint to delete.

Its part in the null space is `reduced` = Zg, and the rest is explained by the `multipliers`. An element of
`reduced` beyond the moving rows is the multiplier of an artificial constraint, which is numbered n + m + t.
"""

import math

import cython

from qpsolve.dense.primal.working_set import WorkingSet
from qpsolve.linalg.arrays import floats
from qpsolve.model.states import AT_LOWER, AT_UPPER, HELD

ELASTIC_NOISE = 2e-11  # by which a multiplier must exceed 1 for a violation to pay


class Pricing:
    """No multiplier or reduced gradient counts unless it is above `negligible`."""

    def __init__(self, working: WorkingSet) -> None:
        self.working, self.multipliers = working, floats(working.n + working.m)
        self.gradient, self.reduced = floats(working.n), floats(working.n)
        self.reduced_norm, self.negligible, self.nonoptimal = 0.0, 0.0, 0

    def reduce_gradient(self) -> None:
        self.working.reduce(self.gradient, self.working.nz, self.reduced)
        total = 0.0
        for t in range(self.working.moving):
            total += self.reduced[t] * self.reduced[t]
        self.reduced_norm = math.sqrt(total)

    def is_level(self) -> bool:
        """Whether the objective has no slope in the moving directions."""
        return self.reduced_norm <= self.negligible

    def choose(self, elastic: bool) -> int:
        """The constraint with the largest gain, or -1."""
        self.working.multipliers(self.gradient, self.multipliers)
        best, best_gain, self.nonoptimal = -1, self.negligible, 0
        for k in range(len(self.multipliers) + self.working.nz):
            gain = self.gain(k, elastic)
            self.nonoptimal += 1 if gain > self.negligible else 0
            if gain > best_gain:
                best, best_gain = k, gain
        self.working.kernels.work += 20 * len(self.multipliers)
        return best

    def gain(self, k: cython.int, elastic: bool) -> float:
        """How wrong a multiplier is, for a normal of length 1."""
        t = k - len(self.multipliers)
        if t >= 0:
            return abs(self.reduced[t]) if t >= self.working.moving else 0.0
        state, multiplier = self.working.state[k], self.multipliers[k]
        wrong: float = -multiplier if state == AT_LOWER else multiplier if state == AT_UPPER else 0.0
        if state == HELD:
            wrong = abs(multiplier)
        elif elastic:  # violating the constraint costs 1 for each unit
            wrong = max(wrong, abs(multiplier) - 1.0 - ELASTIC_NOISE)
        return wrong * self.working.norm[k]
