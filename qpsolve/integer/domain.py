"""The bounds at a node, what the rows imply from them, and the way back.

Each row keeps the least and the most that it can be, as a finite sum and a count of infinite terms. If
it has less slack than some variable's range could use, that variable's bound is tightened.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import enlarged, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

TOLERANCE = 1e-6  # on rows and on integrality
WORTHWHILE = 0.1  # share of its range by which a continuous bound must move, or the steps never end
HUGE = 1e9  # a larger term counts as infinite, so that adding and removing it cannot wreck a sum


class Domain:
    """`touched` lists the integers whose bounds have changed since the relaxation last heard of them."""

    def __init__(self, problem: Problem, propagating: bool) -> None:
        self.n, self.m = n, m = problem.n, problem.m if propagating else 0
        self.columns = sparse(problem.A) if propagating else SparseMatrix.zeros(0, n)
        self.rows = self.columns.T
        self.lower, self.upper = problem.lower.copy(), problem.upper.copy()
        self.row_lower, self.row_upper = problem.row_lower.copy(), problem.row_upper.copy()
        self.integer = ints(n)
        np.asarray(self.integer)[problem.integers] = True
        self.least, self.most, self.reach = floats(m), floats(m), floats(m)
        self.unbounded_below, self.unbounded_above = ints(m), ints(m)
        self.changed, self.old_lower, self.old_upper, self.top = ints(n + 1), floats(n + 1), floats(n + 1), 0
        self.queue, self.queued, self.waiting = np.arange(m, dtype=np.int32), np.ones(m, np.int32), m
        self.touched, self.is_touched, self.touches = ints(n), ints(n), 0
        self.infeasible, self.work = False, 0
        self.measure()

    def measure(self) -> None:
        """Sum the activities afresh. `reach` is the most that one variable can move a row from now on."""
        for i in range(self.m):
            self.least[i] = self.most[i] = self.reach[i] = 0.0
            self.unbounded_below[i] = self.unbounded_above[i] = 0
            for e in range(self.rows.start[i], self.rows.start[i + 1]):
                j, a = self.rows.index[e], self.rows.value[e]
                self.shift(i, 0.0, a * (self.lower[j] if a > 0.0 else self.upper[j]), True)
                self.shift(i, 0.0, a * (self.upper[j] if a > 0.0 else self.lower[j]), False)
                self.reach[i] = max(self.reach[i], abs(a) * (self.upper[j] - self.lower[j]))

    def shift(self, i: cython.int, old: float, new: float, is_least: bool) -> None:
        change = (new if abs(new) < HUGE else 0.0) - (old if abs(old) < HUGE else 0.0)
        unbounded = (0 if abs(new) < HUGE else 1) - (0 if abs(old) < HUGE else 1)
        if is_least:
            self.least[i] += change
            self.unbounded_below[i] += unbounded
        else:
            self.most[i] += change
            self.unbounded_above[i] += unbounded

    def move(self, j: cython.int, lower: float, upper: float, wake: bool) -> None:
        old_lower, old_upper = self.lower[j], self.upper[j]
        self.lower[j], self.upper[j] = lower, upper
        if self.integer[j] and not self.is_touched[j]:
            self.touched[self.touches], self.is_touched[j] = j, True
            self.touches += 1
        for e in range(self.columns.start[j], self.columns.start[j + 1]):
            i, a = self.columns.index[e], self.columns.value[e]
            if lower != old_lower:
                self.shift(i, a * old_lower, a * lower, a > 0.0)
            if upper != old_upper:
                self.shift(i, a * old_upper, a * upper, a < 0.0)
            if wake and not self.queued[i]:
                self.queue[self.waiting], self.queued[i] = i, True
                self.waiting += 1
        self.work += 6 * (self.columns.start[j + 1] - self.columns.start[j]) + 10

    def tighten(self, j: cython.int, lower: float, upper: float) -> None:
        lower, upper = max(lower, self.lower[j]), min(upper, self.upper[j])
        if lower > upper + TOLERANCE * (1.0 if self.integer[j] else 1.0 + abs(upper)):
            self.infeasible = True
        if lower > upper or (lower == self.lower[j] and upper == self.upper[j]):
            return
        if self.top == len(self.changed):
            with cython.gil:
                self.changed = enlarged(self.changed, 2 * self.top)
                self.old_lower = enlarged(self.old_lower, 2 * self.top)
                self.old_upper = enlarged(self.old_upper, 2 * self.top)
        self.changed[self.top] = j
        self.old_lower[self.top], self.old_upper[self.top] = self.lower[j], self.upper[j]
        self.top += 1
        self.move(j, lower, upper, True)

    def branch(self, j: cython.int, below: float, up: bool) -> None:
        """Keep only the whole numbers up to `below`, or only those above it."""
        self.tighten(j, below + 1.0 if up else -inf, inf if up else below)

    def undo(self, top: cython.int) -> None:
        """Go back to the moment when `top` had this value."""
        while self.top > top:
            self.top -= 1
            self.move(self.changed[self.top], self.old_lower[self.top], self.old_upper[self.top], False)
        self.infeasible = False

    def propagate(self) -> bool:
        """False if the bounds cannot all hold. Unbounded integers could climb for ever, hence the limit."""
        enough = self.work + 100 * len(self.rows.index) + 10_000
        while self.waiting:
            self.waiting -= 1
            i = self.queue[self.waiting]
            self.queued[i] = False
            if not self.infeasible and self.work < enough:
                self.propagate_side(i, 1.0)
                self.propagate_side(i, -1.0)
        return not self.infeasible

    def propagate_side(self, i: cython.int, sign: float) -> None:
        """sign × (row i) ≤ limit"""
        limit = self.row_upper[i] if sign > 0.0 else -self.row_lower[i]
        unbounded = self.unbounded_below[i] if sign > 0.0 else self.unbounded_above[i]
        slack = limit - (self.least[i] if sign > 0.0 else -self.most[i])
        if limit == inf or unbounded > 1 or (not unbounded and slack >= self.reach[i]):
            return
        if not unbounded and slack < -TOLERANCE * (1.0 + 1e-3 * abs(limit)):
            self.infeasible = True
            return
        slack += 1e-9 * (1.0 + abs(limit))
        for e in range(self.rows.start[i], self.rows.start[i + 1]):
            j, a = self.rows.index[e], sign * self.rows.value[e]
            base = self.lower[j] if a > 0.0 else self.upper[j]
            if not unbounded and abs(a) * (self.upper[j] - self.lower[j]) > slack:
                self.imply(j, base + max(slack, 0.0) / a, a > 0.0)
            elif unbounded and not abs(a * base) < HUGE:
                self.imply(j, slack / a, a > 0.0)
        self.work += 2 * (self.rows.start[i + 1] - self.rows.start[i])

    def imply(self, j: cython.int, bound: float, is_upper: bool) -> None:
        if abs(bound) > HUGE:
            return
        if self.integer[j]:
            bound = math.floor(bound + TOLERANCE) if is_upper else math.ceil(bound - TOLERANCE)
        else:
            gain = self.upper[j] - bound if is_upper else bound - self.lower[j]
            width = self.upper[j] - self.lower[j]
            worthwhile = WORTHWHILE * (width if width < inf else 1.0 + abs(bound))
            if gain < 1e3 * TOLERANCE or gain < worthwhile:
                return
        self.tighten(j, -inf if is_upper else bound, bound if is_upper else inf)
