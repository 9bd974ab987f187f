"""Second stage of the LU: Markowitz elimination of the bump, until it has filled in.

The pivot has a small merit (r - 1)(c - 1), for r and c entries in its row and column, among those
entries whose multipliers stay within the LU factor tolerance. A column with no acceptable entry is
left without a pivot. The active submatrix is held by columns, and its pattern also by rows. A row that
loses an entry may stay a while in a bucket that overstates it, which only delays its turn in the search.

Markowitz (1957), The elimination form of the inverse and its application to linear programming. The search of
only a few of the shortest rows and columns follows Zlatev (1980) and Suhl and Suhl (1990).
"""

from math import inf

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.buckets import Buckets
from qpsolve.linalg.line_storage import LineStorage
from qpsolve.linalg.lu.dense_block import DenseBlock
from qpsolve.linalg.lu.pivots import Pivots
from qpsolve.linalg.lu.singletons import Singletons
from qpsolve.linalg.thresholds import NOISE

SEARCH_LIMIT = 4  # rows and columns examined for each pivot; more seldom finds a better one
ROW_SEARCH_LIMIT = 4 * SEARCH_LIMIT  # unacceptable rows may abound, whereas every column has a pivot
FAIRLY_DENSE = 0.3  # a density that only the monitoring file reports
DENSE = 0.6  # the density that ends the sparse stage
SMALLEST_DENSE_BLOCK = 8  # columns; fewer are not worth copying
SPARE_ROOM = 4  # for fill, in each row and column

# Counted work
LOAD_WORK = 10  # for each entry of the bump
PIVOT_WORK = 80  # for each pivot
MULTIPLIER_WORK = 20  # and each of its multipliers
COLUMN_WORK = 20  # for each column that it updates
ENTRY_WORK = 3  # and each entry of that column


class Markowitz:
    def __init__(self, rows: int, columns: int, entries: int, pivots: Pivots) -> None:
        self.pivots = pivots
        self.size = rows
        self.block = DenseBlock(rows, columns, pivots)

        # The active submatrix
        self.columns = LineStorage(columns, entries)
        self.rows = LineStorage(rows, entries)  # the pattern alone
        longest = max(rows, columns)
        self.rows_by_count, self.columns_by_count = Buckets(rows, longest), Buckets(columns, longest)
        self.column_max = floats(columns)  # the size of each column's largest entry
        self.rows_left, self.columns_left = 0, 0
        self.entries_left = 0

        # The best pivot of the search so far
        self.best_row, self.best_column = 0, 0
        self.best_merit = 0.0
        self.best_ratio = 0.0  # to its column's largest entry, which breaks ties

        # The elimination of one pivot
        self.multiplier = floats(rows)  # zero outside the pivot column
        self.stamp = 0  # counts the updates of columns
        self.updated_in = ints(rows)  # the last of those that found an entry in each row; the others fill in

        # For the monitoring file
        self.merit_sum = 0.0
        self.columns_when_fairly_dense = 0
        self.columns_when_dense = 0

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
        """Copy the bump. Its columns' entries in rows that have a pivot go to U."""
        self.rows.used = self.columns.used = 0
        self.stamp = 0
        self.entries_left = 0
        self.columns_left = 0
        self.rows_left = self.size - self.pivots.count
        longest: cython.int = max(self.size, first_stage.columns) - self.pivots.count
        self.rows_by_count.clear(longest)
        self.columns_by_count.clear(longest)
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
            self.insert_column(c)
        for i in range(self.size):
            if self.pivots.step_of_row[i] < 0:
                self.rows_by_count.insert(i, self.rows.end[i] - self.rows.start[i])
        self.pivots.work += LOAD_WORK * self.entries_left

    def insert_column(self, c: cython.int) -> None:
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
        """Search columns and rows by rising count, up to the limit or until no later merit can be smaller."""
        self.best_column = -1
        self.best_merit = inf
        self.best_ratio = 0.0
        searched = 0
        for count in range(1, self.rows_left + 1):
            c = self.columns_by_count.head[count]
            while c >= 0:
                self.search_column(c)
                searched += 1
                if searched >= SEARCH_LIMIT or self.best_merit <= (count - 1.0) * (count - 1.0):
                    return True
                c = self.columns_by_count.next[c]
            i = self.rows_by_count.head[count]
            while i >= 0:
                self.search_row(i)
                searched += 1
                is_enough: bool = searched >= SEARCH_LIMIT or self.best_merit <= count * (count - 1.0)
                if self.best_column >= 0 and is_enough:
                    return True
                if searched >= ROW_SEARCH_LIMIT:
                    break
                i = self.rows_by_count.next[i]
        return self.best_column >= 0

    def consider(self, row: cython.int, column: cython.int, value: float, merit: float) -> None:
        ratio = abs(value) / self.column_max[column]
        if ratio * self.pivots.largest_multiplier < 1.0 or abs(value) <= self.pivots.negligible[column]:
            return
        if merit < self.best_merit or ratio > self.best_ratio:
            self.best_row, self.best_column = row, column
            self.best_merit = merit
            self.best_ratio = ratio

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
        self.pivots.work += PIVOT_WORK + MULTIPLIER_WORK * length
        self.pivots.alarm.rings(scanned)

    def update_column(self, c: cython.int, step: cython.int) -> None:
        """Move the pivot row's entry u to U, and subtract u times the multipliers."""
        self.columns_by_count.remove(c)
        self.entries_left -= self.columns.end[c] - self.columns.start[c]
        u = self.columns.remove(c, self.pivots.row[step])
        self.pivots.add_upper(self.pivots.row[step], c, u)
        self.stamp += 1
        stamp = self.stamp
        noise = NOISE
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
            if self.updated_in[i] != stamp:  # fill
                value = -u * self.pivots.lower.value[e]
                self.columns.append(c, i, value)
                self.rows.append(i, c, 0.0)
                largest = max(largest, abs(value))
        self.column_max[c] = largest
        self.pivots.work += COLUMN_WORK + ENTRY_WORK * (self.columns.end[c] - self.columns.start[c])
        self.insert_column(c)
