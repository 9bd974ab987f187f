"""Dominated columns among binaries.

Literal s dominates t if it costs no more, and adds no more to any inequality. If the two also conflict, a
point with t stays feasible with s in its place, so t can be false. Only given numbers are compared, so
nothing is rounded. Not for a variable in the Hessian.

Gamrath, Koch, Martin, Miltenberger and Weninger (2015), Progress in presolving for mixed integer programming.
"""

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Ints, Mask, as_ints, floats, ints
from qpsolve.mip.domain.cliques import CliqueTable
from qpsolve.mip.presolve.inequalities import Inequalities

SIGNATURE_BITS = 62


class Dominance:
    def __init__(self, rows: Inequalities, table: CliqueTable, is_usable: Mask) -> None:
        self.table = table
        self.columns = rows.entries.T
        self.cost = rows.problem.c.copy()
        self.is_usable = as_ints(is_usable)  # by variable
        self.dense = floats(rows.count)  # the column of t
        self.alarm = Alarm()
        self.work = 0

        # By literal: a bit for each inequality that it adds to, and how many those are
        self.signature = np.zeros(2 * rows.problem.n, np.longlong)
        self.locks = as_ints(np.bincount(rows.literal, minlength=2 * rows.problem.n))
        for j in range(self.columns.columns):
            for e in range(self.columns.start[j], self.columns.start[j + 1]):
                bit: cython.longlong = 1
                bit <<= self.columns.index[e] % SIGNATURE_BITS
                self.signature[2 * j + (1 if self.columns.value[e] < 0.0 else 0)] |= bit

    def dominated(self, budget: cython.longlong, reward: cython.longlong) -> Ints:
        """Literals that can all be false. Each adds the reward to the budget."""
        found: cython.int[::1] = ints(self.columns.columns)
        count: cython.int = 0
        with cython.nogil:
            for t in range(len(self.locks)):
                began = self.work
                if self.is_usable[t >> 1] and self.table.occurrences(t) and self.is_dominated(t):
                    self.is_usable[t >> 1] = False
                    found[count] = t
                    count += 1
                    budget += reward
                if self.work > budget or self.alarm.rings(self.work - began):
                    break
        return np.asarray(found)[:count]

    def is_dominated(self, t: cython.int) -> bool:
        """By a member of its longest clique, or of its shortest one that is not a pair."""
        longest = shortest = self.table.cliques_of.index[self.table.cliques_of.start[t]]
        for place in range(self.table.cliques_of.start[t], self.table.cliques_of.start[t + 1]):
            k = self.table.cliques_of.index[place]
            if self.length(k) > self.length(longest):
                longest = k
            if self.length(shortest) == 2 or 2 < self.length(k) < self.length(shortest):
                shortest = k
        self.scatter(t, -1.0 if t & 1 else 1.0)
        found: bool = self.has_better(shortest, t) or (longest != shortest and self.has_better(longest, t))
        self.scatter(t, 0.0)
        return found

    def length(self, k: cython.int) -> int:
        return self.table.members.start[k + 1] - self.table.members.start[k]

    def scatter(self, t: cython.int, factor: float) -> None:
        for e in range(self.columns.start[t >> 1], self.columns.start[(t >> 1) + 1]):
            self.dense[self.columns.index[e]] = factor * self.columns.value[e]
        self.work += self.locks[t] + self.locks[t ^ 1]

    def has_better(self, k: cython.int, t: cython.int) -> bool:
        self.work += 2 * self.length(k)
        for e in range(self.table.members.start[k], self.table.members.start[k + 1]):
            s = self.table.members.index[e]
            if self.signature[s] & ~self.signature[t] or self.signature[t ^ 1] & ~self.signature[s ^ 1]:
                continue
            if s != t and self.is_usable[s >> 1] and self.dominates(s, t):
                return True
        return False

    def dominates(self, s: cython.int, t: cython.int) -> bool:
        sign = -1.0 if s & 1 else 1.0
        if sign * self.cost[s >> 1] > (-self.cost[t >> 1] if t & 1 else self.cost[t >> 1]):
            return False
        if self.locks[s] > self.locks[t] or self.locks[s ^ 1] < self.locks[t ^ 1]:
            return False
        relieved = 0  # of the inequalities that t takes from
        for e in range(self.columns.start[s >> 1], self.columns.start[(s >> 1) + 1]):
            other = self.dense[self.columns.index[e]]
            self.work += 2
            if sign * self.columns.value[e] > other:
                return False
            relieved += 1 if other < 0.0 else 0
        return relieved == self.locks[t ^ 1]
