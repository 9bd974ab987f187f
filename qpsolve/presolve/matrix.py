"""A problem from which rows, columns and entries can be taken out in constant time each.

Variable j is item j and row i is item n + i, in `lower`, `upper`, `active`, `count` and `head`. Entries
are doubly linked along their rows and columns. The Hessian is fixed: a variable that it still couples
(`curved`) can only be removed by fixing it.

No test that removes something has an absolute tolerance, which would depend on the user's units: it
excuses only the rounding of its own terms. With integers there is no check afterwards that could find
a lost optimum. Even a row that is too loose can lose one, by letting a column look dominated. So every
change is then measured for its error, and one that is not harmless leaves the result `is_inexact`.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Floats, Ints, enlarged, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import EPS, HARMLESS, HUGE
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.presolve.outward import Outward

ROUNDING = 1e-13  # of the terms of a sum: what decimal data and earlier reductions may have left in it
TOLERABLE = 1e-4  # of the least cost: an error in the objective up to this is taken off its constant
CLEARLY = 1e-8  # of 1 + |bound|: a smaller violation is left to the solver to judge
LONG_ROW = 50  # the activity of a longer row is measured at most once a round, to keep the work linear


class PresolveMatrix:
    """`failed` means infeasible or unbounded, which the solver then proves on the original problem."""

    def __init__(self, problem: Problem) -> None:
        A: SparseMatrix = sparse(problem.A)
        self.n, self.m, size = problem.n, problem.m, problem.n + problem.m
        self.lower, self.upper = problem.all_lower.copy(), problem.all_upper.copy()
        self.cost, self.constant = problem.c.copy(), problem.constant
        self.H = SparseMatrix.zeros(self.n, self.n) if problem.hessian is None else sparse(problem.hessian)
        self.curved, self.integer = np.diff(self.H.indptr), ints(self.n)
        np.asarray(self.integer)[problem.integers] = True
        self.has_integers = len(problem.integers) > 0
        self.active, self.count, self.head = np.ones(size, np.int32), ints(size), np.full(size, -1, np.int32)
        self.changed_in, self.is_stale, self.measured_in = ints(size), ints(size), ints(self.m)
        self.least, self.most = floats(self.m), floats(self.m)
        self.unbounded_below, self.unbounded_above = ints(self.m), ints(self.m)
        room = A.nnz + A.nnz // 4 + 16
        self.row, self.column, self.value = ints(room), ints(room), floats(room)
        self.next_in_row, self.previous_in_row = ints(room), ints(room)
        self.next_in_column, self.previous_in_column = ints(room), ints(room)
        self.used = self.entries = self.removed = self.round = 0
        self.failed = False
        self.noise = floats(size)  # in a row's bounds, from what was added to them
        self.least_terms, self.most_terms = floats(self.m), floats(self.m)
        self.outward = Outward()  # for tests
        self.stored = Outward()  # for bounds that are kept
        self.alarm = Alarm()
        self.work = 0
        self.work_told = 0  # to the alarm
        self.objective_error = 0.0
        self.least_cost = np.abs(problem.c[problem.c != 0]).min(initial=inf) if self.has_integers else inf
        forced = np.abs(np.clip(0.0, problem.all_lower, problem.all_upper)).max()
        self.reach_of_unbounded = max(1e3, 10 * forced)
        for j in range(self.n - 1, -1, -1):
            for e in range(A.start[j + 1] - 1, A.start[j] - 1, -1):
                self.link(A.index[e], j, A.value[e])
            if self.integer[j]:
                self.set_bounds(j, self.lower[j], self.upper[j])

    def reduced(self, original: Problem) -> tuple[Problem, Ints]:
        """What is left, and which of the n + m items those are."""
        active = np.asarray(self.active) != 0
        kept, n = np.flatnonzero(active), int(np.count_nonzero(active[: self.n]))
        number = np.cumsum(active, dtype=np.int32) - 1
        rows, starts, values = ints(self.entries), ints(n + 1), floats(self.entries)
        self.copy_entries(number[self.n :] - n, starts, rows, values)
        hessian = self.H.submatrix(active[: self.n], active[: self.n]) if self.H.nnz else None
        columns = kept[:n]
        reduced = original.named(None, None).replaced(
            n=n,
            m=len(kept) - n,
            A=SparseMatrix(len(kept) - n, starts, rows, values),
            c=np.asarray(self.cost)[columns],
            constant=self.constant
            - (self.objective_error if self.objective_error > HARMLESS * self.least_cost else 0.0),
            all_lower=np.asarray(self.lower)[kept],
            all_upper=np.asarray(self.upper)[kept],
            hessian=hessian if hessian is not None and hessian.nnz else None,
            has_linear_term=original.kind != "FP",
            integers=np.flatnonzero(np.asarray(self.integer)[columns]).astype(np.int32),
        )
        return reduced, kept

    @property
    def is_inexact(self) -> bool:
        return self.stored.has_erred or self.objective_error > TOLERABLE * self.least_cost

    def copy_entries(self, row_number: Ints, starts: Ints, rows: Ints, values: Floats) -> None:
        place, columns = 0, 0
        for j in range(self.n):
            if self.active[j]:
                e = self.head[j]
                while e >= 0:
                    rows[place], values[place] = row_number[self.row[e]], self.value[e]
                    place, e = place + 1, self.next_in_column[e]
                columns += 1
                starts[columns] = place

    # Entries

    def touch(self, k: cython.int) -> None:
        self.changed_in[k], self.is_stale[k] = self.round, True
        self.work += 4

    def link(self, i: cython.int, j: cython.int, value: float) -> None:
        e, k = self.used, self.n + i
        if e == len(self.value):
            with cython.gil:
                self.enlarge(2 * e)
        self.row[e], self.column[e], self.value[e] = i, j, value
        self.next_in_row[e], self.next_in_column[e] = self.head[k], self.head[j]
        self.previous_in_row[e] = self.previous_in_column[e] = -1
        if self.head[k] >= 0:
            self.previous_in_row[self.head[k]] = e
        if self.head[j] >= 0:
            self.previous_in_column[self.head[j]] = e
        self.head[k] = self.head[j] = e
        self.count[k] += 1
        self.count[j] += 1
        self.used, self.entries = e + 1, self.entries + 1
        self.touch(k)
        self.touch(j)

    def enlarge(self, room: int) -> None:
        self.row, self.column = enlarged(self.row, room), enlarged(self.column, room)
        self.value, self.next_in_row = enlarged(self.value, room), enlarged(self.next_in_row, room)
        self.previous_in_row = enlarged(self.previous_in_row, room)
        self.next_in_column = enlarged(self.next_in_column, room)
        self.previous_in_column = enlarged(self.previous_in_column, room)

    def unlink(self, e: cython.int) -> None:
        """The entry keeps its own links, so a loop over its row or column can go on from it."""
        k, j = self.n + self.row[e], self.column[e]
        before, after = self.previous_in_row[e], self.next_in_row[e]
        if before >= 0:
            self.next_in_row[before] = after
        else:
            self.head[k] = after
        if after >= 0:
            self.previous_in_row[after] = before
        before, after = self.previous_in_column[e], self.next_in_column[e]
        if before >= 0:
            self.next_in_column[before] = after
        else:
            self.head[j] = after
        if after >= 0:
            self.previous_in_column[after] = before
        self.count[k] -= 1
        self.count[j] -= 1
        self.entries -= 1
        self.touch(k)
        self.touch(j)

    def add_to(self, i: cython.int, j: cython.int, factor: float, a: float, factor_error: float) -> None:
        """Entry (i, j) gains factor × a."""
        self.work += min(self.count[j], self.count[self.n + i])
        if self.count[j] <= self.count[self.n + i]:
            e = self.head[j]
            while e >= 0 and self.row[e] != i:
                e = self.next_in_column[e]
        else:
            e = self.head[self.n + i]
            while e >= 0 and self.column[e] != j:
                e = self.next_in_row[e]
        old = self.value[e] if e >= 0 else 0.0
        total = old + factor * a
        cancels: bool = abs(total) <= min(10.0 * ROUNDING * abs(old), HARMLESS)
        if self.has_integers:
            error: float = self.outward.error_of(old, factor, a) + factor_error * abs(a)
            error += abs(total) if cancels else 0.0
            if not self.integer[j]:  # the final check, too, excuses the rounding of a continuous term
                error -= 8.0 * EPS * max(abs(old), abs(total))
            self.note_error(error * self.reach(j))
        if e < 0:
            self.link(i, j, total)
        elif cancels:
            self.unlink(e)
        else:
            self.value[e] = total
            self.touch(self.n + i)
            self.touch(j)

    def add_cost(self, j: cython.int, factor: float, a: float, factor_error: float) -> None:
        total = self.cost[j] + factor * a
        kept = total if abs(total) > 0.1 * ROUNDING * abs(self.cost[j]) else 0.0
        if self.has_integers:
            error = self.outward.error_of(self.cost[j], factor, a) + factor_error * abs(a)
            self.objective_error += (error + abs(total - kept)) * self.reach(j)
        self.cost[j] = kept

    def add_constant(self, factor: float, a: float, factor_error: float) -> None:
        if self.has_integers:
            self.objective_error += self.outward.error_of(self.constant, factor, a) + factor_error * abs(a)
        self.constant += factor * a

    def reach(self, j: cython.int) -> float:
        """The size of a variable, by which an error in its coefficient is multiplied."""
        size: float = max(abs(self.lower[j]), abs(self.upper[j]))
        return size if size < HUGE else min(size, self.reach_of_unbounded)

    def remove_row(self, i: cython.int) -> None:
        while self.head[self.n + i] >= 0:
            self.unlink(self.head[self.n + i])
        self.active[self.n + i] = False
        self.removed += 1

    def remove_column(self, j: cython.int) -> None:
        while self.head[j] >= 0:
            self.unlink(self.head[j])
        self.active[j] = False
        self.removed += 1

    # Bounds

    def rounding_in(self, k: cython.int, terms: float) -> float:
        """By how much a row's bound may seem to differ from a sum that equals it."""
        return min(self.noise[k] + ROUNDING * terms, HARMLESS)

    def is_clearly_above(self, value: float, bound: float) -> bool:
        return value > bound + CLEARLY * (1.0 + abs(bound))

    def shift_row(self, i: cython.int, a: float, value: float) -> None:
        """Both bounds gain a × value."""
        k = self.n + i
        if self.has_integers:
            self.lower[k] = self.stored.plus_product(self.lower[k], a, value, -1.0)
            self.upper[k] = self.stored.plus_product(self.upper[k], a, value, 1.0)
        else:
            self.lower[k] += a * value
            self.upper[k] += a * value
        self.noise[k] += 8.0 * EPS * abs(a * value)

    def note_error(self, error: float) -> None:
        self.stored.has_erred = self.stored.has_erred or error > HARMLESS

    def set_bounds(self, k: cython.int, lower: float, upper: float) -> None:
        """Integer bounds are rounded inwards."""
        if k < self.n and self.integer[k]:
            if abs(lower) < inf:
                lower = math.ceil(lower - HARMLESS)
            if abs(upper) < inf:
                upper = math.floor(upper + HARMLESS)
            self.failed = self.failed or lower > upper
        elif self.is_clearly_above(lower, upper):
            self.failed = True
        elif lower > upper - min(4.0 * EPS * abs(lower), HARMLESS):
            lower = upper = self.lower[k] if lower == self.lower[k] else upper
        self.lower[k], self.upper[k] = lower, upper
        self.touch(k)
        e = self.head[k] if k < self.n else -1
        while e >= 0:
            self.touch(self.n + self.row[e])
            e = self.next_in_column[e]

    def tighten(self, k: cython.int, lower: float, upper: float) -> int:
        """Intersect the bounds with these. Return 1 if the lower bound is new, plus 2 if the upper is."""
        new = (1 if lower > self.lower[k] else 0) + (2 if upper < self.upper[k] else 0)
        if new:
            self.set_bounds(k, max(lower, self.lower[k]), min(upper, self.upper[k]))
        return new

    def imply(self, j: cython.int, a: float, least: float, most: float, noise: float) -> int:
        """Tighten by least ≤ a x_j ≤ most, from a row that is about to go and is off by up to `noise`."""
        low, high = (least, most) if a > 0.0 else (-most, -least)
        lower = -self.implied_upper_bound(j, abs(a), -low, noise)
        return self.tighten(j, lower + 0.0, self.implied_upper_bound(j, abs(a), high, noise))

    def implied_upper_bound(self, j: cython.int, a: float, limit: float, noise: float) -> float:
        """An integer is rounded by the row's tolerance, not its own: 1e9 y ≥ 5 makes y at least 1."""
        if self.integer[j]:
            if abs(limit / a) == inf:
                return limit / a
            tolerance: float = noise + CLEARLY * min(1.0, a, abs(limit))
            whole = math.floor(limit / a + 0.5)
            return whole if self.outward.plus_product(-limit, a, whole, -1.0) <= tolerance else whole - 1.0
        if abs(limit) <= noise and noise < HARMLESS:
            return 0.0
        if not self.has_integers or limit == inf:
            return limit / a
        return self.stored.quotient(limit, a, noise, self.largest_in_column(j), 1.0)

    def largest_in_column(self, j: cython.int) -> float:
        largest: float = 0.0
        e = self.head[j]
        while e >= 0:
            largest = max(largest, abs(self.value[e]))
            e = self.next_in_column[e]
        self.work += self.count[j]
        return largest

    def is_halted(self) -> bool:
        """By infeasibility, the time limit or Ctrl-C. What was reduced so far stands."""
        if self.work - self.work_told > 10_000:
            self.alarm.rings(self.work - self.work_told)
            self.work_told = self.work
        return self.failed or self.alarm.has_rung

    def is_due(self, k: cython.int) -> bool:
        """Whether it is still there, and has changed since the rules last looked at it."""
        return self.active[k] and self.changed_in[k] >= self.round - 1 and not self.is_halted()

    def is_equality(self, i: cython.int) -> bool:
        return self.lower[self.n + i] == self.upper[self.n + i]

    # Activities: the least and the most that a row can be, as a finite sum and a count of infinite terms

    def measure(self, i: cython.int) -> bool:
        """Bring a row's activities up to date. False if that must wait for the next round."""
        k = self.n + i
        if not self.is_stale[k]:
            return True
        if self.count[k] > LONG_ROW and self.measured_in[i] == self.round:
            return False
        least, most, below, above = 0.0, 0.0, 0, 0
        least_terms: float = 0.0
        most_terms: float = 0.0
        e = self.head[k]
        while e >= 0:
            a, j = self.value[e], self.column[e]
            low = a * (self.lower[j] if a > 0.0 else self.upper[j])
            high = a * (self.upper[j] if a > 0.0 else self.lower[j])
            least += low if low > -inf else 0.0
            most += high if high < inf else 0.0
            least_terms += abs(low) if low > -inf else 0.0
            most_terms += abs(high) if high < inf else 0.0
            below += 0 if low > -inf else 1
            above += 0 if high < inf else 1
            e = self.next_in_row[e]
        self.least[i] = least if self.outward.is_harmless(least_terms) else self.careful_activity(i, -1.0)
        self.most[i] = most if self.outward.is_harmless(most_terms) else self.careful_activity(i, 1.0)
        self.least_terms[i], self.most_terms[i] = least_terms, most_terms
        self.work += 4 * self.count[k]
        self.unbounded_below[i], self.unbounded_above[i] = below, above
        self.is_stale[k], self.measured_in[i] = False, self.round
        return True

    def careful_activity(self, i: cython.int, direction: float) -> float:
        self.outward.sum.start(0.0)
        e = self.head[self.n + i]
        while e >= 0:
            bound = self.extreme(e, direction)
            if abs(bound) < inf:
                self.outward.sum.add_product(self.value[e], bound)
            e = self.next_in_row[e]
        return self.outward.rounded_sum(direction)

    def extreme(self, e: cython.int, direction: float) -> float:
        """The bound at which this entry's term is most (+1) or least (-1)."""
        j = self.column[e]
        return self.upper[j] if direction * self.value[e] > 0.0 else self.lower[j]

    def least_of(self, i: cython.int) -> float:
        return -inf if self.unbounded_below[i] else self.least[i]

    def most_of(self, i: cython.int) -> float:
        return inf if self.unbounded_above[i] else self.most[i]

    def least_without(self, e: cython.int) -> float:
        i, bound = self.row[e], self.extreme(e, -1.0)
        if abs(bound) == inf:
            return self.least[i] if self.unbounded_below[i] == 1 else -inf
        return self.outward.plus_product(self.least_of(i), -self.value[e], bound, -1.0)

    def most_without(self, e: cython.int) -> float:
        i, bound = self.row[e], self.extreme(e, 1.0)
        if abs(bound) == inf:
            return self.most[i] if self.unbounded_above[i] == 1 else inf
        return self.outward.plus_product(self.most_of(i), -self.value[e], bound, 1.0)
