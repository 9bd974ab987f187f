"""Second stage of the LU: Markowitz elimination of the bump, until it has filled in.

The pivot has a small merit (r - 1)(c - 1), for r and c entries in its row and column, among those
entries whose multipliers stay within the LU factor tolerance. A column with no acceptable entry is
left without a pivot. The active submatrix is held by columns, and its pattern also by rows. A row that
loses an entry may stay a while in a bucket that overstates it, which only delays its turn in the search.
"""

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.buckets import Buckets
from qpsolve.linalg.line_storage import LineStorage
from qpsolve.linalg.lu.dense_block import DenseBlock
from qpsolve.linalg.lu.pivots import Pivots
from qpsolve.linalg.lu.singletons import Singletons
from qpsolve.linalg.thresholds import NOISE

SEARCH_LIMIT = 4  # rows and columns examined for each pivot; more seldom finds a better one
FAIRLY_DENSE, DENSE = 0.3, 0.6  # the monitoring file reports both; the second ends the sparse stage
SMALLEST_DENSE_BLOCK = 8
SPARE_ROOM = 4  # for fill, in each row and column


class Markowitz:
    def __init__(self, rows: int, columns: int, entries: int, pivots: Pivots) -> None:
        self.pivots, self.size = pivots, rows
        self.rows, self.columns = LineStorage(rows, entries), LineStorage(columns, entries)
        longest = max(rows, columns)
        self.rows_by_count, self.columns_by_count = Buckets(rows, longest), Buckets(columns, longest)
        self.column_max, self.multiplier, self.updated_in = floats(columns), floats(rows), ints(rows)
        self.block = DenseBlock(rows, columns, pivots)
        self.rows_left = self.columns_left = self.entries_left = self.stamp = 0
        self.best_row = self.best_column = self.columns_when_fairly_dense = self.columns_when_dense = 0
        self.best_merit = self.best_ratio = self.merit_sum = 0.0

    def eliminate(self, first_stage: Singletons) -> None:
        self.merit_sum = 0.0
        self.columns_when_fairly_dense = self.columns_when_dense = 0
        if self.pivots.count == self.size:
            return
        self.load(first_stage)
        while self.columns_left and not self.pivots.must_stop():
            density = self.entries_left / (1.0 * self.rows_left * self.columns_left)
            if density >= FAIRLY_DENSE and not self.columns_when_fairly_dense:
                self.columns_when_fairly_dense = self.columns_left
            if density >= DENSE and not self.columns_when_dense:
                self.columns_when_dense = self.columns_left
            if density >= DENSE and self.columns_left >= SMALLEST_DENSE_BLOCK:
                self.block.load(self.columns, self.columns_by_count, self.columns_left)
                self.block.eliminate()
                return
            if not self.find_pivot():
                return
            self.merit_sum += self.best_merit
            self.pivot_on(self.best_row, self.best_column)

    def load(self, first_stage: Singletons) -> None:
        self.rows.used = self.columns.used = self.entries_left = self.columns_left = self.stamp = 0
        self.rows_left = self.size - self.pivots.count
        longest: cython.int = max(self.size, first_stage.columns) - self.pivots.count
        self.rows_by_count.empty(longest)
        self.columns_by_count.empty(longest)
        for i in range(self.size):
            if self.pivots.step_of_row[i] < 0:
                self.rows.open(i, first_stage.row_count[i] + SPARE_ROOM)
                self.updated_in[i] = 0
        for c in range(first_stage.columns):
            if self.pivots.step_of_column[c] >= 0:
                continue
            self.columns.open(c, first_stage.column_count[c] + SPARE_ROOM)
            j = first_stage.chosen[c]
            largest: float = 0.0
            for e in range(first_stage.matrix.start[j], first_stage.matrix.start[j + 1]):
                i, value = first_stage.matrix.index[e], first_stage.matrix.value[e]
                if self.pivots.step_of_row[i] >= 0:
                    self.pivots.add_upper(i, c, value)
                else:
                    self.columns.append(c, i, value)
                    self.rows.append(i, c, 0.0)
                    largest = max(largest, abs(value))
            self.column_max[c] = largest
            self.columns_left += 1
            self.file_column(c)
        for i in range(self.size):
            if self.pivots.step_of_row[i] < 0:
                self.rows_by_count.insert(i, self.rows.end[i] - self.rows.start[i])
        self.pivots.work += 10 * self.entries_left

    def file_column(self, c: cython.int) -> None:
        """Put a column in its bucket, or give it up as dependent on those already eliminated."""
        first, last = self.columns.start[c], self.columns.end[c]
        if self.column_max[c] > self.pivots.negligible[c]:
            self.columns_by_count.insert(c, last - first)
            self.entries_left += last - first
            return
        self.columns_left -= 1
        for e in range(first, last):
            self.rows.remove(self.columns.index[e], c)

    def find_pivot(self) -> bool:
        self.best_column, self.best_merit, self.best_ratio = -1, 1e300, 0.0
        searched = 0
        for count in range(1, self.rows_left + 1):
            c = self.columns_by_count.head[count]
            while c >= 0:
                self.search_column(c)
                searched += 1
                if searched >= SEARCH_LIMIT or self.best_merit <= (count - 1.0) * (count - 1.0):
                    return True
                c = self.columns_by_count.following[c]
            i = self.rows_by_count.head[count]
            while i >= 0:
                self.search_row(i)
                searched += 1
                is_enough: bool = searched >= SEARCH_LIMIT or self.best_merit <= count * (count - 1.0)
                if self.best_column >= 0 and is_enough:
                    return True
                if searched >= 4 * SEARCH_LIMIT:  # unacceptable rows abound, but every column has a pivot
                    break
                i = self.rows_by_count.following[i]
        return self.best_column >= 0

    def consider(self, row: cython.int, column: cython.int, value: float, merit: float) -> None:
        ratio = abs(value) / self.column_max[column]
        if ratio * self.pivots.largest_multiplier < 1.0 or abs(value) <= self.pivots.negligible[column]:
            return
        if merit < self.best_merit or ratio > self.best_ratio:
            self.best_row, self.best_column, self.best_merit, self.best_ratio = row, column, merit, ratio

    def search_column(self, c: cython.int) -> None:
        others = self.columns.end[c] - self.columns.start[c] - 1.0
        for e in range(self.columns.start[c], self.columns.end[c]):
            i = self.columns.index[e]
            merit = others * (self.rows.end[i] - self.rows.start[i] - 1)
            if merit <= self.best_merit:
                self.consider(i, c, self.columns.value[e], merit)

    def search_row(self, i: cython.int) -> None:
        others = self.rows.end[i] - self.rows.start[i] - 1.0
        for entry in range(self.rows.start[i], self.rows.end[i]):
            c = self.rows.index[entry]
            merit = others * (self.columns.end[c] - self.columns.start[c] - 1)
            if merit < self.best_merit:
                e = self.columns.start[c]
                while self.columns.index[e] != i:
                    e += 1
                self.pivots.work += e - self.columns.start[c]
                self.consider(i, c, self.columns.value[e], merit)

    def pivot_on(self, row: cython.int, column: cython.int) -> None:
        pivot = self.columns.remove(column, row)
        self.rows.remove(row, column)
        self.columns_by_count.remove(column)
        self.rows_by_count.remove(row)
        length = self.columns.end[column] - self.columns.start[column]
        step = self.pivots.take(row, column, pivot, length)
        self.rows_left -= 1
        self.columns_left -= 1
        self.entries_left -= length + 1
        scanned: cython.longlong = 0
        for e in range(self.columns.start[column], self.columns.end[column]):
            i = self.columns.index[e]
            self.multiplier[i] = self.columns.value[e] / pivot
            self.pivots.lower.append(step, i, self.multiplier[i])
            scanned += self.rows.end[i] - self.rows.start[i]
            self.rows.remove(i, column)
            self.rows_by_count.remove(i)
        self.pivots.reserve_upper(self.rows.end[row] - self.rows.start[row])
        for e in range(self.rows.start[row], self.rows.end[row]):
            self.update_column(self.rows.index[e], step)
        for e in range(self.pivots.lower.start[step], self.pivots.lower.end[step]):
            i = self.pivots.lower.index[e]
            self.multiplier[i] = 0.0
            self.rows_by_count.insert(i, self.rows.end[i] - self.rows.start[i])
        self.pivots.work += 80 + 20 * length
        self.pivots.alarm.rings(scanned)

    def update_column(self, c: cython.int, step: cython.int) -> None:
        """Move the pivot row's entry u to U, and subtract u times the multipliers."""
        self.columns_by_count.remove(c)
        self.entries_left -= self.columns.end[c] - self.columns.start[c]
        u = self.columns.remove(c, self.pivots.row[step])
        self.pivots.add_upper(self.pivots.row[step], c, u)
        self.stamp += 1
        stamp, noise = self.stamp, NOISE
        largest: float = 0.0
        kept = self.columns.start[c]
        for e in range(self.columns.start[c], self.columns.end[c]):
            i = self.columns.index[e]
            value = self.columns.value[e] - u * self.multiplier[i]
            self.updated_in[i] = stamp
            if abs(value) > noise:
                self.columns.index[kept], self.columns.value[kept] = i, value
                kept += 1
                largest = max(largest, abs(value))
            else:
                self.rows.remove(i, c)
        self.columns.end[c] = kept
        for e in range(self.pivots.lower.start[step], self.pivots.lower.end[step]):
            i = self.pivots.lower.index[e]
            if self.updated_in[i] != stamp:
                value = -u * self.pivots.lower.value[e]
                self.columns.append(c, i, value)
                self.rows.append(i, c, 0.0)
                largest = max(largest, abs(value))
        self.column_max[c] = largest
        self.pivots.work += 20 + 3 * (self.columns.end[c] - self.columns.start[c])
        self.file_column(c)
