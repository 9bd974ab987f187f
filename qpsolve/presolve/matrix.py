"""The problem that shrinks: costs, bounds and activities around a linked matrix.

Variable j is item j and row i is item n + i, in `lower`, `upper` and `active`. The Hessian is fixed: a
variable that it still couples (`quadratic`) can only be removed by fixing it.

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
from qpsolve.linalg.arrays import Floats, Ints, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import EPS, HARMLESS, HUGE
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.presolve.linked import LinkedMatrix
from qpsolve.presolve.outward import Outward
from qpsolve.presolve.sides import LOWER_SIDE, UPPER_SIDE
from qpsolve.presolve.thresholds import CANCELLED_ENTRY, CLEAR_VIOLATION, ENTRY_WORK, ROUNDING

CANCELLED_COST = 0.1 * ROUNDING  # of a cost: an update that leaves no more than this makes it zero
TERM_NOISE = 8.0 * EPS  # of a term: the rounding that it may bring into a row
EQUAL_BOUNDS = 4.0 * EPS  # relative: bounds that are closer differ only by rounding, and are made equal
OBJECTIVE_TOLERANCE = 1e-4  # of the smallest cost: an objective error up to this is taken off the constant
UNBOUNDED_MAGNITUDE = 1e3  # in estimates of error, a variable without a bound is taken to be this large,
UNBOUNDED_FACTOR = 10.0  # or so many times the largest value that any bound forces
LONG_ROW = 50  # the activities of a longer row are computed at most once a round, to keep the work linear
ALARM_BATCH = 10_000  # work that is saved up for one call of the alarm


class PresolveMatrix(LinkedMatrix):
    """`failed` means infeasible or unbounded, which the solver then proves on the original problem."""

    def __init__(self, problem: Problem) -> None:
        A: SparseMatrix = sparse(problem.A)
        size = problem.n + problem.m
        LinkedMatrix.__init__(self, problem.m, problem.n, A.nnz)
        self.removed = 0  # rows and columns so far
        self.failed = False

        # The objective
        self.cost = problem.c.copy()
        self.constant = problem.constant
        self.H = SparseMatrix.zeros(self.n, self.n) if problem.hessian is None else sparse(problem.hessian)

        # By variable
        self.quadratic = np.diff(self.H.indptr)  # its entries in H among the active variables
        if problem.switches is not None:  # they couple variables too, which only fixing may then remove
            np.asarray(self.quadratic)[problem.switches.involved(self.n)] += 1
        self.integer = ints(self.n)
        np.asarray(self.integer)[problem.integers] = True
        self.has_integers = len(problem.integers) > 0

        # By item
        self.lower, self.upper = problem.all_lower.copy(), problem.all_upper.copy()
        self.noise = floats(size)  # in a row's bounds, from what was added to them
        self.active = np.ones(size, np.int32)  # 0 once it is removed

        # By row: the minimum and maximum activity
        self.finite_min, self.finite_max = floats(self.m), floats(self.m)  # sums of the finite terms
        self.min_terms, self.max_terms = floats(self.m), floats(self.m)  # sums of their absolute values
        self.infinite_in_min, self.infinite_in_max = ints(self.m), ints(self.m)  # numbers of infinite terms
        self.updated_in = ints(self.m)  # the round in which they were last computed

        # Rounding errors
        self.outward = Outward()  # for comparisons, whose errors do not last
        self.stored = Outward()  # for bounds that are kept, whose errors make the result inexact
        self.objective_error = 0.0  # a bound on it, kept only with integers
        self.smallest_cost = np.abs(problem.c[problem.c != 0]).min(initial=inf) if self.has_integers else inf
        forced = np.abs(np.clip(0.0, problem.all_lower, problem.all_upper)).max()
        self.unbounded_magnitude = max(UNBOUNDED_MAGNITUDE, UNBOUNDED_FACTOR * forced)

        self.alarm = Alarm()
        self.reported_work = 0  # to the alarm

        self.load(A)
        for j in range(self.n):
            if self.integer[j]:
                self.set_bounds(j, self.lower[j], self.upper[j])

    def reduced(self, original: Problem) -> tuple[Problem, Ints]:
        """What is left, and which of the n + m items those are."""
        active = np.asarray(self.active) != 0
        kept = np.flatnonzero(active)
        n = int(np.count_nonzero(active[: self.n]))
        number = np.cumsum(active, dtype=np.int32) - 1  # of each item in the reduced problem
        starts = ints(n + 1)
        rows = ints(self.entries)
        values = floats(self.entries)
        self.copy_entries(number[self.n :] - n, starts, rows, values)
        hessian = self.H.submatrix(active[: self.n], active[: self.n]) if self.H.nnz else None
        columns = kept[:n]
        margin = self.objective_error if self.objective_error > HARMLESS * self.smallest_cost else 0.0
        reduced = original.named(None, None).replaced(
            n=n,
            m=len(kept) - n,
            A=SparseMatrix(len(kept) - n, starts, rows, values),
            c=np.asarray(self.cost)[columns],
            constant=self.constant - margin,
            all_lower=np.asarray(self.lower)[kept],
            all_upper=np.asarray(self.upper)[kept],
            hessian=hessian if hessian is not None and hessian.nnz else None,
            has_linear_term=original.kind != "FP",
            integers=np.flatnonzero(np.asarray(self.integer)[columns]).astype(np.int32),
        )
        return reduced, kept

    @property
    def is_inexact(self) -> bool:
        return self.stored.has_erred or self.objective_error > OBJECTIVE_TOLERANCE * self.smallest_cost

    def copy_entries(self, row_number: Ints, starts: Ints, rows: Ints, values: Floats) -> None:
        place = 0
        columns = 0
        for j in range(self.n):
            if self.active[j]:
                e = self.head[j]
                while e >= 0:
                    rows[place], values[place] = row_number[self.row[e]], self.value[e]
                    place += 1
                    e = self.next_in_column[e]
                columns += 1
                starts[columns] = place

    # Entries and costs

    def add_to(self, i: cython.int, j: cython.int, factor: float, a: float, factor_error: float) -> None:
        """Entry (i, j) gains factor × a, where the factor is off by up to `factor_error`."""
        e = self.find(i, j)
        old = self.value[e] if e >= 0 else 0.0
        total = old + factor * a
        cancels: bool = abs(total) <= min(CANCELLED_ENTRY * abs(old), HARMLESS)
        if self.has_integers:
            error: float = self.outward.error_of(old, factor, a) + factor_error * abs(a)
            if cancels:
                error += abs(total)
            if not self.integer[j]:  # the final check, too, excuses the rounding of a continuous term
                error -= TERM_NOISE * max(abs(old), abs(total))
            self.note_error(error * self.magnitude(j))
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
        kept = total if abs(total) > CANCELLED_COST * abs(self.cost[j]) else 0.0
        if self.has_integers:
            error = self.outward.error_of(self.cost[j], factor, a) + factor_error * abs(a)
            self.objective_error += (error + abs(total - kept)) * self.magnitude(j)
        self.cost[j] = kept

    def add_constant(self, factor: float, a: float, factor_error: float) -> None:
        if self.has_integers:
            self.objective_error += self.outward.error_of(self.constant, factor, a) + factor_error * abs(a)
        self.constant += factor * a

    def magnitude(self, j: cython.int) -> float:
        """The size of a variable, by which an error in its coefficient is multiplied."""
        size: float = max(abs(self.lower[j]), abs(self.upper[j]))
        return size if size < HUGE else min(size, self.unbounded_magnitude)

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
        return value > bound + CLEAR_VIOLATION * (1.0 + abs(bound))

    def shift_row(self, i: cython.int, a: float, value: float) -> None:
        """Both bounds gain a × value."""
        k = self.n + i
        if self.has_integers:
            self.lower[k] = self.stored.plus_product(self.lower[k], a, value, -1.0)
            self.upper[k] = self.stored.plus_product(self.upper[k], a, value, 1.0)
        else:
            self.lower[k] += a * value
            self.upper[k] += a * value
        self.add_noise(k, a * value)

    def add_noise(self, k: cython.int, term: float) -> None:
        """Allow for the rounding of a term that went into a row's bounds."""
        self.noise[k] += TERM_NOISE * abs(term)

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
        elif lower > upper - min(EQUAL_BOUNDS * abs(lower), HARMLESS):
            lower = upper = self.lower[k] if lower == self.lower[k] else upper
        self.lower[k], self.upper[k] = lower, upper
        self.touch(k)
        if k < self.n:
            e = self.head[k]
            while e >= 0:
                self.touch(self.n + self.row[e])
                e = self.next_in_column[e]

    def tighten(self, k: cython.int, lower: float, upper: float) -> int:
        """Intersect the bounds with these, and return the set of sides that are new."""
        new = 0
        if lower > self.lower[k]:
            new |= LOWER_SIDE
        if upper < self.upper[k]:
            new |= UPPER_SIDE
        if new:
            self.set_bounds(k, max(lower, self.lower[k]), min(upper, self.upper[k]))
        return new

    def tighten_by_row(self, j: cython.int, a: float, low: float, high: float, noise: float) -> int:
        """`tighten` by low ≤ a x_j ≤ high, from a row that is about to go and is off by up to `noise`."""
        if not a > 0.0:
            low, high = -high, -low
        lower = -self.implied_upper_bound(j, abs(a), -low, noise) + 0.0  # the sum turns -0 into 0
        upper = self.implied_upper_bound(j, abs(a), high, noise)
        return self.tighten(j, lower, upper)

    def implied_upper_bound(self, j: cython.int, a: float, limit: float, noise: float) -> float:
        """From a x_j ≤ limit, for a > 0.

        An integer is rounded by the row's tolerance, not its own: 1e9 y ≥ 5 makes y at least 1.
        """
        if self.integer[j]:
            if abs(limit / a) == inf:
                return limit / a
            tolerance: float = noise + CLEAR_VIOLATION * min(1.0, a, abs(limit))
            nearest = math.floor(limit / a + 0.5)
            violation = self.outward.plus_product(-limit, a, nearest, -1.0)
            return nearest if violation <= tolerance else nearest - 1.0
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
        if self.work - self.reported_work > ALARM_BATCH:
            self.alarm.rings(self.work - self.reported_work)
            self.reported_work = self.work
        return self.failed or self.alarm.has_rung

    def is_due(self, k: cython.int) -> bool:
        """Whether it is still there, and has changed since the rules last looked at it."""
        return self.active[k] and self.changed_in[k] >= self.round - 1 and not self.is_halted()

    def is_equality(self, i: cython.int) -> bool:
        return self.lower[self.n + i] == self.upper[self.n + i]

    # Minimum and maximum activities, each as a finite sum and a count of infinite terms

    def update_activities(self, i: cython.int) -> bool:
        """Bring a row's activities up to date. False if that must wait for the next round."""
        k = self.n + i
        if not self.is_stale[k]:
            return True
        if self.count[k] > LONG_ROW and self.updated_in[i] == self.round:
            return False
        finite_min, finite_max = 0.0, 0.0
        infinite_in_min, infinite_in_max = 0, 0
        min_terms: float = 0.0
        max_terms: float = 0.0
        e = self.head[k]
        while e >= 0:
            a, j = self.value[e], self.column[e]
            low = a * (self.lower[j] if a > 0.0 else self.upper[j])
            high = a * (self.upper[j] if a > 0.0 else self.lower[j])
            # Conditional expressions, so that the compiler need not branch
            finite_min += low if low > -inf else 0.0
            finite_max += high if high < inf else 0.0
            min_terms += abs(low) if low > -inf else 0.0
            max_terms += abs(high) if high < inf else 0.0
            infinite_in_min += 0 if low > -inf else 1
            infinite_in_max += 0 if high < inf else 1
            e = self.next_in_row[e]
        if not self.outward.is_harmless(min_terms):
            finite_min = self.compensated_activity(i, -1.0)
        if not self.outward.is_harmless(max_terms):
            finite_max = self.compensated_activity(i, 1.0)
        self.finite_min[i], self.finite_max[i] = finite_min, finite_max
        self.min_terms[i], self.max_terms[i] = min_terms, max_terms
        self.infinite_in_min[i], self.infinite_in_max[i] = infinite_in_min, infinite_in_max
        self.is_stale[k] = False
        self.updated_in[i] = self.round
        self.work += ENTRY_WORK * self.count[k]
        return True

    def compensated_activity(self, i: cython.int, direction: float) -> float:
        """The finite part of the maximum (+1) or minimum (-1) activity, rounded outwards."""
        self.outward.sum.start(0.0)
        e = self.head[self.n + i]
        while e >= 0:
            bound = self.extreme_bound(e, direction)
            if abs(bound) < inf:
                self.outward.sum.add_product(self.value[e], bound)
            e = self.next_in_row[e]
        return self.outward.rounded_sum(direction)

    def extreme_bound(self, e: cython.int, direction: float) -> float:
        """The bound at which this entry's term is largest (+1) or smallest (-1)."""
        j = self.column[e]
        return self.upper[j] if direction * self.value[e] > 0.0 else self.lower[j]

    def min_activity(self, i: cython.int) -> float:
        return -inf if self.infinite_in_min[i] else self.finite_min[i]

    def max_activity(self, i: cython.int) -> float:
        return inf if self.infinite_in_max[i] else self.finite_max[i]

    def min_residual_activity(self, e: cython.int) -> float:
        """The minimum activity of this entry's row without it."""
        i = self.row[e]
        bound = self.extreme_bound(e, -1.0)
        if abs(bound) == inf:
            return self.finite_min[i] if self.infinite_in_min[i] == 1 else -inf
        return self.outward.plus_product(self.min_activity(i), -self.value[e], bound, -1.0)

    def max_residual_activity(self, e: cython.int) -> float:
        i = self.row[e]
        bound = self.extreme_bound(e, 1.0)
        if abs(bound) == inf:
            return self.finite_max[i] if self.infinite_in_max[i] == 1 else inf
        return self.outward.plus_product(self.max_activity(i), -self.value[e], bound, 1.0)
