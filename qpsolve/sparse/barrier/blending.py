"""Weighted correctors: the share of a correction that allows the longest step.

The primal and the dual part each get their own weight.

Colombo and Gondzio (2008), "Further development of multiple centrality correctors for interior point
methods".
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, floats, ints
from qpsolve.sparse.barrier.newton import Direction
from qpsolve.sparse.barrier.point import Point

TRIALS = 8  # weights that are tried
LEAST_WEIGHT = 0.1
HARMLESS_RATE = 0.5  # a fall that allows a step of 2 limits nothing
PREFERENCE = 0.99  # a smaller weight must lower the steepest fall to this share of it


class Blender:
    def __init__(self, point: Point) -> None:
        self.point = point
        self.weight = np.linspace(1.0, LEAST_WEIGHT, TRIALS)
        self.rate = floats(TRIALS)  # for each, the steepest relative fall of a slack or multiplier
        self.blocker = ints(TRIALS)  # and the bound that has it

    def blend(self, old: Direction, new: Direction) -> None:
        """`new` takes the result."""
        primal: float = 1.0
        dual: float = 1.0
        if new.primal_step < 1.0:
            k = self.best_trial(self.point.t, old.t, new.t)
            primal = self.weight[k]
            new.primal_step, new.primal_blocker = 1.0 / self.rate[k], self.blocker[k]
        if new.dual_step < 1.0:
            k = self.best_trial(self.point.z, old.z, new.z)
            dual = self.weight[k]
            new.dual_step, new.dual_blocker = 1.0 / self.rate[k], self.blocker[k]
        if primal == 1.0 and dual == 1.0:
            return
        for k in range(self.point.size):
            weight: float = primal if k < self.point.n else dual
            new.unknowns[k] = old.unknowns[k] + weight * (new.unknowns[k] - old.unknowns[k])
        for b in range(self.point.bounds):
            new.t[b] = old.t[b] + primal * (new.t[b] - old.t[b])
            new.z[b] = old.z[b] + dual * (new.z[b] - old.z[b])
            new.complementarity[b] = self.point.z[b] * new.t[b] + self.point.t[b] * new.z[b]

    def best_trial(self, values: Floats, old: Floats, new: Floats) -> int:
        lowest: float = HARMLESS_RATE
        self.rate[:] = lowest
        self.blocker[:] = -1
        for b in range(self.point.bounds):
            if -min(old[b], new[b]) > lowest * values[b]:
                lowest = self.add_bound(b, -old[b] / values[b], -new[b] / values[b])
        best = 0
        for k in range(1, TRIALS):
            if max(self.rate[k], 1.0) < PREFERENCE * self.rate[best]:
                best = k
        return best

    def add_bound(self, b: cython.int, old_rate: float, new_rate: float) -> float:
        """Return the lowest rate among the trials."""
        lowest: float = max(self.rate[0], new_rate)
        for k in range(TRIALS):
            rate: float = old_rate + self.weight[k] * (new_rate - old_rate)
            if rate > self.rate[k]:
                self.rate[k] = rate
                self.blocker[k] = b
            lowest = min(lowest, self.rate[k])
        return lowest
