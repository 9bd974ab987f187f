"""Finds the largest of many scores, of which an iteration usually changes few.

A shortlist holds every item that scores above a cutoff, so the choice is exact as long as its best
reaches the cutoff. When iterations change many scores, a plain scan is faster and is used instead.

Compare Hall and McKinnon (2005), "Hyper-sparsity in the revised simplex method and how to exploit it".
"""

import math

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.heap import Heap
from qpsolve.linalg.vector import WorkVector

SMALL = 200  # items below which a shortlist never pays
SHORTEST_LIST = 20  # a new shortlist has this many items, plus twice the root of their number
MOST_GROWTH = 4  # a shortlist that has grown by this factor is built anew
SMOOTHING = 0.1  # the latest iteration's weight in `usual_changes`
ITEMS_TO_KEEP = 8  # for each usual change, below which keeping the shortlist costs more than a scan
ITEMS_TO_BUILD = 12  # the same for building one; higher, so that the choice does not go to and fro


class Ranking:
    """The owner writes `score` (zero for no candidate), and then says what changed."""

    def __init__(self, size: cython.int) -> None:
        self.size = size
        self.score = floats(size)
        self.shortlist = ints(size + 1)
        self.count = 0  # of the shortlist
        self.wanted = SHORTEST_LIST + int(2 * math.sqrt(size))  # the length of a new one
        self.listed = ints(size)  # a flag for each item
        self.cutoff = 0.0
        self.valid = False  # whether every item above the cutoff is listed
        self.usual_changes = 0.0  # a moving average of the scores that an iteration changes
        self.heap = Heap(self.wanted + 1)  # workspace of `rebuild`

    def invalidate(self) -> None:
        self.valid = False

    def changed(self, i: cython.int) -> None:
        if self.valid and self.score[i] > self.cutoff and not self.listed[i]:
            self.shortlist[self.count] = i
            self.listed[i] = True
            self.count += 1

    def changed_all(self, v: WorkVector) -> None:
        self.usual_changes = (1.0 - SMOOTHING) * self.usual_changes + SMOOTHING * v.count
        if ITEMS_TO_KEEP * self.usual_changes > self.size:
            self.valid = False
        if self.valid:
            for k in range(v.count):
                self.changed(v.index[k])

    def best(self) -> int:
        """The item with the largest positive score, or -1."""
        if self.valid and self.count <= MOST_GROWTH * self.wanted:
            best = self.best_listed()
            if best >= 0 or self.cutoff == 0.0:
                return best
        if self.size < SMALL or ITEMS_TO_BUILD * self.usual_changes > self.size:
            return self.best_of_all()
        self.rebuild()
        return self.best_listed()

    def best_of_all(self) -> int:
        best, highest = -1, 0.0
        for i in range(self.size):
            if self.score[i] > highest:
                best, highest = i, self.score[i]
        return best

    def best_listed(self) -> int:
        """Also drops the items that no longer qualify."""
        best, highest = -1, 0.0
        kept = 0
        cutoff = self.cutoff
        for k in range(self.count):
            i = self.shortlist[k]
            score = self.score[i]
            if score < cutoff or score == 0.0:
                self.listed[i] = False
                continue
            self.shortlist[kept] = i
            kept += 1
            if score > highest:
                best, highest = i, score
        self.count = kept
        return best

    def rebuild(self) -> None:
        for k in range(self.count):
            self.listed[self.shortlist[k]] = False
        self.heap.count = 0
        cutoff = 0.0
        for i in range(self.size):
            if self.score[i] > cutoff:
                self.heap.push(self.score[i], i)
                if self.heap.count > self.wanted:
                    cutoff = self.heap.key[0]
                    self.heap.pop()
        self.count = self.heap.count
        self.cutoff = cutoff
        self.valid = True
        for k in range(self.count):
            self.shortlist[k] = self.heap.item[k]
            self.listed[self.heap.item[k]] = True
