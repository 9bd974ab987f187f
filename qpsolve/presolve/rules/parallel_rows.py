"""A row that is a multiple of another gives it its bounds. Safe with a Hessian and with integers.

Rows are hashed by their patterns and by one ratio of their entries, so few pairs are compared in full.
"""

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.thresholds import HARMLESS
from qpsolve.model.states import BASIC
from qpsolve.presolve.postsolve import PostsolveStack, Rule

AGREEMENT = 1e-13  # relative, between corresponding entries
LARGEST_RATIO = 1e3  # with integers: the row that stays must not give the other much more tolerance
MOST_PROBES = 8


class ParallelRows(Rule):
    def __init__(self, trail: PostsolveStack, number: int) -> None:
        Rule.__init__(self, trail, number)
        self.table, self.dense_row = ints(4 * trail.problem.m + 1), floats(self.n)
        self.code = ints(trail.problem.m)

    def sweep(self) -> None:
        self.table[:] = -1
        for i in range(self.problem.m):
            if self.problem.count[self.n + i] < 2 or self.problem.is_halted():
                continue
            self.code[i] = self.hash_of(i)
            for probe in range(MOST_PROBES):
                slot = (self.code[i] + probe) % len(self.table)
                other = self.table[slot]
                if other < 0:
                    self.table[slot] = i
                    break
                ratio = self.ratio_of(i, other) if self.code[other] == self.code[i] else 0.0
                if ratio != 0.0:
                    self.merge(self.n + i, self.n + other, ratio)
                    break

    def hash_of(self, i: cython.int) -> int:
        """The same for parallel rows, whatever the order of their entries."""
        prime: cython.ulonglong = 0x9E3779B97F4A7C15
        word: cython.ulonglong = 0xFFFFFFFFFFFFFFFF  # C wraps at 64 bits by itself, but Python does not
        code: cython.ulonglong = 0
        first = last = e = self.problem.head[self.n + i]
        while e >= 0:
            mixed: cython.ulonglong = (
                prime * cython.cast(cython.ulonglong, self.problem.column[e] + 1)
            ) & word
            code += mixed ^ (mixed >> 31)
            first = e if self.problem.column[e] < self.problem.column[first] else first
            last = e if self.problem.column[e] > self.problem.column[last] else last
            e = self.problem.next_in_row[e]
        ratio = self.problem.value[last] / self.problem.value[first]
        code += cython.cast(cython.longlong, 1048573.0 * ratio / (1.0 + abs(ratio)))
        return ((code * prime) & word) >> 34

    def ratio_of(self, i: cython.int, other: cython.int) -> float:
        """Row i over the other row, or 0 if they are not parallel."""
        if self.problem.count[self.n + i] != self.problem.count[self.n + other]:
            return 0.0
        self.scatter(i, 1.0)
        e = self.problem.head[self.n + other]
        ratio = self.dense_row[self.problem.column[e]] / self.problem.value[e]
        error: float = 0.0  # by which the rows can differ at a point
        while e >= 0:
            j, a = self.problem.column[e], self.problem.value[e]
            difference = abs(self.dense_row[j] - ratio * a)
            if difference > AGREEMENT * abs(ratio * a):
                break
            error += (difference + self.problem.outward.error_of(0.0, ratio, a)) * self.problem.reach(j)
            e = self.problem.next_in_row[e]
        self.scatter(i, 0.0)
        is_alike: bool = error <= HARMLESS * min(abs(ratio), 1.0) and abs(ratio) <= LARGEST_RATIO
        return ratio if e < 0 and (is_alike or not self.problem.has_integers) else 0.0

    def scatter(self, i: cython.int, factor: float) -> None:
        e = self.problem.head[self.n + i]
        while e >= 0:
            self.dense_row[self.problem.column[e]] = factor * self.problem.value[e]
            e = self.problem.next_in_row[e]

    def merge(self, gone: cython.int, kept: cython.int, ratio: float) -> None:
        least, most = self.problem.lower[gone], self.problem.upper[gone]
        leverage: float = max(abs(ratio), 1.0) if self.problem.has_integers else 0.0
        lower = self.problem.stored.quotient(least if ratio > 0.0 else most, ratio, 0.0, leverage, -1.0)
        upper = self.problem.stored.quotient(most if ratio > 0.0 else least, ratio, 0.0, leverage, 1.0)
        self.problem.noise[kept] += self.problem.noise[gone] / abs(ratio)
        self.trail.push(self.problem.tighten(kept, lower, upper), 0.0)
        self.trail.push(kept, ratio)
        self.trail.push(gone, 0.0)
        self.close()
        self.problem.remove_row(gone - self.n)

    def undo(self) -> None:
        gone = self.trail.pop()
        kept = self.trail.pop()
        ratio = self.trail.taken_value
        self.trail.state[gone] = BASIC
        self.trail.hand_over(kept, self.trail.pop(), gone, ratio)
