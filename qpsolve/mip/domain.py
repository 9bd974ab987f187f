"""The bounds at a node, what the rows imply from them, and the way back.

Each row keeps the least and the most that it can be, as a finite sum and a count of infinite terms. If
it has less slack than some variable's range could use, that variable's bound is tightened.

The sums are updated as bounds move, each with a bound on its rounding error that is added to the slack.
Where that error is not harmless, the slack is summed afresh in compensated arithmetic.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import enlarged, floats, ints
from qpsolve.linalg.compensated import CompensatedSum
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import EPS, HARMLESS, HUGE, LARGEST_INTEGRAL
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

TOLERANCE = 1e-6  # on rows and on integrality
WORTHWHILE = 0.1  # share of its range by which a continuous bound must move, or the steps never end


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
        self.least_error, self.most_error = floats(m), floats(m)
        self.slack = self.slack_error = 0.0  # of the row that is being propagated
        self.sum, self.alarm = CompensatedSum(), Alarm()
        self.measure()

    def measure(self) -> None:
        """Sum the activities afresh. `reach` is the most that one variable can move a row from now on."""
        for i in range(self.m):
            self.least[i] = self.most[i] = self.reach[i] = 0.0
            self.least_error[i] = self.most_error[i] = 0.0
            self.unbounded_below[i] = self.unbounded_above[i] = 0
            for e in range(self.rows.start[i], self.rows.start[i + 1]):
                j, a = self.rows.index[e], self.rows.value[e]
                self.shift(i, a, 0.0, self.lower[j], a > 0.0)
                self.shift(i, a, 0.0, self.upper[j], a < 0.0)
                self.reach[i] = max(self.reach[i], abs(a) * (self.upper[j] - self.lower[j]))

    def shift(self, i: cython.int, a: float, old: float, new: float, is_least: bool) -> None:
        """A bound moves from `old` to `new`. One beyond LARGEST_INTEGRAL counts as infinite."""
        was_finite: bool = abs(old) < LARGEST_INTEGRAL
        is_finite: bool = abs(new) < LARGEST_INTEGRAL
        change = a * ((new if is_finite else 0.0) - (old if was_finite else 0.0))
        if is_least:
            self.least[i] += change
            self.least_error[i] += EPS * (abs(change) + abs(self.least[i]))
            self.unbounded_below[i] += (1 if was_finite else 0) - (1 if is_finite else 0)
        else:
            self.most[i] += change
            self.most_error[i] += EPS * (abs(change) + abs(self.most[i]))
            self.unbounded_above[i] += (1 if was_finite else 0) - (1 if is_finite else 0)

    def move(self, j: cython.int, lower: float, upper: float, wake: bool) -> None:
        old_lower, old_upper = self.lower[j], self.upper[j]
        self.lower[j], self.upper[j] = lower, upper
        if self.integer[j] and not self.is_touched[j]:
            self.touched[self.touches], self.is_touched[j] = j, True
            self.touches += 1
        for e in range(self.columns.start[j], self.columns.start[j + 1]):
            i, a = self.columns.index[e], self.columns.value[e]
            if lower != old_lower:
                self.shift(i, a, old_lower, lower, a > 0.0)
            if upper != old_upper:
                self.shift(i, a, old_upper, upper, a < 0.0)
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
        told = self.work
        while self.waiting:
            if self.work > told + 100_000:
                enough = 0 if self.alarm.rings(self.work - told) else enough
                told = self.work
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
        self.slack = limit - (self.least[i] if sign > 0.0 else -self.most[i])
        self.slack_error = (self.least_error[i] if sign > 0.0 else self.most_error[i]) + EPS * abs(limit)
        if limit == inf or unbounded > 1:
            return
        if not unbounded and self.slack - self.slack_error >= self.reach[i]:
            return
        is_exact: bool = self.slack_error > HARMLESS
        if is_exact:
            self.sum_slack(i, sign, limit)
        if not unbounded and self.slack + self.slack_error < -TOLERANCE:
            self.infeasible = True
            return
        for e in range(self.rows.start[i], self.rows.start[i + 1]):
            j, a = self.rows.index[e], sign * self.rows.value[e]
            base = self.lower[j] if a > 0.0 else self.upper[j]
            if unbounded:
                if abs(base) < LARGEST_INTEGRAL:
                    continue
                base = 0.0
            elif abs(a) * (self.upper[j] - self.lower[j]) <= max(self.slack, 0.0):
                continue
            if self.integer[j]:
                self.imply_integer(j, a, base, unbounded)
            elif self.is_worthwhile(j, base + self.slack / a, a > 0.0):
                if not is_exact:
                    self.sum_slack(i, sign, limit)
                    is_exact = True
                self.imply_continuous(j, a, base, unbounded)
        self.work += 2 * (self.rows.start[i + 1] - self.rows.start[i])

    def sum_slack(self, i: cython.int, sign: float, limit: float) -> None:
        """Exactly. The error that is left is that of fractions, which may have been decimal."""
        self.sum.start(0.0)
        fractions: float = 0.0 if limit == math.floor(limit) else abs(limit)
        for e in range(self.rows.start[i], self.rows.start[i + 1]):
            j, a = self.rows.index[e], sign * self.rows.value[e]
            base = self.lower[j] if a > 0.0 else self.upper[j]
            if base != 0.0 and abs(base) < LARGEST_INTEGRAL:
                self.sum.add_product(-a, base)
                fractions += 0.0 if a == math.floor(a) and base == math.floor(base) else abs(a * base)
        activity = -sign * self.sum.value()
        if sign > 0.0:
            self.least[i], self.least_error[i] = activity, EPS * (abs(activity) + fractions)
        else:
            self.most[i], self.most_error[i] = activity, EPS * (abs(activity) + fractions)
        self.sum.add(limit)
        self.slack, self.slack_error = self.sum.value(), 2.0 * EPS * fractions
        self.work += 4 * (self.rows.start[i + 1] - self.rows.start[i])

    def imply_integer(self, j: cython.int, a: float, base: float, unbounded: bool) -> None:
        """It is rounded by the row's tolerance, not its own: 1e9 y ≥ 5 makes y at least 1."""
        slack: float = self.slack if unbounded else max(self.slack, 0.0)
        steps: float = (slack + self.slack_error + TOLERANCE * min(abs(a), 1.0)) / abs(a)
        steps = math.floor(steps + 2.0 * EPS * abs(steps))
        self.imply(j, base + steps if a > 0.0 else base - steps, a > 0.0)

    def imply_continuous(self, j: cython.int, a: float, base: float, unbounded: bool) -> None:
        distance: float = (self.slack + self.slack_error) / abs(a)
        if not unbounded and (
            distance < 0.0 or (self.slack <= 0.0 and self.slack_error <= HARMLESS * abs(a))
        ):
            distance = 0.0
        elif abs(a) != 1.0 or distance != math.floor(distance) or base != math.floor(base):
            distance += 2.0 * EPS * (abs(distance) + abs(base))
        self.imply(j, base + distance if a > 0.0 else base - distance, a > 0.0)

    def is_worthwhile(self, j: cython.int, bound: float, is_upper: bool) -> bool:
        gain = self.upper[j] - bound if is_upper else bound - self.lower[j]
        width = self.upper[j] - self.lower[j]
        return gain >= 1e3 * TOLERANCE and gain >= WORTHWHILE * (width if width < inf else 1.0 + abs(bound))

    def imply(self, j: cython.int, bound: float, is_upper: bool) -> None:
        """A huge bound on a variable that had no such range would only spoil the relaxation's precision."""
        if abs(bound) <= HUGE or max(self.upper[j] - self.lower[j], abs(bound)) < LARGEST_INTEGRAL:
            self.tighten(j, -inf if is_upper else bound, bound if is_upper else inf)
