"""Last stage of the LU: what has filled in is eliminated densely, with partial pivoting."""

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.buckets import Buckets
from qpsolve.linalg.line_storage import LineStorage
from qpsolve.linalg.lu.pivots import Pivots
from qpsolve.linalg.thresholds import NOISE


class DenseBlock:
    """`value` is column-major; `rows` and `columns` say which of the whole matrix it holds."""

    def __init__(self, rows: int, columns: int, pivots: Pivots) -> None:
        self.pivots, self.value, self.height, self.width = pivots, floats(0), 0, 0
        self.rows, self.columns, self.place_of_row = ints(rows), ints(columns), ints(rows)

    def load(self, columns: LineStorage, by_count: Buckets, width: cython.longlong) -> None:
        """Copy the rows and columns that have no pivot yet, the shortest columns first."""
        self.height = self.width = 0
        for i in range(len(self.rows)):
            if self.pivots.step_of_row[i] < 0:
                self.rows[self.height], self.place_of_row[i] = i, self.height
                self.height += 1
        if self.height * width > len(self.value):
            with cython.gil:
                self.value = floats(2 * self.height * width)
        for e in range(self.height * width):
            self.value[e] = 0.0
        for count in range(1, self.height + 1):
            c = by_count.head[count]
            while c >= 0:
                for e in range(columns.start[c], columns.end[c]):
                    self.value[self.width * self.height + self.place_of_row[columns.index[e]]] = (
                        columns.value[e]
                    )
                self.columns[self.width] = c
                self.width += 1
                c = by_count.following[c]

    def eliminate(self) -> None:
        """Rows above `top` have their pivots."""
        height = self.height
        top: cython.longlong = 0
        for k in range(self.width):
            if top == height or self.pivots.must_stop():
                return
            base, c, best = k * height, self.columns[k], top
            for r in range(top + 1, height):
                if abs(self.value[base + r]) > abs(self.value[base + best]):
                    best = r
            pivot = self.value[base + best]
            if abs(pivot) <= self.pivots.negligible[c]:
                continue
            row = self.rows[best]
            self.rows[best], self.value[base + best] = self.rows[top], self.value[base + top]
            step = self.pivots.take(row, c, pivot, height - top - 1)
            for r in range(top + 1, height):
                self.value[base + r] /= pivot
                if abs(self.value[base + r]) > NOISE:
                    self.pivots.lower.append(step, self.rows[r], self.value[base + r])
            self.pivots.reserve_upper(self.width - k)
            for later in range(k + 1, self.width):
                other = later * height
                u, self.value[other + best] = self.value[other + best], self.value[other + top]
                if abs(u) > NOISE:
                    self.pivots.add_upper(row, self.columns[later], u)
                    for r in range(top + 1, height):
                        self.value[other + r] -= u * self.value[base + r]
            self.pivots.work += (self.width - k) * (10 + (height - top) // 3)
            top += 1
