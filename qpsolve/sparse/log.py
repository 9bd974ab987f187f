"""The iteration record of the sparse methods."""

import cython

from qpsolve.linalg.lu.factorization import LU
from qpsolve.runtime.log import Log


class SparseLog(Log):
    """A method sets the fields that describe its step, then calls `write`."""

    def __init__(self, enabled: bool, detailed: bool) -> None:
        Log.__init__(self, "SparseIterations", enabled, detailed)
        self.objective_scale = 1.0
        self.objective_offset = 0.0
        self.gradient_norm = 0.0  # of the reduced gradient, or of the barrier's dual residual
        self.superbasics = 0
        self.condition = 0.0  # an estimate for the reduced Hessian
        self.lower_entries = 0.0  # of L and the updates
        self.upper_entries = 0.0  # of U
        self.enlargements = 0.0  # of U's storage
        self.forget_step()

    def forget_step(self) -> None:
        self.step = 0.0
        self.segment = 0  # of partial pricing
        self.reduced_cost = 0.0  # of the entering variable
        self.entering = -1
        self.leaving_superbasic = -1  # in a simplex step, the entering variable again
        self.leaving_basic = -1
        self.pivot = 0.0

    def write(self, ninf: cython.int, value: float, is_objective: bool, lu: LU) -> None:
        if not self.enabled:
            return
        self.lower_entries = lu.lower_entries + lu.etas.used
        self.upper_entries = lu.upper_entries + lu.size
        self.enlargements = lu.upper.enlargements
        self.write_step(ninf, value, is_objective)

    def write_point(self, step: float, ninf: cython.int, objective: float, norm: float) -> None:
        """An iteration of a method that has no basis."""
        self.step = step
        self.gradient_norm = norm
        self.lower_entries = 0.0
        self.upper_entries = 0.0
        self.enlargements = 0.0
        self.write_step(ninf, objective, True)

    def write_step(self, ninf: cython.int, value: float, is_objective: bool) -> None:
        """The columns are the fields of `SparseIterations`, in order."""
        k = self.count
        self.count += 1
        self.records[k, 0] = self.iteration
        self.records[k, 1] = self.step
        self.records[k, 2] = ninf
        self.records[k, 3] = value / self.objective_scale + self.objective_offset if is_objective else value
        self.records[k, 4] = is_objective
        self.records[k, 5] = self.segment
        self.records[k, 6] = self.reduced_cost
        self.records[k, 7] = self.entering
        self.records[k, 8] = self.leaving_superbasic
        self.records[k, 9] = self.leaving_basic
        self.records[k, 10] = self.pivot
        self.records[k, 11] = self.lower_entries
        self.records[k, 12] = self.upper_entries
        self.records[k, 13] = self.enlargements
        self.records[k, 14] = self.gradient_norm
        self.records[k, 15] = self.superbasics
        self.records[k, 16] = self.condition
        self.forget_step()
