"""Phase 1's objective: the sum by which the constraints outside the working set miss their bounds.

When that sum is to be minimized to the end (`elastic`), constraints may also be let go beyond their bounds.
"""

from qpsolve.dense.primal.working_set import WorkingSet
from qpsolve.linalg.arrays import Floats, floats
from qpsolve.model.states import BASIC

VALUE_NOISE = 2e-15  # of ‖a‖‖x‖: no smaller violation means anything


class Violations:
    """side[k] is -1 for a constraint below its bounds, +1 above them, and otherwise 0."""

    def __init__(self, working: WorkingSet) -> None:
        self.working, self.side = working, floats(working.n + working.m)
        self.count, self.elastic = 0, False
        self.terms = 0.0  # the longest of the normals that make up the gradient

    def classify(self, tolerance: float) -> None:
        largest: float = 0.0
        for j in range(self.working.n):
            largest = max(largest, abs(self.working.values[j]))
        self.count = 0
        for k in range(len(self.side)):
            allowed = tolerance + VALUE_NOISE * largest * self.working.norm[k]
            below = self.working.lower[k] - self.working.values[k]
            above = self.working.values[k] - self.working.upper[k]
            side = -1.0 if below > allowed else 1.0 if above > allowed else 0.0
            if self.elastic and side == 0.0 and (above if self.side[k] > 0.0 else below) >= -allowed:
                side = self.side[k]  # it was let go, but has not left its bound yet
            self.side[k] = side if self.working.state[k] == BASIC else 0.0
            self.count += 1 if self.working.state[k] == BASIC and max(below, above) > allowed else 0
        if not self.count:
            self.side[:] = 0.0

    def evaluate(self, gradient: Floats) -> float:
        n, total = self.working.n, 0.0
        self.terms = 0.0
        for k in range(len(self.side)):
            if self.side[k] != 0.0:
                bound = self.working.upper[k] if self.side[k] > 0.0 else self.working.lower[k]
                total += self.side[k] * (self.working.values[k] - bound)
                self.terms = max(self.terms, self.working.norm[k])
        for i in range(self.working.m):
            self.working.by_row[i] = self.side[n + i]
        self.working.kernels.combine(self.working.A, 0, self.working.m, n, self.working.by_row, gradient)
        for j in range(n):
            gradient[j] += self.side[j]
        return total
