"""Doubly linked lists of items by their count, from which eliminations choose a sparse pivot."""

import cython

from qpsolve.linalg.arrays import ints


class Buckets:
    """The first of list c has preceding = -1 - c."""

    def __init__(self, items: int, counts: int) -> None:
        self.head, self.following, self.preceding = ints(counts + 1), ints(items), ints(items)

    def empty(self, counts: cython.int) -> None:
        for count in range(counts + 1):
            self.head[count] = -1

    def insert(self, item: cython.int, count: cython.int) -> None:
        first = self.head[count]
        self.following[item], self.preceding[item], self.head[count] = first, -1 - count, item
        if first >= 0:
            self.preceding[first] = item

    def remove(self, item: cython.int) -> None:
        before, after = self.preceding[item], self.following[item]
        if before >= 0:
            self.following[before] = after
        else:
            self.head[-1 - before] = after
        if after >= 0:
            self.preceding[after] = before
