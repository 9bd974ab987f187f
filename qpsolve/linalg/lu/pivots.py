"""The record of a Gaussian elimination, which its three stages write and `LU` turns into factors."""

import cython

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import enlarged, floats, ints
from qpsolve.linalg.line_storage import LineStorage

LARGEST_MULTIPLIER = 10.0  # by default; a smaller one gives more stability and more fill
SINGULARITY_TOLERANCE = 1e-11  # by default; a column with no larger pivot counts as dependent
NO_WORK_LIMIT = 1e300


class Pivots:
    """Step k pivots on (row[k], column[k]). A pivot must exceed its column's `negligible`."""

    def __init__(self, rows: int, columns: int, entries: int) -> None:
        # Settings, which the owner may change
        self.largest_multiplier = LARGEST_MULTIPLIER  # in L: the threshold of the pivoting
        self.singularity_tolerance = SINGULARITY_TOLERANCE  # of a column's largest entry, or of 1
        self.work_limit = NO_WORK_LIMIT  # past it, no more pivots are sought

        self.count = 0  # of steps
        self.row, self.column = ints(rows), ints(rows)  # by step
        self.pivot = floats(rows)  # by step
        self.step_of_row, self.step_of_column = ints(rows), ints(columns)  # -1 without a pivot
        self.negligible = floats(columns)
        self.lower = LineStorage(rows, entries)  # line k holds the multipliers of step k
        self.upper = LineStorage(0, entries)  # no lines: the rows and values of U's off-diagonal entries,
        self.upper_column = ints(entries)  # and their columns

        self.work = 0
        self.alarm = Alarm()
        self.reported_work = 0  # to the alarm

    def must_stop(self) -> bool:
        """At the work limit, the time limit or Ctrl-C. Slacks then complete the basis."""
        new_work = self.work - self.reported_work
        self.reported_work = self.work
        return self.work >= self.work_limit or self.alarm.rings(new_work)

    def restart(self, rows: cython.int, columns: cython.int) -> None:
        self.count = 0
        self.lower.used = self.upper.used = 0
        self.work = self.reported_work = 0
        self.alarm.reset()
        for i in range(rows):
            self.step_of_row[i] = -1
        for j in range(columns):
            self.step_of_column[j] = -1

    def take(self, row: cython.int, column: cython.int, pivot: float, multipliers: cython.int) -> int:
        """Record a pivot, make room for its multipliers, and return its step."""
        step = self.count
        self.row[step], self.column[step] = row, column
        self.pivot[step] = pivot
        self.step_of_row[row] = self.step_of_column[column] = step
        self.lower.open(step, multipliers)
        self.count += 1
        return step

    def reserve_upper(self, entries: cython.int) -> None:
        """Make room for so many calls of `add_upper`."""
        if self.upper.used + entries > len(self.upper_column):
            self.upper.reserve(entries)
            with cython.gil:
                self.upper_column = enlarged(self.upper_column, len(self.upper.index))

    def add_upper(self, row: cython.int, column: cython.int, value: float) -> None:
        e = self.upper.used
        self.upper.index[e], self.upper_column[e] = row, column
        self.upper.value[e] = value
        self.upper.used = e + 1
