"""The iteration record of the sparse methods."""

import cython

from qpsolve.linalg.lu.factorization import LU
from qpsolve.runtime.events import SparseIteration
from qpsolve.runtime.log import Log


class SparseLog(Log):
    """A method sets the fields that describe its step, then calls `write`."""

    def __init__(self, enabled: bool, detailed: bool) -> None:
        Log.__init__(self, SparseIteration, enabled, detailed)
        self.objective_scale, self.objective_offset = 1.0, 0.0
        self.gradient_norm, self.superbasics, self.condition = 0.0, 0, 0.0
        self.forget_step()

    def forget_step(self) -> None:
        self.step = self.reduced_cost = self.pivot = 0.0
        self.segment = 0
        self.entering = self.leaving_superbasic = self.leaving_basic = -1

    def write(self, ninf: cython.int, value: float, is_objective: bool, lu: LU) -> None:
        if not self.enabled:
            return
        self.records[self.count, 11] = lu.lower_entries + lu.etas.used
        self.records[self.count, 12] = lu.upper_entries + lu.size
        self.records[self.count, 13] = lu.upper.enlargements
        self.write_step(ninf, value, is_objective)

    def write_point(self, step: float, ninf: cython.int, objective: float, norm: float) -> None:
        """An iteration of a method that has no basis."""
        self.step, self.gradient_norm = step, norm
        self.records[self.count, 11:14] = 0.0
        self.write_step(ninf, objective, True)

    def write_step(self, ninf: cython.int, value: float, is_objective: bool) -> None:
        k = self.count
        self.count += 1
        self.records[k, 0], self.records[k, 1], self.records[k, 2] = self.iteration, self.step, ninf
        self.records[k, 3] = value / self.objective_scale + self.objective_offset if is_objective else value
        self.records[k, 4], self.records[k, 5] = is_objective, self.segment
        self.records[k, 6], self.records[k, 7] = self.reduced_cost, self.entering
        self.records[k, 8], self.records[k, 9] = self.leaving_superbasic, self.leaving_basic
        self.records[k, 14], self.records[k, 15] = self.gradient_norm, self.superbasics
        self.records[k, 10], self.records[k, 16] = self.pivot, self.condition
        self.forget_step()
