"""Last stage of the LU: what has filled in is eliminated densely, with partial pivoting."""

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.buckets import Buckets
from qpsolve.linalg.line_storage import LineStorage
from qpsolve.linalg.lu.pivots import Pivots
from qpsolve.linalg.thresholds import NOISE

COLUMN_WORK = 10  # counted for each column that a pivot updates,
ENTRIES_PER_WORK = 3  # and one more for so many of its entries


class DenseBlock:
    def __init__(self, rows: int, columns: int, pivots: Pivots) -> None:
        self.pivots = pivots
        self.height, self.width = 0, 0
        self.value = floats(0)  # column-major; it grows on demand
        self.rows, self.columns = ints(rows), ints(columns)  # which of the whole matrix it holds
        self.place_of_row = ints(rows)  # the inverse of `rows`, as loaded

    def load(self, columns: LineStorage, by_count: Buckets, width: cython.longlong) -> None:
        """Copy the rows and columns that have no pivot yet, the shortest columns first."""
        self.height = self.width = 0
        for i in range(len(self.rows)):
            if self.pivots.step_of_row[i] < 0:
                self.rows[self.height] = i
                self.place_of_row[i] = self.height
                self.height += 1
        if self.height * width > len(self.value):
            with cython.gil:
                self.value = floats(2 * self.height * width)
        for e in range(self.height * width):
            self.value[e] = 0.0
        for count in range(1, self.height + 1):
            c = by_count.head[count]
            while c >= 0:
                base = self.width * self.height
                for e in range(columns.start[c], columns.end[c]):
                    self.value[base + self.place_of_row[columns.index[e]]] = columns.value[e]
                self.columns[self.width] = c
                self.width += 1
                c = by_count.next[c]

    def eliminate(self) -> None:
        """Rows above `top` have their pivots."""
        height = self.height
        top: cython.longlong = 0
        for k in range(self.width):
            if top == height or self.pivots.must_stop():
                return
            c = self.columns[k]
            base = k * height
            best = top
            for r in range(top + 1, height):
                if abs(self.value[base + r]) > abs(self.value[base + best]):
                    best = r
            pivot = self.value[base + best]
            if abs(pivot) <= self.pivots.negligible[c]:
                continue
            row = self.rows[best]
            # Half an interchange: row `top` moves down, and the pivot row goes straight to U.
            self.rows[best] = self.rows[top]
            self.value[base + best] = self.value[base + top]
            step = self.pivots.take(row, c, pivot, height - top - 1)
            for r in range(top + 1, height):
                self.value[base + r] /= pivot
                if abs(self.value[base + r]) > NOISE:
                    self.pivots.lower.append(step, self.rows[r], self.value[base + r])
            self.pivots.reserve_upper(self.width - k)
            for later in range(k + 1, self.width):
                other = later * height
                u = self.value[other + best]
                self.value[other + best] = self.value[other + top]
                if abs(u) > NOISE:
                    self.pivots.add_upper(row, self.columns[later], u)
                    for r in range(top + 1, height):
                        self.value[other + r] -= u * self.value[base + r]
            self.pivots.work += (self.width - k) * (COLUMN_WORK + (height - top) // ENTRIES_PER_WORK)
            top += 1
