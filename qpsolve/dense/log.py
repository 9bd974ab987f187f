"""The iteration record of the dense methods."""

import cython

from qpsolve.runtime.log import Log


class DenseLog(Log):
    """A method sets the fields that describe its step, then calls `write`. See `DenseIterations` for each."""

    def __init__(self, enabled: bool, detailed: bool) -> None:
        Log.__init__(self, "DenseIterations", enabled, detailed)
        self.bounds = 0
        self.general = 0
        self.artificial = 0
        self.moving = 0
        self.reduced_norm = 0.0
        self.free_norm = 0.0
        self.cond_t = 1.0
        self.cond_r = 1.0
        self.last_curvature = 1.0
        self.forget_step()

    def forget_step(self) -> None:
        self.step = 0.0
        self.deleted = -1
        self.deleted_state = 0
        self.deleted_multiplier = 0.0
        self.added = -1
        self.added_state = 0
        self.nonoptimal = -1

    def write_block(self, ninf: cython.int, objective: float, bounds: cython.int, free: cython.int) -> None:
        """Count and record an iteration that was made in Python."""
        self.iteration += 1
        self.step = 1.0
        self.bounds = bounds
        self.moving = free
        self.write(ninf, objective, True)

    def write(self, ninf: cython.int, value: float, is_objective: bool) -> None:
        """The columns are the fields of `DenseIterations`, in order."""
        if not self.enabled:
            return
        k = self.count
        self.count += 1
        self.records[k, 0] = self.iteration
        self.records[k, 1] = self.step
        self.records[k, 2] = ninf
        self.records[k, 3] = value
        self.records[k, 4] = is_objective
        self.records[k, 5] = self.reduced_norm
        self.records[k, 6] = self.deleted
        self.records[k, 7] = self.deleted_state
        self.records[k, 8] = self.added
        self.records[k, 9] = self.added_state
        self.records[k, 10] = self.bounds
        self.records[k, 11] = self.general
        self.records[k, 12] = self.artificial
        self.records[k, 13] = self.moving
        self.records[k, 14] = self.nonoptimal
        self.records[k, 15] = self.deleted_multiplier
        self.records[k, 16] = self.free_norm
        self.records[k, 17] = self.cond_t
        self.records[k, 18] = self.cond_r
        self.records[k, 19] = self.last_curvature
        self.forget_step()
