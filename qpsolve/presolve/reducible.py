"""A problem from which rows, columns and entries can be taken out in constant time each.

Variable j is item j and row i is item n + i, in `lower`, `upper`, `active`, `count` and `head`. Entries
are doubly linked along their rows and columns. The Hessian is fixed: a variable that it still couples
(`curved`) can only be removed by fixing it.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, enlarged, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

TOLERANCE = 1e-10  # relative; bounds that differ or cross by less are taken as equal
CANCELLATION = 1e-12  # a sum this small beside its terms is zero
LONG_ROW = 50  # the activity of a longer row is measured at most once a round, to keep the work linear


class Reducible:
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
            constant=self.constant,
            all_lower=np.asarray(self.lower)[kept],
            all_upper=np.asarray(self.upper)[kept],
            hessian=hessian if hessian is not None and hessian.nnz else None,
            has_linear_term=original.kind != "FP",
            integers=np.flatnonzero(np.asarray(self.integer)[columns]).astype(np.int32),
        )
        return reduced, kept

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

    def add_to(self, i: cython.int, j: cython.int, amount: float) -> None:
        if self.count[j] <= self.count[self.n + i]:
            e = self.head[j]
            while e >= 0 and self.row[e] != i:
                e = self.next_in_column[e]
        else:
            e = self.head[self.n + i]
            while e >= 0 and self.column[e] != j:
                e = self.next_in_row[e]
        if e < 0:
            self.link(i, j, amount)
        elif abs(self.value[e] + amount) <= CANCELLATION * abs(amount):
            self.unlink(e)
        else:
            self.value[e] += amount
            self.touch(self.n + i)
            self.touch(j)

    def add_cost(self, j: cython.int, amount: float) -> None:
        total = self.cost[j] + amount
        self.cost[j] = total if abs(total) > CANCELLATION * abs(amount) else 0.0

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

    def slack_for(self, bound: float) -> float:
        return TOLERANCE * (1.0 + abs(bound)) if abs(bound) < inf else 0.0

    def shift_row(self, i: cython.int, amount: float) -> None:
        self.lower[self.n + i] += amount
        self.upper[self.n + i] += amount

    def set_bounds(self, k: cython.int, lower: float, upper: float) -> None:
        """Integer bounds are rounded inwards."""
        if k < self.n and self.integer[k]:
            lower, upper = math.ceil(lower - 1e-6), math.floor(upper + 1e-6)
        if lower > upper + 10.0 * self.slack_for(upper):
            self.failed = True
        elif lower > upper - 1e-3 * self.slack_for(upper):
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

    def imply(self, j: cython.int, one: float, other: float, leverage: float) -> int:
        """Tighten to the bounds from a row that is about to go, in which a unit of j is worth `leverage`.

        An integer is rounded by the row's tolerance, not its own: 1e9 y ≥ 5 makes y at least 1.
        """
        lower: float = min(one, other)
        upper: float = max(one, other)
        if self.integer[j]:
            noise: float = 1e-6 / max(abs(leverage), 1.0)
            lower = math.ceil(lower - noise - min(1e-14 * abs(lower), 1e-6))
            upper = math.floor(upper + noise + min(1e-14 * abs(upper), 1e-6))
        return self.tighten(j, lower, upper)

    def is_due(self, k: cython.int) -> bool:
        """Whether it is still there, and has changed since the rules last looked at it."""
        return self.active[k] and self.changed_in[k] >= self.round - 1 and not self.failed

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
        e = self.head[k]
        while e >= 0:
            a, j = self.value[e], self.column[e]
            low = a * (self.lower[j] if a > 0.0 else self.upper[j])
            high = a * (self.upper[j] if a > 0.0 else self.lower[j])
            least += low if low > -inf else 0.0
            most += high if high < inf else 0.0
            below += 0 if low > -inf else 1
            above += 0 if high < inf else 1
            e = self.next_in_row[e]
        self.least[i], self.most[i] = least, most
        self.unbounded_below[i], self.unbounded_above[i] = below, above
        self.is_stale[k], self.measured_in[i] = False, self.round
        return True

    def least_of(self, i: cython.int) -> float:
        return -inf if self.unbounded_below[i] else self.least[i]

    def most_of(self, i: cython.int) -> float:
        return inf if self.unbounded_above[i] else self.most[i]

    def least_without(self, e: cython.int) -> float:
        i, j, a = self.row[e], self.column[e], self.value[e]
        own = a * (self.lower[j] if a > 0.0 else self.upper[j])
        if own == -inf:
            return self.least[i] if self.unbounded_below[i] == 1 else -inf
        return self.least_of(i) - own - 1e-15 * abs(own)

    def most_without(self, e: cython.int) -> float:
        i, j, a = self.row[e], self.column[e], self.value[e]
        own = a * (self.upper[j] if a > 0.0 else self.lower[j])
        if own == inf:
            return self.most[i] if self.unbounded_above[i] == 1 else inf
        return self.most_of(i) - own + 1e-15 * abs(own)
