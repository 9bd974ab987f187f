"""First stage of the LU: pivots alone in their column or row. They need no arithmetic and make no fill.

What is left is the bump, or nucleus (Suhl and Suhl, 1990).
"""

import cython

from qpsolve.linalg.arrays import Ints, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.lu.pivots import Pivots

ENTRY_WORK = 6  # counted for each entry of the chosen columns
ROW_WORK = 10  # and for each row


class Singletons:
    """Column c of the matrix being factorized is column chosen[c] of `matrix`.

    The counts are those of the rows and columns that have no pivot yet; they are left for the next stage.
    """

    def __init__(self, matrix: SparseMatrix, pivots: Pivots) -> None:
        self.matrix = matrix
        self.pivots = pivots
        self.chosen = ints(0)
        self.columns = 0  # how many are chosen
        self.entries = 0  # in those columns
        self.largest_entry = 0.0
        self.row_count, self.column_count = ints(matrix.rows), ints(matrix.columns)
        self.row_start = ints(matrix.rows + 1)  # of each row in `row_columns`
        self.row_columns = ints(matrix.nnz)  # the pattern by rows, without the unit columns
        self.stack = ints(max(matrix.rows, matrix.columns))  # singletons that wait for their turn
        self.column_singletons, self.row_singletons = 0, 0  # pivots of each kind

    def eliminate(self, chosen: Ints, columns: cython.int) -> None:
        self.chosen = chosen
        self.columns = columns
        self.take_unit_columns()
        self.list_rows()
        self.take_column_singletons()
        self.column_singletons = self.pivots.count
        self.take_row_singletons()
        self.row_singletons = self.pivots.count - self.column_singletons
        self.pivots.work += ENTRY_WORK * self.entries + ROW_WORK * self.matrix.rows

    def take_unit_columns(self) -> None:
        """Slacks and their like go first, so that their rows need not be listed."""
        self.entries = 0
        self.largest_entry = 0.0
        for c in range(self.columns):
            first, last = self.matrix.start[self.chosen[c]], self.matrix.start[self.chosen[c] + 1]
            largest: float = 0.0
            for e in range(first, last):
                largest = max(largest, abs(self.matrix.value[e]))
            self.entries += last - first
            self.largest_entry = max(self.largest_entry, largest)
            self.pivots.negligible[c] = self.pivots.singularity_tolerance * max(1.0, largest)
            if last - first == 1 and largest > self.pivots.negligible[c]:
                row = self.matrix.index[first]
                if self.pivots.step_of_row[row] < 0:
                    self.pivots.take(row, c, self.matrix.value[first], 0)
        self.pivots.reserve_upper(self.entries)

    def list_rows(self) -> None:
        for i in range(self.matrix.rows):
            self.row_count[i] = 0
        for c in range(self.columns):
            count = 0
            if self.pivots.step_of_column[c] < 0:
                for e in range(self.matrix.start[self.chosen[c]], self.matrix.start[self.chosen[c] + 1]):
                    i = self.matrix.index[e]
                    self.row_count[i] += 1
                    count += 1 if self.pivots.step_of_row[i] < 0 else 0
            self.column_count[c] = count
        total = 0
        for i in range(self.matrix.rows):
            total += self.row_count[i]
            self.row_start[i] = total
        self.row_start[self.matrix.rows] = total
        for c in range(self.columns):
            if self.pivots.step_of_column[c] < 0:
                for e in range(self.matrix.start[self.chosen[c]], self.matrix.start[self.chosen[c] + 1]):
                    i = self.matrix.index[e]
                    self.row_start[i] -= 1
                    self.row_columns[self.row_start[i]] = c

    def take_column_singletons(self) -> None:
        top = 0
        for c in range(self.columns):
            if self.column_count[c] == 1:
                self.stack[top] = c
                top += 1
        while top:
            top -= 1
            c = self.stack[top]
            if self.column_count[c] != 1:
                continue
            e = self.matrix.start[self.chosen[c]]
            while self.pivots.step_of_row[self.matrix.index[e]] >= 0:
                e += 1
            row = self.matrix.index[e]
            if not self.take(row, c):
                continue
            for e in range(self.row_start[row], self.row_start[row + 1]):
                other = self.row_columns[e]
                self.column_count[other] -= 1
                if self.column_count[other] == 1:
                    self.stack[top] = other
                    top += 1

    def take_row_singletons(self) -> None:
        top = 0
        for i in range(self.matrix.rows):
            if self.row_count[i] == 1 and self.pivots.step_of_row[i] < 0:
                self.stack[top] = i
                top += 1
        while top:
            top -= 1
            row = self.stack[top]
            if self.row_count[row] != 1:
                continue
            e = self.row_start[row]
            while self.pivots.step_of_column[self.row_columns[e]] >= 0:
                e += 1
            if not self.take(row, self.row_columns[e]):
                continue
            step = self.pivots.count - 1
            for e in range(self.pivots.lower.start[step], self.pivots.lower.end[step]):
                i = self.pivots.lower.index[e]
                self.row_count[i] -= 1
                if self.row_count[i] == 1:
                    self.stack[top] = i
                    top += 1

    def take(self, row: cython.int, column: cython.int) -> bool:
        """Pivot here if that is stable, splitting the column between U and L."""
        first, last = self.matrix.start[self.chosen[column]], self.matrix.start[self.chosen[column] + 1]
        pivot = 0.0
        largest: float = 0.0
        for e in range(first, last):
            if self.matrix.index[e] == row:
                pivot = self.matrix.value[e]
            elif self.pivots.step_of_row[self.matrix.index[e]] < 0:
                largest = max(largest, abs(self.matrix.value[e]))
        if abs(pivot) <= self.pivots.negligible[column]:
            return False
        if abs(pivot) * self.pivots.largest_multiplier < largest:
            return False
        step = self.pivots.take(row, column, pivot, self.column_count[column] - 1)
        for e in range(first, last):
            i = self.matrix.index[e]
            if self.pivots.step_of_row[i] < 0:
                self.pivots.lower.append(step, i, self.matrix.value[e] / pivot)
            elif i != row:
                self.pivots.add_upper(i, column, self.matrix.value[e])
        return True
