"""Clique cuts: the values of literals that all conflict add up to at most 1.

From each fractional literal a clique is grown greedily, by the largest value. One that is violated then takes
in literals of value 0, which make it stronger. Its coefficients are ±1, so nothing is rounded.

Padberg (1973), On the facial structure of set packing polyhedra.
"""

import math

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Floats, as_ints, floats, ints
from qpsolve.linalg.vector import WorkVector
from qpsolve.mip.cuts.selection import Candidates
from qpsolve.mip.domain.cliques import CliqueTable

FRACTIONAL = 1e-6  # the least value of a literal that counts
LEAST_VIOLATION = 0.01
MOST_ZEROS = 100  # literals of value 0 in a cut
MOST_USES = 2  # cuts of one round that a literal is in, before no more start from it


class CliqueSeparator:
    def __init__(self, table: CliqueTable, budget: int) -> None:
        """The budget is for each call."""
        self.name = "clique cuts"
        self.table = table
        self.budget = budget
        self.work = 0
        self.alarm = Alarm()
        self.cut = WorkVector(table.members.rows // 2)
        self.clique = ints(table.members.rows)
        self.size = 0
        self.starts = np.flatnonzero(np.asarray(table.degree))  # the literals that are in a clique

        # By literal
        self.value = floats(table.members.rows)
        self.uses = ints(table.members.rows)

    def separate(self, x: Floats, found: Candidates) -> None:
        value = np.asarray(self.value)
        value[0::2] = np.asarray(x)[: self.cut.size]
        value[1::2] = 1.0 - value[0::2]
        distance = np.abs(value[self.starts] - 0.5)
        fractional = np.flatnonzero(distance < 0.5 - FRACTIONAL)
        order: cython.int[::1] = as_ints(
            self.starts[fractional[np.argsort(distance[fractional], kind="stable")]]
        )
        self.uses[:] = 0
        first = self.table.work
        with cython.nogil:
            for place in range(len(order)):
                began = self.table.work
                if self.uses[order[place]] < MOST_USES:
                    violation = self.grow(order[place]) - 1.0
                    if violation > LEAST_VIOLATION:
                        self.lift()
                        self.emit(violation, found)
                if self.table.work > first + self.budget or self.alarm.rings(self.table.work - began):
                    break
        self.work += self.table.work - first + len(self.value)

    def grow(self, start: cython.int) -> float:
        """Among the literals that have a value. Return their sum."""
        self.table.list_neighbours(start)
        kept = 0
        for place in range(self.table.count):
            if self.value[self.table.candidates[place]] > FRACTIONAL:
                self.table.candidates[kept] = self.table.candidates[place]
                kept += 1
        self.table.count = kept
        self.clique[0] = start
        self.size = 1
        total: float = self.value[start]
        while self.table.count:
            total += self.value[self.take_best()]
        return total

    def take_best(self) -> int:
        literal = self.table.best_candidate(self.value)
        self.clique[self.size] = literal
        self.size += 1
        self.table.keep_neighbours(literal)
        return literal

    def lift(self) -> None:
        self.table.list_neighbours(self.clique[0])
        for place in range(1, self.size):
            self.table.keep_neighbours(self.clique[place])
        most = self.size + MOST_ZEROS
        while self.table.count and self.size < most:
            self.take_best()

    def emit(self, violation: float, found: Candidates) -> None:
        self.cut.clear()
        rhs: float = 1.0
        for place in range(self.size):
            literal = self.clique[place]
            self.cut.put(literal >> 1, -1.0 if literal & 1 else 1.0)
            rhs -= literal & 1
            self.uses[literal] += 1
        found.add(self.cut, rhs, violation / math.sqrt(self.size))
