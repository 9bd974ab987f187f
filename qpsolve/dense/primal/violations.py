"""Phase 1's objective: the sum by which the constraints outside the working set miss their bounds.

When that sum is to be minimized to the end (`elastic`), constraints may also be let go beyond their bounds.
"""

from qpsolve.dense.primal.working_set import WorkingSet
from qpsolve.linalg.arrays import Floats, floats
from qpsolve.model.states import BASIC

VALUE_NOISE = 2e-15  # of ‖a‖‖x‖: no smaller violation means anything


class Violations:
    def __init__(self, working: WorkingSet) -> None:
        self.working = working
        self.side = floats(working.n + working.m)  # -1 below the bounds, +1 above them, and otherwise 0
        self.count = 0  # of violated constraints
        self.elastic = False
        self.terms = 0.0  # the longest of the normals that make up the gradient

    def classify(self, tolerance: float) -> None:
        """Set `side` and `count` for the present point."""
        largest: float = 0.0
        for j in range(self.working.n):
            largest = max(largest, abs(self.working.values[j]))
        self.count = 0
        for k in range(len(self.side)):
            allowed = tolerance + VALUE_NOISE * largest * self.working.norm[k]
            below = self.working.lower[k] - self.working.values[k]
            above = self.working.values[k] - self.working.upper[k]
            side = 0.0
            if below > allowed:
                side = -1.0
            elif above > allowed:
                side = 1.0
            elif self.elastic and (above if self.side[k] > 0.0 else below) >= -allowed:
                side = self.side[k]  # it was let go, but has not left its bound yet
            self.side[k] = side if self.working.state[k] == BASIC else 0.0
            if self.working.state[k] == BASIC and max(below, above) > allowed:
                self.count += 1
        if not self.count:
            self.side[:] = 0.0

    def evaluate(self, gradient: Floats) -> float:
        """Return the sum of infeasibilities, and fill in its gradient."""
        n = self.working.n
        total = 0.0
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
