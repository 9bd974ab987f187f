"""Dominated columns.

A move raises (2j) or lowers (2j + 1) variable j by a unit, so that for a binary it is a literal. Move s
dominates t if it costs no more, and adds no more to any inequality. Then any amount of t can be traded for s,
and t can be ruled out, provided that the bound of s cannot get in the way: because the two are literals of a
clique, or because that bound is infinite or implied by a row. Not for a variable in the Hessian.

Gamrath, Koch, Martin, Miltenberger and Weninger (2015), Progress in presolving for mixed integer programming.
"""

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Ints, Mask, as_ints, floats, ints
from qpsolve.linalg.thresholds import EPS, HUGE
from qpsolve.mip.domain.cliques import CliqueTable
from qpsolve.mip.domain.implications import integer_mask
from qpsolve.mip.presolve.inequalities import Inequalities

SIGNATURE_BITS = 62


class Dominance:
    def __init__(self, rows: Inequalities, table: CliqueTable, is_usable: Mask) -> None:
        problem = rows.problem
        self.table = table
        self.rows = rows.entries
        self.columns = rows.entries.T
        self.dense = floats(rows.count)  # the column of t
        self.found = ints(problem.n)
        self.count = 0
        self.alarm = Alarm()
        self.work = 0

        # By variable
        self.cost = problem.c.copy()
        self.integer = as_ints(integer_mask(problem))
        self.is_usable = as_ints(is_usable)

        # By move
        self.has_origin = as_ints(np.abs(np.column_stack((problem.lower, problem.upper)).ravel()) < HUGE)
        self.is_unlimited = as_ints(unlimited_moves(rows))
        self.locks = as_ints(np.bincount(rows.literal, minlength=2 * problem.n))  # inequalities it adds to
        self.signature = np.zeros(2 * problem.n, np.longlong)  # a bit for each of them
        for j in range(self.columns.columns):
            for e in range(self.columns.start[j], self.columns.start[j + 1]):
                bit: cython.longlong = 1
                bit <<= self.columns.index[e] % SIGNATURE_BITS
                self.signature[2 * j + (1 if self.columns.value[e] < 0.0 else 0)] |= bit

    def dominated(self, budget: cython.longlong, reward: cython.longlong) -> Ints:
        """Moves that can all be ruled out. Each adds the reward to the budget, which both searches get."""
        with cython.nogil:
            for by_cliques in range(2):
                most = self.work + budget - reward * self.count
                for move in range(len(self.locks)):
                    began = self.work
                    if not self.is_usable[move >> 1]:
                        continue
                    if by_cliques and self.table.occurrences(move):
                        self.search_cliques(move)
                    elif not by_cliques and self.is_unlimited[move] and self.locks[move]:
                        self.search_shortest_lock(move)
                    if self.work > most + reward * self.count or self.alarm.rings(self.work - began):
                        break
        return np.asarray(self.found)[: self.count]

    def search_shortest_lock(self, s: cython.int) -> None:
        """Whatever s dominates adds to each inequality that s adds to."""
        shortest, length = -1, self.columns.columns + 1
        for e in range(self.columns.start[s >> 1], self.columns.start[(s >> 1) + 1]):
            i = self.columns.index[e]
            is_lock: bool = (self.columns.value[e] < 0.0) == ((s & 1) == 1)
            if is_lock and self.rows.start[i + 1] - self.rows.start[i] < length:
                shortest, length = i, self.rows.start[i + 1] - self.rows.start[i]
        self.work += 3 * length + self.locks[s] + self.locks[s ^ 1]
        for e in range(self.rows.start[shortest], self.rows.start[shortest + 1]):
            t = 2 * self.rows.index[e] + (1 if self.rows.value[e] < 0.0 else 0)
            if (
                self.may_dominate(s, t)
                and self.has_origin[t]
                and self.integer[s >> 1] <= self.integer[t >> 1]
            ):
                self.compare(s, t)

    def search_cliques(self, t: cython.int) -> None:
        """Its longest one, and its shortest that is not a pair."""
        longest = shortest = self.table.cliques_of.index[self.table.cliques_of.start[t]]
        for place in range(self.table.cliques_of.start[t], self.table.cliques_of.start[t + 1]):
            k = self.table.cliques_of.index[place]
            if self.length(k) > self.length(longest):
                longest = k
            if self.length(shortest) == 2 or 2 < self.length(k) < self.length(shortest):
                shortest = k
        self.search_clique(shortest, t)
        if longest != shortest:
            self.search_clique(longest, t)

    def length(self, k: cython.int) -> int:
        return self.table.members.start[k + 1] - self.table.members.start[k]

    def search_clique(self, k: cython.int, t: cython.int) -> None:
        self.work += 2 * self.length(k)
        for e in range(self.table.members.start[k], self.table.members.start[k + 1]):
            if self.may_dominate(self.table.members.index[e], t):
                self.compare(self.table.members.index[e], t)

    def may_dominate(self, s: cython.int, t: cython.int) -> bool:
        """By all but the entries themselves."""
        if self.signature[s] & ~self.signature[t] or self.signature[t ^ 1] & ~self.signature[s ^ 1]:
            return False
        if s == t or not (self.is_usable[s >> 1] and self.is_usable[t >> 1]):
            return False
        if self.locks[s] > self.locks[t] or self.locks[s ^ 1] < self.locks[t ^ 1]:
            return False
        return self.direction(s) * self.cost[s >> 1] <= self.direction(t) * self.cost[t >> 1]

    def direction(self, move: cython.int) -> float:
        return -1.0 if move & 1 else 1.0

    def compare(self, s: cython.int, t: cython.int) -> None:
        """Rule t out if the entries allow it."""
        self.scatter(t, self.direction(t))
        e, last = self.columns.start[s >> 1], self.columns.start[(s >> 1) + 1]
        relieved = 0  # of the inequalities that t takes from
        while e < last and self.direction(s) * self.columns.value[e] <= self.dense[self.columns.index[e]]:
            relieved += 1 if self.dense[self.columns.index[e]] < 0.0 else 0
            e += 1
        self.work += 2 * (e - self.columns.start[s >> 1])
        self.scatter(t, 0.0)
        if e == last and relieved == self.locks[t ^ 1]:
            self.is_usable[t >> 1] = False
            self.found[self.count] = t
            self.count += 1

    def scatter(self, t: cython.int, factor: float) -> None:
        for e in range(self.columns.start[t >> 1], self.columns.start[(t >> 1) + 1]):
            self.dense[self.columns.index[e]] = factor * self.columns.value[e]
        self.work += self.locks[t] + self.locks[t ^ 1]


def unlimited_moves(rows: Inequalities) -> Mask:
    """Those that run out of some row's slack no later than they reach a bound."""
    problem = rows.problem
    is_unlimited = np.isinf(np.column_stack((problem.upper, problem.lower)).ravel())
    rounding = np.where(rows.are_whole(), 0.0, EPS * (rows.length + 4) * rows.terms)
    slack = (rows.slack + rounding)[rows.owner]
    span = np.abs(rows.a) * (problem.upper - problem.lower)[rows.variable]
    is_exact = (span == np.rint(span)) & (rounding == 0)[rows.owner]
    is_unlimited[rows.literal[np.where(is_exact, slack <= span, slack < (1 - 4 * EPS) * span)]] = True
    return is_unlimited
