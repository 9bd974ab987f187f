"""The bounds at a node, with every change since the root and its reason, so that each can be undone.

Bound 2j is the lower bound of variable j, and 2j + 1 its upper. A change's position is its place on the
trail.
"""

from math import inf

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import enlarged, floats, ints
from qpsolve.mip.domain.sources import BRANCHING, CROSSING, UNEXPLAINED
from qpsolve.model.problem import Problem

TOLERANCE = 1e-6  # by which two bounds may cross
CHANGE_WORK = 10


class Trail:
    def __init__(self, problem: Problem) -> None:
        n = problem.n
        self.n = n
        self.alarm = Alarm()
        self.work = 0
        self.work_limit = 0  # at which the propagation in hand ends

        # By variable
        self.lower, self.upper = problem.lower.copy(), problem.upper.copy()
        self.global_lower, self.global_upper = problem.lower.copy(), problem.upper.copy()  # before any change
        self.integer = ints(n)
        np.asarray(self.integer)[problem.integers] = True
        self.latest = np.full(2 * n, -1, np.int32)  # by bound: the position of its last change, or -1

        # By position
        self.top = 0
        self.bound = ints(n + 1)
        self.old, self.value = floats(n + 1), floats(n + 1)
        self.previous = ints(n + 1)  # the position of the same bound's change before, or -1
        self.source = ints(n + 1)
        self.reason = ints(n + 1)  # in the source's own terms, such as a row
        self.decision = ints(n + 1)  # the position of the last branching up to here, or -1

        self.infeasible = False
        self.conflict_source = CROSSING  # these two say why
        self.conflict_reason = 0

        # The integers whose bounds have changed since the relaxation last heard of them
        self.touched = ints(n)
        self.touches = 0
        self.is_touched = ints(n)

    def tighten(self, j: cython.int, lower: float, upper: float) -> None:
        """As a decision."""
        self.imply(2 * j, lower, BRANCHING, 0)
        self.imply(2 * j + 1, upper, BRANCHING, 0)

    def settle(self, j: cython.int, lower: float, upper: float) -> None:
        """For bounds that lose no better point below the decisions so far."""
        self.imply(2 * j, lower, UNEXPLAINED, 0)
        self.imply(2 * j + 1, upper, UNEXPLAINED, 0)

    def branch(self, j: cython.int, below: float, up: bool) -> None:
        """Keep only the whole numbers up to `below`, or only those above it."""
        self.tighten(j, below + 1.0 if up else -inf, inf if up else below)

    def holds(self, bound: cython.int, value: float) -> bool:
        """Whether a bound is already as tight as this."""
        return self.upper[bound >> 1] <= value if bound & 1 else self.lower[bound >> 1] >= value

    def imply(self, bound: cython.int, value: float, source: cython.int, reason: cython.int) -> None:
        if self.infeasible or self.holds(bound, value):
            return
        j = bound >> 1
        crossing: float = self.lower[j] - value if bound & 1 else value - self.upper[j]
        if crossing > 0.0:
            if crossing <= TOLERANCE * (1.0 if self.integer[j] else 1.0 + abs(value)):
                return
            self.fail(CROSSING, j)
        if self.top == len(self.bound):
            with cython.gil:
                self.grow()
        position = self.top
        self.top += 1
        self.bound[position] = bound
        self.old[position] = self.upper[j] if bound & 1 else self.lower[j]
        self.value[position] = value
        self.previous[position] = self.latest[bound]
        self.source[position] = source
        self.reason[position] = reason
        if source == BRANCHING:
            self.decision[position] = position
        else:
            self.decision[position] = self.decision[position - 1] if position else -1
        self.set_bound(bound, value, position)

    def fail(self, source: cython.int, reason: cython.int) -> None:
        self.infeasible = True
        self.conflict_source = source
        self.conflict_reason = reason

    def set_bound(self, bound: cython.int, value: float, position: cython.int) -> None:
        j = bound >> 1
        if bound & 1:
            self.upper[j] = value
        else:
            self.lower[j] = value
        self.latest[bound] = position
        if self.integer[j] and not self.is_touched[j]:
            self.touched[self.touches] = j
            self.is_touched[j] = True
            self.touches += 1
        self.work += CHANGE_WORK

    def undo_bounds(self, top: cython.int) -> None:
        while self.top > top:
            self.top -= 1
            self.set_bound(self.bound[self.top], self.old[self.top], self.previous[self.top])
        self.infeasible = False

    def position_before(self, bound: cython.int, position: cython.int) -> int:
        """Of the change that set a bound as it was just before this position, or -1."""
        earlier = self.latest[bound]
        while earlier >= position:
            earlier = self.previous[earlier]
        return earlier

    def first_position(self, bound: cython.int, value: float) -> int:
        """Of the change that made a bound this tight, as it now is; -1 if it always was."""
        position = self.latest[bound]
        while position >= 0 and (self.old[position] <= value if bound & 1 else self.old[position] >= value):
            position = self.previous[position]
        return position

    def global_value(self, bound: cython.int) -> float:
        return self.global_upper[bound >> 1] if bound & 1 else self.global_lower[bound >> 1]

    def grow(self) -> None:
        room = 2 * self.top
        self.bound = enlarged(self.bound, room)
        self.old, self.value = enlarged(self.old, room), enlarged(self.value, room)
        self.previous = enlarged(self.previous, room)
        self.source = enlarged(self.source, room)
        self.reason = enlarged(self.reason, room)
        self.decision = enlarged(self.decision, room)
