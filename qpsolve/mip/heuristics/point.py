"""A point that moves one variable at a time, with the rows that it violates; and two ways to move it.

A linear objective is the last row, so that asking for a better point is asking for a feasible one. Rounding
takes each fractional integer the way that violates least. One-opt moves each variable down its cost for as
far as the rows allow.

Berthold (2006), Primal heuristics for mixed integer programs.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip.domain.trail import Trail
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

TOLERANCE = 1e-7  # on a row whose entries are about 1 or larger
WHOLE = 1e-6  # a value this near an integer is one
FARTHEST_MOVE = 1e9  # beyond which the activities would lose their digits
VIOLATION_PRICE = 2.0  # of violating a row at all, beside 1 for each typical entry by which it is
ENTRY_WORK = 3


class Point:
    """It keeps within the global bounds of the trail. Nothing here is exact: the incumbent is the judge."""

    def __init__(self, problem: Problem, trail: Trail) -> None:
        m = problem.m
        c = problem.c if problem.hessian is None else floats(problem.n)
        self.columns = sparse(problem.A).above(SparseMatrix.from_dense(c[None, :]))
        self.rows = self.columns.T
        self.objective_row = m
        self.work = 0

        # By variable
        self.c = c
        self.lower, self.upper = trail.global_lower, trail.global_upper
        self.integer = trail.integer
        self.x = floats(problem.n)
        self.dearest_first = as_ints(np.argsort(-np.abs(c), kind="stable")[: np.count_nonzero(c)])

        # By row
        sums = np.bincount(self.columns.indices, np.abs(self.columns.data), m + 1)
        sizes = np.where(sums > 0, sums, 1.0) / np.maximum(np.diff(self.rows.indptr), 1)
        self.per_size = 1 / sizes  # of a typical entry
        self.tolerance = TOLERANCE * np.minimum(sizes, 1.0)
        self.row_lower = np.append(problem.row_lower, -inf)
        self.row_upper = np.append(problem.row_upper, inf)
        self.activity = floats(m + 1)
        self.weight = floats(m + 1)
        self.place = ints(m + 1)  # in `violated`, or -1

        self.violated = ints(m + 1)
        self.violations = 0

    def load(self, x: Floats) -> None:
        """With equal weights, and no limit on the objective."""
        for j in range(len(self.x)):
            self.x[j] = min(max(x[j], self.lower[j]), self.upper[j])
        self.activity[:] = 0.0
        self.columns.multiply(self.x, self.activity)
        self.row_upper[self.objective_row] = inf
        self.violations = 0
        for i in range(len(self.activity)):
            self.weight[i] = 1.0
            self.place[i] = -1
            self.classify(i)
        self.work += len(self.columns.index) + ENTRY_WORK * (len(self.x) + len(self.activity))

    def limit_objective(self, limit: float) -> None:
        self.row_upper[self.objective_row] = limit
        self.classify(self.objective_row)

    def penalty(self, i: cython.int, activity: float) -> float:
        excess: float = max(self.row_lower[i] - activity, activity - self.row_upper[i])
        return 0.0 if excess <= self.tolerance[i] else VIOLATION_PRICE + excess * self.per_size[i]

    def classify(self, i: cython.int) -> None:
        if self.penalty(i, self.activity[i]) != 0.0:
            if self.place[i] < 0:
                self.place[i] = self.violations
                self.violated[self.violations] = i
                self.violations += 1
        elif self.place[i] >= 0:
            self.violations -= 1
            last = self.violated[self.violations]
            self.violated[self.place[i]] = last
            self.place[last] = self.place[i]
            self.place[i] = -1

    def gain(self, j: cython.int, step: float) -> float:
        """By how much this move would lower the weighted penalties."""
        total: float = 0.0
        for e in range(self.columns.start[j], self.columns.start[j + 1]):
            i = self.columns.index[e]
            before: float = self.penalty(i, self.activity[i]) if self.place[i] >= 0 else 0.0
            after: float = self.penalty(i, self.activity[i] + step * self.columns.value[e])
            total += self.weight[i] * (before - after)
        self.work += ENTRY_WORK * (self.columns.start[j + 1] - self.columns.start[j] + 2)
        return total

    def move(self, j: cython.int, value: float) -> None:
        step: float = value - self.x[j]
        self.x[j] = value
        for e in range(self.columns.start[j], self.columns.start[j + 1]):
            i = self.columns.index[e]
            self.activity[i] += step * self.columns.value[e]
            self.classify(i)
        self.work += ENTRY_WORK * (self.columns.start[j + 1] - self.columns.start[j] + 2)

    def round(self) -> None:
        for j in range(len(self.x)):
            x: float = self.x[j]
            if not self.integer[j] or not abs(x) < inf or x == math.floor(x):
                continue
            value: float = math.floor(x + 0.5)
            if abs(value - x) > WHOLE:
                below: float = math.floor(x)
                down: float = self.gain(j, below - x)
                up: float = self.gain(j, below + 1.0 - x)
                if up != down:
                    value = below + 1.0 if up > down else below
                elif self.c[j] != 0.0:
                    value = below + 1.0 if self.c[j] < 0.0 else below
            self.move(j, value)

    def room(self, j: cython.int, direction: float) -> float:
        """How far its bound lets a variable move this way."""
        return self.upper[j] - self.x[j] if direction > 0.0 else self.x[j] - self.lower[j]

    def one_opt(self) -> None:
        for k in range(len(self.dearest_first)):
            j = self.dearest_first[k]
            direction: float = 1.0 if self.c[j] < 0.0 else -1.0
            least: float = 1.0 if self.integer[j] else WHOLE
            distance: float = self.room(j, direction)
            e = self.columns.start[j]
            while distance >= least and e < self.columns.start[j + 1]:
                i = self.columns.index[e]
                rate: float = direction * self.columns.value[e]
                if rate != 0.0:
                    limit: float = self.row_upper[i] if rate > 0.0 else self.row_lower[i]
                    allowed: float = 0.5 * self.tolerance[i] / abs(rate) if self.integer[j] else 0.0
                    distance = min(distance, (limit - self.activity[i]) / rate + allowed)
                e += 1
            self.work += ENTRY_WORK * (e - self.columns.start[j] + 1)
            if least <= distance < FARTHEST_MOVE:
                if self.integer[j]:
                    distance = math.floor(distance)
                self.move(j, self.x[j] + direction * distance)
