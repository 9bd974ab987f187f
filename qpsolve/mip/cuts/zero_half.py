"""{0, ½}-cuts (Caprara and Fischetti, 1996), by elimination modulo 2 (Koster, Zymolka and Kutschka, 2009).

Measure all integers and all rows of integers from their nearest bounds. Half of a sum of such rows with an
odd right-hand side can be rounded down. That cuts off the point if the slacks of the rows and the values of
the variables with odd coefficients add up to less than 1. Gaussian elimination on rows of bits makes the
largest values even first. It only proposes the sums; the generator proves the cuts.
"""

import math

import cython
import numpy as np

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.chance import Chance
from qpsolve.linalg.heap import Heap
from qpsolve.mip.cuts.bound_kinds import NEAREST_WITH_WHOLE_ROWS, ON_BOUND
from qpsolve.mip.cuts.generator import Generator

MOST_ROWS = 1500
MOST_COLUMNS = 1500
MOST_SUMS = 200  # that are proposed
HEAVIEST = 0.95  # weight of a sum that is worth a try
WORD = 32  # bits
WORD_SHIFT = 5


class ZeroHalf:
    """A line of `bits` has the odd columns of a sum, and from bit `columns` on the rows in it."""

    def __init__(self, generator: Generator, chance: Chance) -> None:
        self.generator = generator
        self.point = generator.point
        self.chance = chance
        self.order = Heap(self.point.basis.size)
        self.rows = 0
        self.columns = 0
        self.row = ints(MOST_ROWS)  # of the LP
        self.bit_of = np.full(self.point.n, -1, np.int32)
        self.weight = floats(MOST_COLUMNS + MOST_ROWS)  # by bit
        self.choose_rows()
        self.choose_columns()

        # By line
        self.words = (self.columns + self.rows) // WORD + 1
        self.bits = np.zeros((self.rows, self.words), np.uint32)
        self.is_odd = ints(self.rows)  # its right-hand side
        self.is_pivot = ints(self.rows)

    def separate(self) -> None:
        with cython.nogil:
            for line in range(self.rows):
                self.fill(line)
            for column in range(self.columns):
                if self.point.must_stop():
                    break
                self.eliminate(column)
            self.propose_sums()

    def choose_rows(self) -> None:
        """The tightest first, and among those the shortest."""
        for i in range(self.point.basis.m):
            slack = self.point.n + i
            if self.point.unit[slack] != 0.0 and self.value(slack) < HEAVIEST and self.has_inner_variable(i):
                self.order.push(
                    self.value(slack) + ON_BOUND * self.point.length(i) * self.chance.uniform(), i
                )
        while self.order.count and self.rows < MOST_ROWS:
            self.row[self.rows] = self.order.pop()
            self.rows += 1

    def has_inner_variable(self, i: cython.int) -> bool:
        self.point.charge(self.point.length(i))
        for place in range(self.point.matrix.row_start[i], self.point.matrix.row_start[i + 1]):
            if self.point.room[self.point.matrix.row_index[place]] > ON_BOUND:
                return True
        return False

    def choose_columns(self) -> None:
        self.order.count = 0
        for j in range(self.point.n):
            if self.point.unit[j] != 0.0 and self.value(j) > ON_BOUND:
                self.order.push(-self.value(j), j)
        while self.order.count and self.columns < MOST_COLUMNS:
            j = self.order.pop()
            self.bit_of[j] = self.columns
            self.weight[self.columns] = self.value(j)
            self.columns += 1

    def value(self, j: cython.int) -> float:
        return self.point.room[j] * self.point.unit[j]

    def fill(self, line: cython.int) -> None:
        i = self.row[line]
        unit = self.point.unit[self.point.n + i]
        rhs = 0.0
        for place in range(self.point.matrix.row_start[i], self.point.matrix.row_start[i + 1]):
            j = self.point.matrix.row_index[place]
            a = unit * self.point.matrix.row_value[place]
            rhs += a * (self.point.upper[j] if self.point.nearest[j] else self.point.lower[j])
            if j < self.point.n and self.bit_of[j] >= 0 and math.fmod(a, 2.0) != 0.0:
                self.set_bit(line, self.bit_of[j])
        self.is_odd[line] = math.isfinite(rhs) and math.fmod(rhs, 2.0) != 0.0
        self.set_bit(line, self.columns + line)
        self.weight[self.columns + line] = self.value(self.point.n + i)
        self.point.charge(6 * self.point.length(i))

    def set_bit(self, line: cython.int, bit: cython.int) -> None:
        one: cython.uint = 1
        self.bits[line, bit >> WORD_SHIFT] |= one << (bit & (WORD - 1))

    def has_bit(self, line: cython.int, bit: cython.int) -> bool:
        return self.bits[line, bit >> WORD_SHIFT] >> (bit & (WORD - 1)) & 1 != 0

    def eliminate(self, column: cython.int) -> None:
        """With the tightest line that is free, unless its slack weighs more than the column."""
        self.point.charge(2 * self.rows)
        pivot = 0
        while pivot < self.rows and (self.is_pivot[pivot] or not self.has_bit(pivot, column)):
            pivot += 1
        if pivot == self.rows or self.weight[self.columns + pivot] >= self.weight[column]:
            return
        self.is_pivot[pivot] = True
        for line in range(self.rows):
            if line != pivot and self.has_bit(line, column):
                for word in range(self.words):
                    self.bits[line, word] ^= self.bits[pivot, word]
                self.is_odd[line] ^= self.is_odd[pivot]
                self.point.charge(self.words // 2 + 4)

    def propose_sums(self) -> None:
        self.order.count = 0
        for line in range(self.rows):
            if self.is_odd[line]:
                weight = self.weight_of(line)
                if weight < HEAVIEST:
                    self.order.push(weight, line)
        for _ in range(min(self.order.count, MOST_SUMS)):
            if self.point.must_stop():
                return
            self.propose(self.order.pop())

    def weight_of(self, line: cython.int) -> float:
        """Or some value that is too heavy."""
        total = 0.0
        for word in range(self.words):
            if self.bits[line, word] and total < HEAVIEST:
                self.point.charge(WORD)
                for bit in range(WORD * word, WORD * (word + 1)):
                    if self.has_bit(line, bit):
                        total += self.weight[bit]
        return total

    def propose(self, line: cython.int) -> None:
        self.generator.equation.clear()
        for member in range(self.rows):
            if self.has_bit(line, self.columns + member):
                slack = self.point.n + self.row[member]
                half = 0.5 if self.point.nearest[slack] else -0.5
                self.point.add_row(self.row[member], half * self.point.unit[slack], self.generator.equation)
        self.point.charge(self.rows)
        self.generator.equation.drop_cancelled()
        self.generator.generate(1.0, NEAREST_WITH_WHOLE_ROWS, 1.0)
