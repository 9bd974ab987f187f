"""Finds the largest of many scores, of which an iteration usually changes few.

A shortlist holds every item that scores above a cutoff, so the choice is exact as long as its best
reaches the cutoff. When iterations change many scores, a plain scan is faster and is used instead.
"""

import math

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.heap import Heap
from qpsolve.linalg.vector import WorkVector

SMALL = 200  # items below which a shortlist never pays


class Ranking:
    """The owner writes `score` (zero for no candidate), and then says what changed."""

    def __init__(self, size: cython.int) -> None:
        self.size, self.count = size, 0
        self.wanted = 20 + int(2 * math.sqrt(size))
        self.score, self.shortlist, self.listed = floats(size), ints(size + 1), ints(size)
        self.cutoff = self.usual_changes = 0.0
        self.valid = False
        self.heap = Heap(self.wanted + 1)

    def invalidate(self) -> None:
        self.valid = False

    def changed(self, i: cython.int) -> None:
        if self.valid and self.score[i] > self.cutoff and not self.listed[i]:
            self.shortlist[self.count], self.listed[i] = i, True
            self.count += 1

    def changed_all(self, v: WorkVector) -> None:
        self.usual_changes = 0.9 * self.usual_changes + 0.1 * v.count
        if 8 * self.usual_changes > self.size:
            self.valid = False
        if self.valid:
            for k in range(v.count):
                self.changed(v.index[k])

    def best(self) -> int:
        """The item with the largest positive score, or -1."""
        if self.valid and self.count <= 4 * self.wanted:
            best = self.best_listed()
            if best >= 0 or self.cutoff == 0.0:
                return best
        if self.size < SMALL or 12 * self.usual_changes > self.size:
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
        best, highest, kept, cutoff = -1, 0.0, 0, self.cutoff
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
        self.heap.count, cutoff = 0, 0.0
        for i in range(self.size):
            if self.score[i] > cutoff:
                self.heap.push(self.score[i], i)
                if self.heap.count > self.wanted:
                    cutoff = self.heap.key[0]
                    self.heap.pop()
        self.count, self.cutoff, self.valid = self.heap.count, cutoff, True
        for k in range(self.count):
            self.shortlist[k], self.listed[self.heap.item[k]] = self.heap.item[k], True
