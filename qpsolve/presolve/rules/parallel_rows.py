"""A row that is a multiple of another gives it its bounds. Safe with a Hessian and with integers.

Rows are hashed by their patterns and by one ratio of their entries, so few pairs are compared in full.

The reduction is that of Tomlin and Welch (1986); for finding the pairs by hashing, see Achterberg (2007).
"""

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.thresholds import HARMLESS
from qpsolve.model.states import BASIC
from qpsolve.presolve.postsolve import PostsolveStack, Rule

AGREEMENT = 1e-13  # relative, between corresponding entries
LARGEST_RATIO = 1e3  # with integers: the row that stays must not give the other much more tolerance
MAX_PROBES = 8  # slots tried for each row, so that many equal hashes cannot take quadratic time
SLOTS_PER_ROW = 4  # keeps the hash table sparse
HASH_MULTIPLIER = 0x9E3779B97F4A7C15  # 2⁶⁴ over the golden ratio, as in Fibonacci hashing
WORD_MASK = 0xFFFFFFFFFFFFFFFF  # C wraps at 64 bits by itself, but Python does not
RATIO_STEPS = 1048573.0  # a ratio is hashed to about 20 bits, so that its rounding seldom changes the hash


class ParallelRows(Rule):
    def __init__(self, stack: PostsolveStack, number: int) -> None:
        Rule.__init__(self, stack, number)
        self.table = ints(SLOTS_PER_ROW * stack.matrix.m + 1)  # rows by hash, with linear probing; -1 is free
        self.code = ints(stack.matrix.m)  # each row's hash
        self.dense_row = floats(self.n)  # zero between comparisons

    def sweep(self) -> None:
        self.table[:] = -1
        for i in range(self.matrix.m):
            if self.matrix.count[self.n + i] < 2 or self.matrix.is_halted():
                continue
            self.code[i] = self.hash_of(i)
            for probe in range(MAX_PROBES):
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
        code: cython.ulonglong = 0
        e = self.matrix.head[self.n + i]
        first, last = e, e  # the entries in the lowest and the highest column
        while e >= 0:
            j = self.matrix.column[e]
            mixed: cython.ulonglong = (HASH_MULTIPLIER * cython.cast(cython.ulonglong, j + 1)) & WORD_MASK
            code += mixed ^ (mixed >> 31)
            if j < self.matrix.column[first]:
                first = e
            if j > self.matrix.column[last]:
                last = e
            e = self.matrix.next_in_row[e]
        ratio = self.matrix.value[last] / self.matrix.value[first]
        code += cython.cast(cython.longlong, RATIO_STEPS * ratio / (1.0 + abs(ratio)))
        return ((code * HASH_MULTIPLIER) & WORD_MASK) >> 34  # the top 30 bits

    def ratio_of(self, i: cython.int, other: cython.int) -> float:
        """Row i over the other row, or 0 if they are not parallel."""
        if self.matrix.count[self.n + i] != self.matrix.count[self.n + other]:
            return 0.0
        self.scatter(i)
        e = self.matrix.head[self.n + other]
        ratio = self.dense_row[self.matrix.column[e]] / self.matrix.value[e]
        error: float = 0.0  # by which the rows can differ at a point
        while e >= 0:
            j, a = self.matrix.column[e], self.matrix.value[e]
            difference = abs(self.dense_row[j] - ratio * a)
            if difference > AGREEMENT * abs(ratio * a):
                break
            error += (difference + self.matrix.outward.error_of(0.0, ratio, a)) * self.matrix.magnitude(j)
            e = self.matrix.next_in_row[e]
        self.clear_scattered(i)
        is_alike: bool = error <= HARMLESS * min(abs(ratio), 1.0) and abs(ratio) <= LARGEST_RATIO
        return ratio if e < 0 and (is_alike or not self.matrix.has_integers) else 0.0

    def scatter(self, i: cython.int) -> None:
        e = self.matrix.head[self.n + i]
        while e >= 0:
            self.dense_row[self.matrix.column[e]] = self.matrix.value[e]
            e = self.matrix.next_in_row[e]

    def clear_scattered(self, i: cython.int) -> None:
        e = self.matrix.head[self.n + i]
        while e >= 0:
            self.dense_row[self.matrix.column[e]] = 0.0
            e = self.matrix.next_in_row[e]

    def merge(self, gone: cython.int, kept: cython.int, ratio: float) -> None:
        """Item `gone` is ratio × item `kept`."""
        low, high = self.matrix.lower[gone], self.matrix.upper[gone]
        if not ratio > 0.0:
            low, high = high, low
        leverage: float = max(abs(ratio), 1.0) if self.matrix.has_integers else 0.0
        lower = self.matrix.stored.quotient(low, ratio, 0.0, leverage, -1.0)
        upper = self.matrix.stored.quotient(high, ratio, 0.0, leverage, 1.0)
        self.matrix.noise[kept] += self.matrix.noise[gone] / abs(ratio)
        tightened_sides = self.matrix.tighten(kept, lower, upper)
        self.stack.push(tightened_sides, 0.0)
        self.stack.push(kept, ratio)
        self.stack.push(gone, 0.0)
        self.end_record()
        self.matrix.remove_row(gone - self.n)

    def undo(self) -> None:
        gone = self.stack.pop()
        kept = self.stack.pop()
        ratio = self.stack.popped_value
        tightened_sides = self.stack.pop()
        self.stack.state[gone] = BASIC
        self.stack.transfer_bound(kept, tightened_sides, gone, ratio)
