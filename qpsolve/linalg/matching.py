"""A maximum matching of a sparse matrix's columns to its rows.

Depth-first searches for augmenting paths, in phases that visit each row once and alternate their
direction, with a look ahead for a free row (Pothen and Fan, 1990; Duff, Kaya and Uçar, 2011).
"""

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Ints, ints
from qpsolve.linalg.csc import SparseMatrix

ENTRY_WORK = 4  # told to the alarm for each entry in each phase


def matched_columns(matrix: SparseMatrix) -> Ints:
    """For each row a different column in which it has an entry, or -1. A stop leaves fewer matched."""
    matching: Matching = Matching(matrix)
    with cython.nogil:
        while matching.run_phase():
            pass
    return np.asarray(matching.column_of)


class Matching:
    def __init__(self, matrix: SparseMatrix) -> None:
        self.matrix = matrix
        self.column_of = np.full(matrix.rows, -1, np.int32)  # each row's match, or -1
        self.row_of = np.full(matrix.columns, -1, np.int32)
        self.visited_in = ints(matrix.rows)  # the last phase that reached each row
        self.lookahead = matrix.indptr[: matrix.columns].copy()  # the rows before this entry are matched
        self.path = ints(matrix.columns)  # the columns of the present search
        self.tried = ints(matrix.columns)  # how many of its rows each has tried
        self.phase = 0
        self.alarm = Alarm()

    def run_phase(self) -> bool:
        """Return whether another is worth running."""
        self.phase += 1
        grew: bool = False
        for j in range(self.matrix.columns):
            if self.row_of[j] < 0 and self.augment(j):
                grew = True
        return grew and not self.alarm.rings(ENTRY_WORK * len(self.matrix.index))

    def augment(self, first: cython.int) -> bool:
        """Search for an augmenting path from this unmatched column, and flip it if there is one."""
        depth = 0
        self.path[0] = first
        self.tried[0] = 0
        while depth >= 0:
            i = self.free_row(self.path[depth])
            if i >= 0:
                self.flip_path(depth, i)
                return True
            i = self.next_row(depth)
            if i < 0:
                depth -= 1
            else:
                depth += 1
                self.path[depth] = self.column_of[i]
                self.tried[depth] = 0
        return False

    def free_row(self, j: cython.int) -> int:
        while self.lookahead[j] < self.matrix.start[j + 1]:
            i = self.matrix.index[self.lookahead[j]]
            self.lookahead[j] += 1
            if self.column_of[i] < 0:
                return i
        return -1

    def next_row(self, depth: cython.int) -> int:
        """The column's next unvisited row, or -1: forwards in odd phases, and backwards in even ones."""
        first, last = self.matrix.start[self.path[depth]], self.matrix.start[self.path[depth] + 1]
        while self.tried[depth] < last - first:
            e = first + self.tried[depth] if self.phase & 1 else last - 1 - self.tried[depth]
            self.tried[depth] += 1
            i = self.matrix.index[e]
            if self.visited_in[i] != self.phase and i != self.row_of[self.path[depth]]:
                self.visited_in[i] = self.phase
                return i
        return -1

    def flip_path(self, depth: cython.int, i: cython.int) -> None:
        """The last column takes the free row i, and hands its own to the column before it."""
        self.visited_in[i] = self.phase
        for k in range(depth, -1, -1):
            j = self.path[k]
            self.column_of[i] = j
            self.row_of[j], i = i, self.row_of[j]
