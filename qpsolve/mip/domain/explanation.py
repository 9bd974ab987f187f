"""A set of changes on the trail that cannot hold together, which conflict analysis rewrites."""

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.heap import Heap
from qpsolve.mip.domain.trail import Trail

RECENCY = 1e-3  # among candidates that matter equally, the later ones are left out first
ADD_WORK = 10


class Explanation:
    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.changes = Heap(0)  # positions, the latest first
        self.stamp = 0
        self.seen = ints(0)  # by position: equal to `stamp` once it has been added

        # Changes that a linear inequality may or may not need
        self.candidates = Heap(0)
        self.contribution = floats(0)  # by position

    def clear(self) -> None:
        if self.trail.top > len(self.seen):
            with cython.gil:
                room = 2 * self.trail.top
                self.changes, self.candidates = Heap(room), Heap(room)
                self.seen = ints(room)
                self.contribution = floats(room)
        self.stamp += 1
        self.changes.count = 0
        self.candidates.count = 0

    def is_given(self, position: cython.int) -> bool:
        """Whether it costs nothing: it is in the set, or holds before any decision."""
        return position < 0 or self.trail.decision[position] < 0 or self.seen[position] == self.stamp

    def add(self, position: cython.int) -> None:
        if not self.is_given(position):
            self.seen[position] = self.stamp
            self.changes.push(-position, position)
            self.trail.work += ADD_WORK

    def offer(self, position: cython.int, contribution: float) -> None:
        """A change that adds so much to the least activity of an inequality. `choose` must follow."""
        if not self.is_given(position):
            self.contribution[position] = contribution
            self.candidates.push(contribution * (1.0 - RECENCY * position / self.trail.top), position)
            self.trail.work += ADD_WORK

    def choose(self, surplus: float) -> None:
        """Add what was offered, but for the smallest contributions, which together are below the surplus."""
        while self.candidates.count and self.contribution[self.candidates.item[0]] < surplus:
            surplus -= self.contribution[self.candidates.pop()]
        for k in range(self.candidates.count):
            self.add(self.candidates.item[k])
        self.candidates.count = 0
