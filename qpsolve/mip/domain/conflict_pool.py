"""Conflicts: sets of bounds on integers that no better point satisfies together.

When all but one of them hold, the last must fail. Each conflict watches two that do not hold yet, and is
looked at only when one of those comes to: Moskewicz, Madigan, Zhao, Zhang and Malik (2001), Chaff:
engineering an efficient SAT solver.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.line_storage import LineStorage
from qpsolve.mip.domain.explanation import Explanation
from qpsolve.mip.domain.propagator import Propagator
from qpsolve.mip.domain.sources import CONFLICTS
from qpsolve.mip.domain.trail import Trail
from qpsolve.mip.parameters import MOST_CONFLICTS

SHORT = 3  # a conflict of so few bounds is kept while there is room, used or not
KEPT_SHARE = 0.7  # of the pool, at most, after a purge
PURGE_WORK = 500  # for each conflict, after which it must have been of use
FEW = 200  # conflicts, which cost too little to purge
VISIT_WORK = 8


class ConflictPool(Propagator):
    """The first two members of conflict c are watched, by the watches 2c and 2c + 1."""

    def __init__(self, trail: Trail) -> None:
        Propagator.__init__(self, trail)
        self.count = 0
        self.work_at_purge = 0
        self.examined = 0  # conflicts that have been looked at whole since they were added
        self.members = LineStorage(MOST_CONFLICTS, MOST_CONFLICTS)  # bounds and their values
        self.uses = floats(MOST_CONFLICTS)  # of late
        self.first_watch = np.full(2 * trail.n, -1, np.int32)  # by bound
        self.next_watch = ints(2 * MOST_CONFLICTS)

    def is_full(self) -> bool:
        return self.count == MOST_CONFLICTS

    def open(self, room: cython.int) -> None:
        """Begin a conflict. The latest members must come first, to be watched: they are undone first."""
        self.members.open(self.count, max(room, 2))

    def add_member(self, bound: cython.int, value: float) -> None:
        self.members.append(self.count, bound, value)

    def close(self, uses: float) -> None:
        c = self.count
        first = self.members.start[c]
        if self.members.end[c] == first + 1:  # a lone member is watched twice
            self.add_member(self.members.index[first], self.members.value[first])
        self.uses[c] = uses
        self.watch(2 * c)
        self.watch(2 * c + 1)
        self.count += 1

    def watch(self, watch: cython.int) -> None:
        bound = self.members.index[self.members.start[watch >> 1] + (watch & 1)]
        self.next_watch[watch] = self.first_watch[bound]
        self.first_watch[bound] = watch

    def holds(self, e: cython.int) -> bool:
        j = self.members.index[e] >> 1
        if self.members.index[e] & 1:
            return self.trail.upper[j] <= self.members.value[e]
        return self.trail.lower[j] >= self.members.value[e]

    def fails(self, e: cython.int) -> bool:
        j = self.members.index[e] >> 1
        if self.members.index[e] & 1:
            return self.trail.lower[j] > self.members.value[e]
        return self.trail.upper[j] < self.members.value[e]

    def propagate(self) -> None:
        while self.examined < self.count and not self.trail.infeasible:
            self.examined += 1
            self.examine(self.examined - 1)
        while self.head < self.trail.top and not self.trail.infeasible:
            self.head += 1
            self.follow(self.trail.bound[self.head - 1])

    def examine(self, c: cython.int) -> None:
        """A new conflict may have one member left without any watch having been called."""
        last = -1
        for e in range(self.members.start[c], self.members.end[c]):
            if not self.holds(e):
                if last >= 0 and self.members.index[last] != self.members.index[e]:
                    return
                last = e
        self.refute(c, self.members.start[c] if last < 0 else last)

    def follow(self, bound: cython.int) -> None:
        watch = self.first_watch[bound]
        self.first_watch[bound] = -1
        while watch >= 0:
            following = self.next_watch[watch]
            if not self.trail.infeasible:
                self.move_watch(watch)
            self.watch(watch)
            watch = following
            self.trail.work += VISIT_WORK

    def move_watch(self, watch: cython.int) -> None:
        """To a member that does not hold. If there is none, the other watched one must fail."""
        c = watch >> 1
        own = self.members.start[c] + (watch & 1)
        other = self.members.start[c] + 1 - (watch & 1)
        if not self.holds(own) or self.fails(other):
            return
        for e in range(self.members.start[c] + 2, self.members.end[c]):
            if not self.holds(e):
                self.members.index[own], self.members.index[e] = (
                    self.members.index[e],
                    self.members.index[own],
                )
                self.members.value[own], self.members.value[e] = (
                    self.members.value[e],
                    self.members.value[own],
                )
                self.trail.work += e - own
                return
        self.trail.work += self.members.end[c] - own
        self.refute(c, other)

    def refute(self, c: cython.int, e: cython.int) -> None:
        """All the members but this one hold."""
        if self.fails(e):
            return
        self.uses[c] += 1.0
        bound = self.members.index[e]
        if self.holds(e):
            self.trail.fail(CONFLICTS, c)
        else:
            self.trail.imply(bound ^ 1, self.members.value[e] + (1.0 if bound & 1 else -1.0), CONFLICTS, c)

    def explain(self, reason: cython.int, position: cython.int, explanation: Explanation) -> None:
        refuted = self.trail.bound[position] ^ 1 if position < self.trail.top else -1
        for e in range(self.members.start[reason], self.members.end[reason]):
            if self.members.index[e] != refuted:
                explanation.add(self.trail.first_position(self.members.index[e], self.members.value[e]))

    def purge(self) -> None:
        """With an empty trail: if the pool is nearly full or costs much, keep what is short or of use."""
        is_nearly_full: bool = self.count >= (1.0 + KEPT_SHARE) / 2.0 * MOST_CONFLICTS
        if not is_nearly_full and self.work - self.work_at_purge <= PURGE_WORK * (self.count + FEW):
            return
        self.work_at_purge = self.work
        count = self.count
        self.count = 0
        self.members.used = 0
        self.first_watch[:] = -1
        for c in range(count):
            first, last = self.members.start[c], self.members.end[c]
            has_room: bool = self.count < KEPT_SHARE * MOST_CONFLICTS * (c + 1) / count
            if has_room and (self.uses[c] >= 1.0 or last - first <= SHORT):
                self.keep(first, last, self.uses[c] / 2.0)
        self.examined = 0

    def keep(self, first: cython.int, last: cython.int, uses: float) -> None:
        """Move a conflict down, without the members that always hold."""
        open_members = 0
        for e in range(first, last):
            if self.fails(e):
                return
            open_members += 0 if self.holds(e) else 1
        if not open_members:
            return
        self.open(open_members)
        for e in range(first, last):
            if not self.holds(e):
                self.add_member(self.members.index[e], self.members.value[e])
        self.close(uses)
