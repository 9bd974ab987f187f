"""The record of a Gaussian elimination, which its three stages write and `LU` turns into factors."""

import cython

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import enlarged, floats, ints
from qpsolve.linalg.line_storage import LineStorage


class Pivots:
    """Step k pivots on (row[k], column[k]), and line k of `lower` holds its multipliers.

    The off-diagonal entries of U are triplets: upper.index, upper_column, upper.value. A row or column
    without a pivot has step -1. A pivot must exceed its column's `negligible`.
    """

    def __init__(self, rows: int, columns: int, entries: int) -> None:
        self.count = 0
        self.work = 0
        self.row, self.column, self.pivot = ints(rows), ints(rows), floats(rows)
        self.step_of_row, self.step_of_column = ints(rows), ints(columns)
        self.negligible = floats(columns)
        self.lower = LineStorage(rows, entries)
        self.upper, self.upper_column = LineStorage(0, entries), ints(entries)
        self.largest_multiplier, self.work_limit = 10.0, 1e300  # past the limit, no more pivots are sought
        self.singularity_tolerance = 1e-11
        self.alarm = Alarm()
        self.work_told = 0  # to the alarm

    def must_stop(self) -> bool:
        """At the work limit, the time limit or Ctrl-C. Slacks then complete the basis."""
        new_work, self.work_told = self.work - self.work_told, self.work
        return self.work >= self.work_limit or self.alarm.rings(new_work)

    def restart(self, rows: cython.int, columns: cython.int) -> None:
        self.count = self.work = self.work_told = self.lower.used = self.upper.used = 0
        self.alarm.reset()
        for i in range(rows):
            self.step_of_row[i] = -1
        for j in range(columns):
            self.step_of_column[j] = -1

    def take(self, row: cython.int, column: cython.int, pivot: float, multipliers: cython.int) -> int:
        """Record a pivot, make room for its multipliers, and return its step."""
        step = self.count
        self.row[step], self.column[step], self.pivot[step] = row, column, pivot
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
        self.upper.index[e], self.upper_column[e], self.upper.value[e] = row, column, value
        self.upper.used = e + 1
