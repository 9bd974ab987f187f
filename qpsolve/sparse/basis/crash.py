"""The first basis of a cold start: as many columns as fit into a nearly triangular matrix.

A column is taken if it has a significant entry in an open row, and none in a row that an earlier column
pivots on. Columns are tried in five passes, those most likely to be basic at the solution first.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, floats, ints
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, HELD, SUPERBASIC
from qpsolve.runtime.events import Crash
from qpsolve.sparse.basis.basis import Basis

CLOSED, OPEN, PIVOTED = 0, 1, 2
FREE, PREFERRED, UNIT, DOUBLE, TRIANGLE = 0, 1, 2, 3, 4
FAR_APART = 1e6  # scaled bounds that leave this much room on both sides are as good as none
CLOSE = 1e-3  # a row this near its bound, relatively, is likely to be active


class TriangularCrash:
    """Hints are E04NKF's: BASIC asks for a place in the basis, SUPERBASIC and the higher codes for none."""

    def __init__(self, basis: Basis, hints: Ints, tolerance: float) -> None:
        self.basis, self.A, self.hints, self.tolerance = basis, basis.matrix.columns, hints, tolerance
        self.states, self.row_status, self.taken = ints(basis.size), ints(basis.m), ints(TRIANGLE + 1)
        self.values = floats(basis.size)

    def run(self, option: int, x: Floats) -> Crash:
        """Load the basis for a Crash Option at once, with no iteration between the rounds of option 2."""
        self.begin_at(x)
        low, high = self.row_bounds()
        if option == 1:
            self.cover(np.isfinite(high - low))
        elif option == 2:
            self.cover(low == high)
            self.cover((low < high) & self.nearly_active())
        return self.load()

    def on_equalities(self) -> Crash:
        low, high = self.row_bounds()
        self.cover(low == high)
        return self.load(with_superbasics=False)

    def on_inequalities(self) -> Crash:
        low, high = self.row_bounds()
        self.cover((low < high) & (self.nearly_active() | (self.gaps() < 0)))
        return self.load()

    def begin_at(self, x: Floats) -> None:
        """Columns that are not taken stay at x, within their bounds."""
        n, values = self.basis.n, np.asarray(self.values)
        values[:n] = np.clip(x, np.asarray(self.basis.lower)[:n], np.asarray(self.basis.upper)[:n])
        values[n:] = self.A @ values
        np.asarray(self.states)[:n] = HELD

    def resume(self) -> None:
        """Go on from the basis that iterations on the equalities have left."""
        n, (low, high) = self.basis.n, self.row_bounds()
        self.basis.store_values()
        np.asarray(self.values)[:] = self.basis.x
        states = np.asarray(self.states)
        states[:] = self.basis.state
        np.asarray(self.row_status)[:] = np.where(
            states[n:] != BASIC, PIVOTED, np.where(low == high, OPEN, CLOSED)
        )
        np.asarray(self.taken)[:] = 0

    def row_bounds(self) -> tuple[Floats, Floats]:
        return np.asarray(self.basis.lower)[self.basis.n :], np.asarray(self.basis.upper)[self.basis.n :]

    def activities(self) -> Floats:
        return np.asarray(self.values)[self.basis.n :]

    def gaps(self) -> Floats:
        """From each row to its nearer bound; negative if that is violated."""
        (low, high), activity = self.row_bounds(), self.activities()
        return np.minimum(activity - low, high - activity)

    def nearly_active(self) -> Mask:
        activity = self.activities()
        return (np.abs(self.gaps()) <= CLOSE * np.abs(activity)) & (activity != 0)

    def cover(self, rows: Mask) -> None:
        if rows.any():
            np.asarray(self.row_status)[rows] = OPEN
            self.sweep()

    def load(self, with_superbasics: bool = True) -> Crash:
        n, (low, high), activity = self.basis.n, self.row_bounds(), self.activities()
        states, status = np.asarray(self.states), np.asarray(self.row_status)
        if with_superbasics:
            states[:n][(states[:n] == HELD) & (np.asarray(self.hints) == SUPERBASIC)] = SUPERBASIC
        nearer = np.where(np.abs(activity - low) <= np.abs(high - activity), AT_LOWER, AT_UPPER)
        states[n:] = np.where(status == PIVOTED, nearer, BASIC)
        self.basis.load(states, np.asarray(self.values))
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
