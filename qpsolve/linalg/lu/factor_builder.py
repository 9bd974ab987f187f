"""From the record of a finished elimination to L and U, each by columns and by rows."""

import cython

from qpsolve.linalg.arrays import ints
from qpsolve.linalg.lu.pivots import Pivots
from qpsolve.linalg.lu.triangle import Triangle

SPARE_ROOM = 3  # in each row of U, for the entries of updates


class FactorBuilder:
    def __init__(self, size: int) -> None:
        self.row_length, self.column_length = ints(size), ints(size)

    def build_lower(self, pivots: Pivots, lower: Triangle, transposed: Triangle) -> None:
        """Pivots with empty lines affect no others, so they go last, where a solve passes them quickly."""
        size = pivots.count
        self.row_length[:] = 0
        lower.used = transposed.used = 0
        # L by columns
        front, back = 0, size
        for step in range(size):
            first, last = pivots.lower.start[step], pivots.lower.end[step]
            if first == last:
                back -= 1
                lower.set_pivot(back, pivots.row[step], 1.0, 0)
                continue
            lower.set_pivot(front, pivots.row[step], 1.0, last - first)
            shift = lower.start[front] - first
            for e in range(first, last):
                i = pivots.lower.index[e]
                lower.index[e + shift], lower.value[e + shift] = i, pivots.lower.value[e]
                self.row_length[i] += 1
            lower.end[front] = last + shift
            front += 1
        lower.empty_from = front
        lower.last = size

        # L by rows
        front, back = 0, size
        for step in range(size - 1, -1, -1):
            row = pivots.row[step]
            if self.row_length[row]:
                transposed.set_pivot(front, row, 1.0, self.row_length[row])
                front += 1
            else:
                back -= 1
                transposed.set_pivot(back, row, 1.0, 0)
        transposed.empty_from = front
        transposed.last = size
        for k in range(lower.empty_from):
            for e in range(lower.start[k], lower.end[k]):
                line = transposed.position[lower.index[e]]
                place = transposed.end[line]
                transposed.index[place], transposed.value[place] = lower.row[k], lower.value[e]
                transposed.end[line] = place + 1

    def build_upper(self, pivots: Pivots, upper: Triangle, transposed: Triangle) -> None:
        """U is solved from its last pivot, so updates take the free positions before `first`."""
        size = pivots.count
        end: cython.int = len(upper.row)
        self.row_length[:] = 0
        self.column_length[:] = 0
        for e in range(pivots.upper.used):
            step = pivots.step_of_column[pivots.upper_column[e]]
            if step >= 0:
                self.row_length[pivots.upper.index[e]] += 1
                self.column_length[step] += 1
        upper.used = transposed.used = 0
        upper.first, upper.last = end - size, end
        upper.empty_from = upper.first
        transposed.last = transposed.empty_from = size
        for step in range(size - 1, -1, -1):
            upper.set_pivot(end - 1 - step, pivots.row[step], pivots.pivot[step], self.column_length[step])
            if self.column_length[step]:
                upper.empty_from = end - step
        for step in range(size):
            row = pivots.row[step]
            transposed.set_pivot(step, row, pivots.pivot[step], self.row_length[row] + SPARE_ROOM)
        for e in range(pivots.upper.used):
            step = pivots.step_of_column[pivots.upper_column[e]]
            if step >= 0:
                i, value = pivots.upper.index[e], pivots.upper.value[e]
                place = upper.end[end - 1 - step]
                upper.index[place], upper.value[place] = i, value
                upper.end[end - 1 - step] = place + 1
                line = transposed.position[i]
                place = transposed.end[line]
                transposed.index[place], transposed.value[place] = pivots.row[step], value
                transposed.end[line] = place + 1
