"""The first basis of a cold start: as many columns as fit into a nearly triangular matrix.

A column is taken if it has a significant entry in an open row, and none in a row that an earlier column
pivots on. Columns are tried in five passes, those most likely to be basic at the solution first.

The passes are those of E04NKF's manual, and of Murtagh and Saunders (1998), "MINOS 5.5 User's Guide".
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, floats, ints
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, HELD, SUPERBASIC
from qpsolve.runtime.events import Crash
from qpsolve.sparse.basis.basis import Basis

# The status of a row
CLOSED = 0  # it keeps its slack
OPEN = 1  # a column may pivot on it
PIVOTED = 2

# The passes, by the columns that each tries
FREE = 0  # without bounds
PREFERRED = 1  # hinted to be basic
UNIT = 2  # with one significant entry in the open rows
DOUBLE = 3  # with up to two
TRIANGLE = 4  # with any number

FAR_APART = 1e6  # scaled bounds that leave this much room on both sides are as good as none
CLOSE = 1e-3  # a row this near its bound, relatively, is likely to be active


class TriangularCrash:
    """Hints are E04NKF's: BASIC asks for a place in the basis, SUPERBASIC and the higher codes for none."""

    def __init__(self, basis: Basis, hints: Ints, tolerance: float) -> None:
        self.basis = basis
        self.A = basis.matrix.columns
        self.hints = hints
        self.tolerance = tolerance  # an entry is significant above this fraction of its column's largest
        self.states = ints(basis.size)  # these two are loaded into the basis
        self.values = floats(basis.size)
        self.row_status = ints(basis.m)
        self.taken = ints(TRIANGLE + 1)  # how many columns each pass took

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
        n = self.basis.n
        values = np.asarray(self.values)
        values[:n] = np.clip(x, np.asarray(self.basis.lower)[:n], np.asarray(self.basis.upper)[:n])
        values[n:] = self.A @ values
        np.asarray(self.states)[:n] = HELD

    def resume(self) -> None:
        """Go on from the basis that iterations on the equalities have left."""
        low, high = self.row_bounds()
        self.basis.store_values()
        np.asarray(self.values)[:] = self.basis.x
        states = np.asarray(self.states)
        states[:] = self.basis.state
        status = np.asarray(self.row_status)
        status[:] = np.where(low == high, OPEN, CLOSED)
        status[states[self.basis.n :] != BASIC] = PIVOTED
        np.asarray(self.taken)[:] = 0

    def row_bounds(self) -> tuple[Floats, Floats]:
        return np.asarray(self.basis.lower)[self.basis.n :], np.asarray(self.basis.upper)[self.basis.n :]

    def activities(self) -> Floats:
        return np.asarray(self.values)[self.basis.n :]

    def gaps(self) -> Floats:
        """From each row to its nearer bound; negative if that is violated."""
        low, high = self.row_bounds()
        activity = self.activities()
        return np.minimum(activity - low, high - activity)

    def nearly_active(self) -> Mask:
        activity = self.activities()
        return (np.abs(self.gaps()) <= CLOSE * np.abs(activity)) & (activity != 0)

    def cover(self, rows: Mask) -> None:
        if rows.any():
            np.asarray(self.row_status)[rows] = OPEN
            self.sweep()

    def load(self, with_superbasics: bool = True) -> Crash:
        n = self.basis.n
        low, high = self.row_bounds()
        activity = self.activities()
        states = np.asarray(self.states)
        status = np.asarray(self.row_status)
        if with_superbasics:
            states[:n][(states[:n] == HELD) & (np.asarray(self.hints) == SUPERBASIC)] = SUPERBASIC
        nearer = np.where(np.abs(activity - low) <= np.abs(high - activity), AT_LOWER, AT_UPPER)
        states[n:] = np.where(status == PIVOTED, nearer, BASIC)
        self.basis.load(states, np.asarray(self.values))
        return Crash(
            slacks=int((status == CLOSED).sum()),
            free=int(self.taken[FREE]),
            preferred=int(self.taken[PREFERRED]),
            unit=int(self.taken[UNIT]),
            double=int(self.taken[DOUBLE]),
            triangle=int(self.taken[TRIANGLE]),
            pad=int((status == OPEN).sum()),
        )

    def sweep(self) -> None:
        for kind in range(FREE, TRIANGLE + 1):
            most_entries = self.basis.m
            if kind == UNIT:
                most_entries = 1
            elif kind == DOUBLE:
                most_entries = 2
            for j in range(self.basis.n):
                if self.states[j] != BASIC and self.belongs_to(j, kind):
                    row = self.pivot_row(j, most_entries)
                    if row >= 0:
                        self.states[j] = BASIC
                        self.row_status[row] = PIVOTED
                        self.taken[kind] += 1

    def belongs_to(self, j: cython.int, kind: cython.int) -> bool:
        hint = self.hints[j]
        if hint == SUPERBASIC or hint > BASIC or self.basis.lower[j] == self.basis.upper[j]:
            return False
        if kind == FREE:
            return self.basis.lower[j] <= -FAR_APART and self.basis.upper[j] >= FAR_APART
        if kind == PREFERRED:
            return hint == BASIC
        return True

    def pivot_row(self, j: cython.int, most_entries: cython.int) -> int:
        """The open row that blocks the fewest other columns for the size of its entry, or -1."""
        largest: float = 0.0
        for e in range(self.A.start[j], self.A.start[j + 1]):
            largest = max(largest, abs(self.A.value[e]))
        best, best_merit = -1, 0.0
        entries = 0
        for e in range(self.A.start[j], self.A.start[j + 1]):
            i = self.A.index[e]
            size: float = abs(self.A.value[e])
            if size <= self.tolerance * largest or self.row_status[i] == CLOSED:
                continue
            entries += 1
            if self.row_status[i] == PIVOTED or entries > most_entries:
                return -1
            merit = size / (self.basis.matrix.row_start[i + 1] - self.basis.matrix.row_start[i])
            if merit > best_merit:
                best, best_merit = i, merit
        return best
