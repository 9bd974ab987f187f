"""A sparse matrix whose entries come and go in constant time, being doubly linked along rows and columns.

Column j is item j and row i is item n + i, in `count` and `head`.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import enlarged, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.presolve.thresholds import ENTRY_WORK


class LinkedMatrix:
    def __init__(self, m: int, n: int, entries: int) -> None:
        self.n = n
        self.m = m
        self.round = 0
        self.work = 0

        # By item
        self.count = ints(n + m)  # of its entries
        self.head = np.full(n + m, -1, np.int32)  # its first entry; -1 ends every list
        self.changed_in = ints(n + m)  # the round of its last change
        self.is_stale = np.ones(n + m, np.int32)  # whether it has changed since its owner cleared this

        # By entry
        room = entries + entries // 4 + 16  # for some fill; it grows on demand
        self.row, self.column = ints(room), ints(room)
        self.value = floats(room)
        self.next_in_row, self.previous_in_row = ints(room), ints(room)
        self.next_in_column, self.previous_in_column = ints(room), ints(room)
        self.used = 0  # places taken
        self.spare = -1  # the first of the places that `discard` gave back, listed through `previous_in_row`
        self.entries = 0  # that are linked

    def load(self, A: SparseMatrix) -> None:
        """Fill the empty matrix. Backwards, since each entry goes to the head of its lists."""
        for j in range(self.n - 1, -1, -1):
            first, last = A.start[j], A.start[j + 1] - 1
            for e in range(last, first - 1, -1):
                i = A.index[e]
                after = self.head[self.n + i]
                self.row[e], self.column[e] = i, j
                self.value[e] = A.value[e]
                self.next_in_column[e] = e + 1 if e < last else -1
                self.previous_in_column[e] = e - 1 if e > first else -1
                self.next_in_row[e], self.previous_in_row[e] = after, -1
                if after >= 0:
                    self.previous_in_row[after] = e
                self.head[self.n + i] = e
                self.count[self.n + i] += 1
            self.head[j] = first if first <= last else -1
            self.count[j] = last + 1 - first
        self.used = self.entries = A.start[self.n]
        self.work += 2 * ENTRY_WORK * cython.cast(cython.longlong, self.entries)

    def find(self, i: cython.int, j: cython.int) -> int:
        """Entry (i, j), or -1."""
        self.work += min(self.count[j], self.count[self.n + i])
        if self.count[j] <= self.count[self.n + i]:
            e = self.head[j]
            while e >= 0 and self.row[e] != i:
                e = self.next_in_column[e]
        else:
            e = self.head[self.n + i]
            while e >= 0 and self.column[e] != j:
                e = self.next_in_row[e]
        return e

    def touch(self, k: cython.int) -> None:
        """Note a change to an item, so that the rules look at it again."""
        self.changed_in[k] = self.round
        self.is_stale[k] = True
        self.work += ENTRY_WORK

    def link(self, i: cython.int, j: cython.int, value: float) -> None:
        e = self.take_place()
        k = self.n + i
        self.row[e], self.column[e] = i, j
        self.value[e] = value
        self.next_in_row[e], self.next_in_column[e] = self.head[k], self.head[j]
        self.previous_in_row[e] = self.previous_in_column[e] = -1
        if self.head[k] >= 0:
            self.previous_in_row[self.head[k]] = e
        if self.head[j] >= 0:
            self.previous_in_column[self.head[j]] = e
        self.head[k] = self.head[j] = e
        self.count[k] += 1
        self.count[j] += 1
        self.entries += 1
        self.touch(k)
        self.touch(j)

    def take_place(self) -> int:
        e = self.spare
        if e >= 0:
            self.spare = self.previous_in_row[e]
            return e
        if self.used == len(self.value):
            with cython.gil:
                self.enlarge(2 * self.used)
        self.used += 1
        return self.used - 1

    def enlarge(self, room: int) -> None:
        self.row = enlarged(self.row, room)
        self.column = enlarged(self.column, room)
        self.value = enlarged(self.value, room)
        self.next_in_row = enlarged(self.next_in_row, room)
        self.previous_in_row = enlarged(self.previous_in_row, room)
        self.next_in_column = enlarged(self.next_in_column, room)
        self.previous_in_column = enlarged(self.previous_in_column, room)

    def unlink(self, e: cython.int) -> None:
        """The entry keeps its own links, so a loop over its row or column can go on from it."""
        k, j = self.n + self.row[e], self.column[e]
        before, after = self.previous_in_row[e], self.next_in_row[e]
        if before >= 0:
            self.next_in_row[before] = after
        else:
            self.head[k] = after
        if after >= 0:
            self.previous_in_row[after] = before
        before, after = self.previous_in_column[e], self.next_in_column[e]
        if before >= 0:
            self.next_in_column[before] = after
        else:
            self.head[j] = after
        if after >= 0:
            self.previous_in_column[after] = before
        self.count[k] -= 1
        self.count[j] -= 1
        self.entries -= 1
        self.touch(k)
        self.touch(j)

    def discard(self, e: cython.int) -> None:
        """`unlink`, and let the next `link` use its place."""
        self.unlink(e)
        self.row[e] = -1
        self.previous_in_row[e] = self.spare
        self.spare = e
