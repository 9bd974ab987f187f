"""The first basis of a cold start: as many columns as fit into a nearly triangular matrix.

A column is taken if it has a significant entry in an open row, and none in a row that an earlier column
pivots on. Columns are tried in five passes, those most likely to be basic at the solution first.
"""

import cython
import numpy as np

from qpsolve.activeset.events import Crash
from qpsolve.linalg.arrays import Floats, Ints, Mask, ints
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, HELD, SUPERBASIC
from qpsolve.sparse.basis import Basis

CLOSED, OPEN, PIVOTED = 0, 1, 2
FREE, PREFERRED, UNIT, DOUBLE, TRIANGLE = 0, 1, 2, 3, 4
FAR_APART = 1e6  # scaled bounds that leave this much room on both sides are as good as none
CLOSE = 1e-3  # a row this near its bound, relatively, is likely to be active


class TriangularCrash:
    """Hints are E04NKF's: BASIC asks for a place in the basis, SUPERBASIC and the higher codes for none."""

    def __init__(self, basis: Basis, hints: Ints, tolerance: float) -> None:
        self.basis, self.A, self.hints, self.tolerance = basis, basis.matrix.columns, hints, tolerance
        self.states, self.row_status, self.taken = ints(basis.size), ints(basis.m), ints(TRIANGLE + 1)

    def run(self, option: int, x: Floats) -> Crash:
        """Load the basis for a Crash Option. Columns that are not taken stay at x, within their bounds."""
        n = self.basis.n
        lower, upper = np.asarray(self.basis.lower), np.asarray(self.basis.upper)
        values = np.zeros(self.basis.size)
        values[:n] = np.clip(x, lower[:n], upper[:n])
        activity, low, high = self.A @ values, lower[n:], upper[n:]
        nearer_is_lower = np.abs(activity - low) <= np.abs(high - activity)
        values[n:] = activity

        states, status = np.asarray(self.states), np.asarray(self.row_status)
        states[:n] = np.where(np.asarray(self.hints) == SUPERBASIC, SUPERBASIC, HELD)
        rounds: list[Mask] = []
        if option == 1:
            rounds = [np.isfinite(high - low)]
        elif option == 2:
            gap = np.minimum(activity - low, high - activity)
            rounds = [low == high, (low < high) & (np.abs(gap) <= CLOSE * np.abs(activity)) & (activity != 0)]
        for rows in rounds:
            status[rows] = OPEN
            if rows.any():
                self.sweep()
        states[n:] = np.where(status == PIVOTED, np.where(nearer_is_lower, AT_LOWER, AT_UPPER), BASIC)
        self.basis.load(states, values)
        slacks, pad = int((status == CLOSED).sum()), int((status == OPEN).sum())
        return Crash._make([slacks, *np.asarray(self.taken).tolist(), pad])

    def sweep(self) -> None:
        for kind in range(FREE, TRIANGLE + 1):
            most_entries = 1 if kind == UNIT else 2 if kind == DOUBLE else self.basis.m
            for j in range(self.basis.n):
                if self.states[j] != BASIC and self.belongs_to(j, kind):
                    row = self.pivot_row(j, most_entries)
                    if row >= 0:
                        self.states[j], self.row_status[row] = BASIC, PIVOTED
                        self.taken[kind] += 1

    def belongs_to(self, j: cython.int, kind: cython.int) -> bool:
        hint = self.hints[j]
        if hint == SUPERBASIC or hint > BASIC or self.basis.lower[j] == self.basis.upper[j]:
            return False
        if kind == FREE:
            return self.basis.lower[j] <= -FAR_APART and self.basis.upper[j] >= FAR_APART
        return hint == BASIC if kind == PREFERRED else True

    def pivot_row(self, j: cython.int, most_entries: cython.int) -> int:
        """The open row that blocks the fewest other columns for the size of its entry, or -1."""
        largest: float = 0.0
        for e in range(self.A.start[j], self.A.start[j + 1]):
            largest = max(largest, abs(self.A.value[e]))
        best, best_merit, entries = -1, 0.0, 0
        for e in range(self.A.start[j], self.A.start[j + 1]):
            i, size = self.A.index[e], abs(self.A.value[e])
            if size <= self.tolerance * largest or self.row_status[i] == CLOSED:
                continue
            entries += 1
            if self.row_status[i] == PIVOTED or entries > most_entries:
                return -1
            merit = size / (self.basis.matrix.row_start[i + 1] - self.basis.matrix.row_start[i])
            if merit > best_merit:
                best, best_merit = i, merit
        return best
