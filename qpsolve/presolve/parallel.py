"""Finds the rows, or the columns, that are multiples of one another.

Each such line is hashed by its pattern and by a weighted mean of its entries, which no scaling changes, so
few pairs are compared in full. For hashing in presolve, see Achterberg (2007).
"""

from math import inf

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.presolve.postsolve import PostsolveStack, Rule
from qpsolve.presolve.thresholds import ROUNDING

MAX_PROBES = 8  # slots tried for each line, so that many equal hashes cannot take quadratic time
SLOTS_PER_LINE = 4  # keeps the hash table sparse
HASH_MULTIPLIER = 0x9E3779B97F4A7C15  # 2⁶⁴ over the golden ratio, as in Fibonacci hashing
WORD_MASK = 0xFFFFFFFFFFFFFFFF  # C wraps at 64 bits by itself, but Python does not
WEIGHT_BITS = (
    44  # are dropped from a word to leave a weight of 20 bits, so that rounding seldom changes a hash
)
OFF_CENTRE = 0.3183  # is added before truncating, since simple data give means that are whole


class ParallelLines(Rule):
    """The base of the rules for parallel rows and columns. Lines are named by their items."""

    def __init__(self, stack: PostsolveStack, number: int, by_rows: bool) -> None:
        Rule.__init__(self, stack, number)
        self.by_rows = by_rows
        lines, length = (self.matrix.m, self.n) if by_rows else (self.n, self.matrix.m)
        self.table = ints(SLOTS_PER_LINE * lines + MAX_PROBES)  # lines by hash, with linear probing
        self.slots = 0  # at which a search may start
        self.code = ints(self.n + self.matrix.m)  # each line's hash
        self.dense = floats(length)  # the line that is being compared, and zero otherwise
        self.ratio = 0.0  # of that line to the other

    def forget_lines(self) -> None:
        first = self.n if self.by_rows else 0
        self.slots = 1
        for k in range(first, first + (self.matrix.m if self.by_rows else self.n)):
            self.slots += SLOTS_PER_LINE if self.matrix.count[k] else 0
        for slot in range(self.slots + MAX_PROBES - 1):
            self.table[slot] = -1

    def earlier_parallel(self, k: cython.int) -> int:
        """A line seen before, of which this one is `ratio` times. Otherwise -1, and this one is noted."""
        self.code[k] = self.hash_of(k)
        start = self.code[k] % self.slots
        for slot in range(start, start + MAX_PROBES):
            other = self.table[slot]
            if other < 0:
                self.table[slot] = k
                break
            if self.code[other] == self.code[k] and self.is_parallel(k, other):
                return other
        return -1

    def accepts(self, k: cython.int, other: cython.int) -> bool:
        """Whether the rule can use this pair, which is parallel but for rounding. Line k is in `dense`."""
        return True

    def hash_of(self, k: cython.int) -> int:
        """The same for parallel lines, whatever the order of their entries."""
        code: cython.ulonglong = 0
        weighted: float = 0.0
        size: float = 0.0
        e = self.matrix.head[k]
        while e >= 0:
            position = self.matrix.column[e] if self.by_rows else self.matrix.row[e]
            mixed: cython.ulonglong = (
                HASH_MULTIPLIER * cython.cast(cython.ulonglong, position + 1)
            ) & WORD_MASK
            mixed = (HASH_MULTIPLIER * (mixed ^ (mixed >> 31))) & WORD_MASK
            code += mixed
            weighted += cython.cast(cython.int, mixed >> WEIGHT_BITS) * self.matrix.value[e]
            size += abs(self.matrix.value[e])
            e = self.matrix.next_in_row[e] if self.by_rows else self.matrix.next_in_column[e]
        self.matrix.work += self.matrix.count[k]
        if abs(weighted) < inf:
            code += cython.cast(cython.longlong, abs(weighted) / size + OFF_CENTRE)
        return ((code * HASH_MULTIPLIER) & WORD_MASK) >> 34  # the top 30 bits

    def is_parallel(self, k: cython.int, other: cython.int) -> bool:
        if self.matrix.count[k] != self.matrix.count[other]:
            return False
        self.scatter(k, 1.0)
        e = self.matrix.head[other]
        self.ratio = self.dense[self.position(e)] / self.matrix.value[e]
        while e >= 0:
            expected = self.ratio * self.matrix.value[e]
            if not abs(self.dense[self.position(e)] - expected) < ROUNDING * abs(expected):
                break
            e = self.following(e)
        is_usable: bool = e < 0 and self.accepts(k, other)
        self.scatter(k, 0.0)
        self.matrix.work += 3 * self.matrix.count[k]
        return is_usable

    def scatter(self, k: cython.int, factor: float) -> None:
        e = self.matrix.head[k]
        while e >= 0:
            self.dense[self.position(e)] = factor * self.matrix.value[e]
            e = self.following(e)

    def position(self, e: cython.int) -> int:
        """Of an entry along its line."""
        return self.matrix.column[e] if self.by_rows else self.matrix.row[e]

    def following(self, e: cython.int) -> int:
        return self.matrix.next_in_row[e] if self.by_rows else self.matrix.next_in_column[e]
