"""The iteration record of the dense methods."""

import cython

from qpsolve.runtime.events import DenseIteration
from qpsolve.runtime.log import Log


class DenseLog(Log):
    """A method sets the fields that describe its step, then calls `write`."""

    def __init__(self, enabled: bool, detailed: bool) -> None:
        Log.__init__(self, DenseIteration, enabled, detailed)
        self.bounds = self.general = self.artificial = self.moving = 0
        self.reduced_norm = self.free_norm = 0.0
        self.cond_t = self.cond_r = self.last_curvature = 1.0
        self.forget_step()

    def forget_step(self) -> None:
        self.step = self.deleted_multiplier = 0.0
        self.deleted = self.added = self.nonoptimal = -1
        self.deleted_state = self.added_state = 0

    def write_block(self, ninf: cython.int, objective: float, bounds: cython.int, free: cython.int) -> None:
        """Count and record an iteration that was made in Python."""
        self.iteration += 1
        self.step, self.bounds, self.moving = 1.0, bounds, free
        self.write(ninf, objective, True)

    def write(self, ninf: cython.int, value: float, is_objective: bool) -> None:
        if not self.enabled:
            return
        k = self.count
        self.count += 1
        self.records[k, 0], self.records[k, 1], self.records[k, 2] = self.iteration, self.step, ninf
        self.records[k, 3], self.records[k, 4], self.records[k, 5] = value, is_objective, self.reduced_norm
        self.records[k, 6], self.records[k, 7] = self.deleted, self.deleted_state
        self.records[k, 8], self.records[k, 9] = self.added, self.added_state
        self.records[k, 10], self.records[k, 11] = self.bounds, self.general
        self.records[k, 12], self.records[k, 13] = self.artificial, self.moving
        self.records[k, 14], self.records[k, 15] = self.nonoptimal, self.deleted_multiplier
        self.records[k, 16], self.records[k, 17] = self.free_norm, self.cond_t
        self.records[k, 18], self.records[k, 19] = self.cond_r, self.last_curvature
        self.forget_step()
