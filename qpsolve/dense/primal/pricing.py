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
PRICING_WORK = 20  # counted for each variable and row


class Pricing:
    def __init__(self, working: WorkingSet) -> None:
        self.working = working
        self.gradient = floats(working.n)  # g, of the objective or of the sum of infeasibilities
        self.multipliers = floats(working.n + working.m)
        self.reduced = floats(working.n)  # Zg
        self.reduced_norm = 0.0  # of its part on the moving rows
        self.negligible = 0.0  # no multiplier or reduced gradient counts unless it is above this
        self.nonoptimal = 0  # how many multipliers did at the last choice

    def reduce_gradient(self) -> None:
        self.working.reduce(self.gradient, self.working.nz, self.reduced)
        total = 0.0
        for t in range(self.working.moving):
            total += self.reduced[t] * self.reduced[t]
        self.reduced_norm = math.sqrt(total)

    def has_no_slope(self) -> bool:
        """Whether the objective has no slope in the moving directions."""
        return self.reduced_norm <= self.negligible

    def choose(self, elastic: bool) -> int:
        """The constraint with the largest gain, or -1."""
        self.working.multipliers(self.gradient, self.multipliers)
        best = -1
        best_gain = self.negligible
        self.nonoptimal = 0
        for k in range(len(self.multipliers) + self.working.nz):
            gain = self.gain(k, elastic)
            self.nonoptimal += 1 if gain > self.negligible else 0
            if gain > best_gain:
                best = k
                best_gain = gain
        self.working.kernels.work += PRICING_WORK * len(self.multipliers)
        return best

    def gain(self, k: cython.int, elastic: bool) -> float:
        """How wrong a multiplier is, for a normal of length 1."""
        t = k - len(self.multipliers)
        if t >= 0:
            return abs(self.reduced[t]) if t >= self.working.moving else 0.0
        state = self.working.state[k]
        multiplier = self.multipliers[k]
        wrong: float = 0.0
        if state == AT_LOWER:
            wrong = -multiplier
        elif state == AT_UPPER:
            wrong = multiplier
        if state == HELD:
            wrong = abs(multiplier)
        elif elastic:  # violating the constraint costs 1 for each unit
            wrong = max(wrong, abs(multiplier) - 1.0 - ELASTIC_NOISE)
        return wrong * self.working.norm[k]
