"""The equations from which cuts are made: single rows, paths of rows, and rows of the simplex tableau."""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Floats, ints
from qpsolve.linalg.heap import Heap
from qpsolve.linalg.vector import WorkVector
from qpsolve.mip.cuts.combination import Combination
from qpsolve.mip.cuts.cover import Cover
from qpsolve.mip.cuts.knapsack import Knapsack
from qpsolve.mip.cuts.rounding import Rounding
from qpsolve.mip.cuts.selection import Candidates
from qpsolve.sparse.basis.basis import Basis

LONGEST_PATH = 6
MOST_TABLEAU_ROWS = 300
LEAST_EFFICACY = 1e-4
OFF_BOUND = 1e-6


class Separator:
    def __init__(
        self, basis: Basis, lower: Floats, upper: Floats, unit: Floats, rows: int, found: Candidates
    ) -> None:
        """The first `rows` rows are the problem's; the others are earlier cuts."""
        self.basis, self.rows, self.found = basis, rows, found
        self.knapsack = Knapsack(basis, lower, upper, unit, rows)
        self.rounding, self.cover = Rounding(self.knapsack), Cover(self.knapsack)
        self.equation, self.rho = Combination(np.asarray(self.knapsack.reach)), WorkVector(basis.m)
        self.alarm = Alarm()
        self.order, self.used_by = Heap(basis.m), ints(basis.m)

    def separate(self, budget: cython.longlong) -> None:
        with cython.nogil:
            self.from_paths(budget)
            self.from_tableau(budget)

    def from_paths(self, budget: cython.longlong) -> None:
        """From each row, add others that cancel the continuous variable farthest from its bounds."""
        budget += self.basis.work()
        for start in range(self.rows):
            if self.basis.work() > budget or self.alarm.has_rung:
                return
            self.equation.clear()
            self.add_row(start, 1.0)
            self.used_by[start] = start + 1
            tight: bool = self.knapsack.room[self.basis.n + start] <= OFF_BOUND
            for _ in range(LONGEST_PATH):
                if self.try_equation(False) or not tight or not self.extend_path(start):
                    break

    def add_row(self, i: cython.int, factor: float) -> None:
        for place in range(self.basis.matrix.row_start[i], self.basis.matrix.row_start[i + 1]):
            self.equation.add(self.basis.matrix.row_index[place], factor * self.basis.matrix.row_value[place])

    def extend_path(self, start: cython.int) -> bool:
        best_row, factor, farthest = -1, 0.0, OFF_BOUND
        for k in range(self.equation.vector.count):
            j = self.equation.vector.index[k]
            if j >= self.basis.n or self.knapsack.unit[j] != 0.0 or self.knapsack.room[j] <= farthest:
                continue
            shortest = inf
            self.alarm.rings(self.basis.matrix.columns.start[j + 1] - self.basis.matrix.columns.start[j])
            for e in range(self.basis.matrix.columns.start[j], self.basis.matrix.columns.start[j + 1]):
                i = self.basis.matrix.columns.index[e]
                ratio = -self.equation.vector.value[j] / self.basis.matrix.columns.value[e]
                if i >= self.rows or self.used_by[i] == start + 1 or not 1e-4 < abs(ratio) < 1e4:
                    continue
                length = self.basis.matrix.row_start[i + 1] - self.basis.matrix.row_start[i]
                if self.knapsack.room[self.basis.n + i] <= OFF_BOUND and length < shortest:
                    best_row, factor, farthest, shortest = i, ratio, self.knapsack.room[j], length
        if best_row < 0:
            return False
        self.used_by[best_row] = start + 1
        self.add_row(best_row, factor)
        self.equation.drop_cancelled()
        return True

    def from_tableau(self, budget: cython.longlong) -> None:
        """The rows of the most fractional basic integers. Any multiple of the rows is a valid equation."""
        budget += self.basis.work()
        for i in range(self.basis.m):
            value = self.basis.value[i] * self.knapsack.unit[self.basis.basic[i]]
            fraction = abs(value - math.floor(value + 0.5))
            if fraction > 0.01:
                self.order.push(-fraction, i)
        for _ in range(min(self.order.count, MOST_TABLEAU_ROWS)):
            if self.basis.work() > budget or self.alarm.rings(self.basis.matrix.entries):
                return
            self.rho.set_unit(self.order.pop())
            self.basis.lu.btran(self.rho)
            self.equation.clear()
            smallest = 1e-9 * self.rho.largest()
            for k in range(self.rho.count):
                i = self.rho.index[k]
                if abs(self.rho.value[i]) > smallest:
                    self.add_row(i, self.rho.value[i])
                    length = self.basis.matrix.row_start[i + 1] - self.basis.matrix.row_start[i]
                    self.basis.other_work += 4 * length
            self.equation.drop_cancelled()
            self.try_equation(True)

    def try_equation(self, from_tableau: bool) -> bool:
        success: bool = False
        self.alarm.rings(100 * self.equation.vector.count)
        for side in range(2):
            if self.knapsack.load(self.equation, 1.0 - 2.0 * side, from_tableau):
                if self.rounding.strengthen(from_tableau) and self.keep():
                    success = True
                if not from_tableau and self.cover.strengthen() and self.keep():
                    success = True
        return success

    def keep(self) -> bool:
        efficacy = self.knapsack.unload()
        if efficacy >= LEAST_EFFICACY:
            self.found.add(self.knapsack.result.vector, self.knapsack.cut_rhs, efficacy)
        return efficacy >= LEAST_EFFICACY
