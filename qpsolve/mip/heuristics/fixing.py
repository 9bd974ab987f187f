"""Fix and propagate: give integers their target values in a given order, and step back from each conflict.

It solves no LP. The conflicts are learned, so they also serve later attempts and the tree.

Gamrath, Berthold, Heinz and Winkler (2019), Structure-driven fix-and-propagate heuristics for mixed integer
programming.
"""

import math
from math import inf

import cython

from qpsolve.linalg.arrays import Floats, Ints, floats, ints
from qpsolve.mip.relaxation.node_lp import NodeLP

DECISION_WORK = 40


class Fixer:
    def __init__(self, node_lp: NodeLP) -> None:
        count = len(node_lp.integers)
        self.domain = node_lp.domain
        self.analysis = node_lp.analysis
        self.fixed = 0  # integers, by the last call

        # By depth, as they were before each decision
        self.top_at = ints(count)
        self.fixed_at = ints(count)
        self.place_at = ints(count)  # in the order
        self.value_at = floats(count)  # that was decided on

    def fix(
        self, order: Ints, target: Floats, enough: cython.int, conflicts: cython.int, budget: cython.longlong
    ) -> bool:
        """Until `enough` more integers are fixed, or all of `order`. The caller undoes the changes.

        False if that takes more conflicts or more work. The order repeats no integer, and targets are finite.
        """
        with cython.nogil:
            is_done: bool = self.run(order, target, enough, conflicts, budget)
        return is_done

    def run(
        self, order: Ints, target: Floats, enough: cython.int, conflicts: cython.int, budget: cython.longlong
    ) -> bool:
        told = self.domain.work
        end = told + budget
        counted = self.domain.top
        depth: cython.int = 0
        place: cython.int = 0
        self.fixed = 0
        while self.domain.work < end and not self.domain.alarm.rings(self.domain.work - told):
            told = self.domain.work
            self.domain.work += DECISION_WORK
            if self.domain.propagate():
                self.count_fixed(counted)
                counted = self.domain.top
                first = place
                while place < len(order) and self.is_fixed(order[place]):
                    place += 1
                self.domain.work += place - first
                if place == len(order) or self.fixed >= enough:
                    return True
                j = order[place]
                value: float = math.floor(target[j] + 0.5)
                value = min(max(value, self.domain.lower[j]), self.domain.upper[j])
                self.top_at[depth], self.fixed_at[depth] = counted, self.fixed
                self.place_at[depth], self.value_at[depth] = place, value
                depth += 1
                self.domain.tighten(j, value, value)
                place += 1
            elif depth and conflicts:
                conflicts -= 1
                self.analysis.from_propagation()
                depth -= 1
                counted = self.top_at[depth]
                self.fixed = self.fixed_at[depth]
                place = self.place_at[depth]
                self.domain.undo(counted)
                self.exclude(order[place], self.value_at[depth], target[order[place]])
            else:
                break
        return False

    def is_fixed(self, j: cython.int) -> bool:
        return self.domain.lower[j] == self.domain.upper[j]

    def count_fixed(self, start: cython.int) -> None:
        """Those that the changes from this position on have fixed."""
        for position in range(start, self.domain.top):
            j = self.domain.bound[position] >> 1
            if self.domain.integer[j] and self.is_fixed(j):
                if position == max(self.domain.latest[2 * j], self.domain.latest[2 * j + 1]):
                    self.fixed += 1

    def exclude(self, j: cython.int, value: float, target: float) -> None:
        """Of the two sides of a value that failed, only the one nearer the target is tried."""
        if value == self.domain.lower[j] or (value < self.domain.upper[j] and target > value):
            self.domain.tighten(j, value + 1.0, inf)
        else:
            self.domain.tighten(j, -inf, value - 1.0)
