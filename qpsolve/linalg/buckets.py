"""Doubly linked lists of items by their count, from which eliminations choose a sparse pivot."""

import cython

from qpsolve.linalg.arrays import ints


class Buckets:
    """-1 ends a list. The first item of list c has previous = -1 - c, so `remove` needs no count."""

    def __init__(self, items: int, counts: int) -> None:
        self.head = ints(counts + 1)  # the first item with each count
        self.next, self.previous = ints(items), ints(items)

    def clear(self, counts: cython.int) -> None:
        for count in range(counts + 1):
            self.head[count] = -1

    def insert(self, item: cython.int, count: cython.int) -> None:
        first = self.head[count]
        self.next[item] = first
        self.previous[item] = -1 - count
        self.head[count] = item
        if first >= 0:
            self.previous[first] = item

    def remove(self, item: cython.int) -> None:
        before, after = self.previous[item], self.next[item]
        if before >= 0:
            self.next[before] = after
        else:
            self.head[-1 - before] = after
        if after >= 0:
            self.previous[after] = before
