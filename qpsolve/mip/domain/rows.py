"""Propagation through linear inequalities: the problem's rows, its objective, cuts and dual proofs.

If a row has less slack than some variable's range could use, that variable's bound is tightened. Every
rounding error is added to the slack.

Achterberg (2007), Constraint integer programming, chapters 7 and 11.
"""

import math
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints, enlarged, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.thresholds import EPS, HARMLESS, HUGE, LARGEST_INTEGRAL
from qpsolve.linalg.vector import WorkVector
from qpsolve.mip.domain.activities import Activities
from qpsolve.mip.domain.explanation import Explanation
from qpsolve.mip.domain.propagator import Propagator
from qpsolve.mip.domain.sources import ROWS
from qpsolve.mip.domain.trail import Trail
from qpsolve.mip.parameters import MOST_LEARNED_ROWS, MOST_PROPAGATED_CUTS
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem

TOLERANCE = 1e-6  # on rows and on integrality
WORTHWHILE = 0.1  # share of its range by which a continuous bound must move, or the steps never end
SMALLEST_GAIN = 1e-3  # and the least by which it must
ALARM_INTERVAL = 100_000  # units of work


class RowPropagator(Propagator):
    """Each finite side of a row of the problem is one inequality here. The others tighten only integers."""

    def __init__(self, trail: Trail, problem: Problem) -> None:
        Propagator.__init__(self, trail)
        A = sparse(problem.A)
        has_upper, has_lower = np.isfinite(problem.row_upper), np.isfinite(problem.row_lower)
        capacity = int(has_upper.sum() + has_lower.sum()) + 1 + MOST_PROPAGATED_CUTS + MOST_LEARNED_ROWS
        bounds = 2 * A.entry_columns() + (A.data < 0)
        lengths = np.bincount(bounds, has_upper[A.indices], 2 * problem.n)
        lengths += np.bincount(bounds ^ 1, has_lower[A.indices], 2 * problem.n)
        self.rows = Activities(trail, capacity, as_ints(lengths + 1))

        # By inequality
        self.reach = floats(capacity)  # with this much slack it can tighten nothing
        self.uses = floats(capacity)  # of a dual proof, lately; infinite for the others
        self.is_queued = ints(capacity)
        self.queue = ints(capacity + 1)  # a ring
        self.queue_start, self.queue_end = 0, 0

        # A scan lowers a row's reach, until the trail is shorter than it was then.
        self.scans = 0
        self.scanned_row = ints(capacity)
        self.scanned_at = ints(capacity)
        self.earlier_reach = floats(capacity)

        self.add_rows(A.T, problem.row_lower, problem.row_upper)
        self.model_rows = self.rows.count
        self.objective_row = -1  # if the objective is linear and not zero
        self.objective_scale = np.abs(problem.c).max(initial=0.0) if problem.hessian is None else 0.0
        self.constant = problem.constant
        if self.objective_scale:
            self.objective_scale = 2.0 ** math.ceil(math.log2(self.objective_scale))
            self.objective_row = self.rows.count
            self.add_row(SparseMatrix.from_dense(problem.c[:, None] / self.objective_scale), 0, 1.0, inf)
        self.fixed_rows = self.rows.count  # those after them are cuts and proofs
        self.cuts = 0
        self.proofs = 0

    def add_rows(self, transposed: SparseMatrix, lower: Floats, upper: Floats) -> None:
        for i in range(transposed.columns):
            if upper[i] < inf:
                self.add_row(transposed, i, 1.0, upper[i])
            if lower[i] > -inf:
                self.add_row(transposed, i, -1.0, -lower[i])

    def add_row(self, transposed: SparseMatrix, k: cython.int, sign: float, limit: float) -> None:
        i = self.rows.open_row(transposed.start[k + 1] - transposed.start[k], limit)
        for e in range(transposed.start[k], transposed.start[k + 1]):
            if transposed.value[e] != 0.0:
                self.rows.add_term(i, transposed.index[e], sign * transposed.value[e])
        self.begin_row(i, inf)

    def add_cuts(self, transposed: SparseMatrix, upper: Floats) -> None:
        """As many as there is room for. They must hold wherever there is a better point."""
        self.catch_up()
        for k in range(min(transposed.columns, MOST_PROPAGATED_CUTS - self.cuts)):
            self.add_row(transposed, k, 1.0, upper[k])
            self.cuts += 1

    def add_proof(self, row: WorkVector, limit: float) -> bool:
        """Return whether there was room."""
        if self.proofs == MOST_LEARNED_ROWS:
            return False
        self.catch_up()
        i = self.rows.open_row(row.count, limit)
        for k in range(row.count):
            self.rows.add_term(i, row.index[k], row.value[row.index[k]])
        self.begin_row(i, 0.0)
        self.proofs += 1
        return True

    def begin_row(self, i: cython.int, uses: float) -> None:
        self.reach[i] = inf
        self.uses[i] = uses
        self.wake(i)

    def set_cutoff(self, cutoff: float) -> None:
        if self.objective_row >= 0 and cutoff < inf:
            room = cutoff - self.constant + 2.0 * EPS * (abs(cutoff) + abs(self.constant))
            self.rows.limit[self.objective_row] = room / self.objective_scale
            self.wake(self.objective_row)

    def wake(self, i: cython.int) -> None:
        if not self.is_queued[i]:
            self.is_queued[i] = True
            self.queue[self.queue_end] = i
            self.queue_end = self.queue_end + 1 if self.queue_end + 1 < len(self.queue) else 0

    def next_row(self) -> int:
        i = self.queue[self.queue_start]
        self.queue_start = self.queue_start + 1 if self.queue_start + 1 < len(self.queue) else 0
        self.is_queued[i] = False
        return i

    def catch_up(self) -> None:
        """Bring the activities up to the trail's top, and wake the rows that may now tighten something."""
        while self.head < self.trail.top:
            bound = self.trail.bound[self.head]
            self.rows.move(bound, self.trail.old[self.head], self.trail.value[self.head])
            self.head += 1
            for e in range(self.rows.occurrences.start[bound], self.rows.occurrences.end[bound]):
                i = self.rows.occurrences.index[e]
                if self.rows.unbounded[i] == 1 or (
                    not self.rows.unbounded[i]
                    and self.rows.limit[i] - self.rows.minimum[i] - self.rows.error[i] < self.reach[i]
                ):
                    self.wake(i)

    def undo(self, top: cython.int) -> None:
        while self.head > top:
            self.head -= 1
            self.rows.move(
                self.trail.bound[self.head], self.trail.value[self.head], self.trail.old[self.head]
            )
        while self.scans and self.scanned_at[self.scans - 1] > top:
            self.scans -= 1
            self.reach[self.scanned_row[self.scans]] = self.earlier_reach[self.scans]

    def forget_changes(self) -> None:
        self.head = 0
        self.scans = 0

    def propagate(self) -> None:
        told = self.trail.work
        self.catch_up()
        while self.queue_start != self.queue_end:
            i = self.next_row()
            if self.trail.infeasible or self.trail.work > self.trail.work_limit:
                continue
            self.propagate_row(i)
            if not self.trail.infeasible:
                self.catch_up()
            if self.trail.work > told + ALARM_INTERVAL:
                if self.trail.alarm.rings(self.trail.work - told):
                    self.trail.work_limit = 0
                told = self.trail.work

    def propagate_row(self, i: cython.int) -> None:
        unbounded = self.rows.unbounded[i]
        if self.rows.limit[i] == inf or unbounded > 1:
            return
        self.rows.estimate_slack(i)
        if not unbounded and self.rows.slack - self.rows.slack_error >= self.reach[i]:
            return
        is_exact: bool = self.rows.slack_error > HARMLESS
        if is_exact:
            self.rows.sum_slack(i)
        if not unbounded and self.rows.slack + self.rows.slack_error < -TOLERANCE:
            self.trail.fail(ROWS, i)
            self.uses[i] += 1.0
            return
        top = self.trail.top
        reach: float = 0.0
        slack: float = max(self.rows.slack, 0.0)
        for e in range(self.rows.entries.start[i], self.rows.entries.end[i]):
            j, a = self.rows.entries.index[e], self.rows.entries.value[e]
            if not self.trail.integer[j] and i >= self.model_rows:
                continue
            base: float = self.trail.lower[j] if a > 0.0 else self.trail.upper[j]
            span: float = abs(a) * (self.trail.upper[j] - self.trail.lower[j])
            if abs(base) >= LARGEST_INTEGRAL if unbounded else span > slack:
                if unbounded:
                    base = 0.0
                if self.trail.integer[j]:
                    self.imply_integer(i, j, a, base)
                elif self.is_worthwhile(j, base + self.rows.slack / a, a > 0.0):
                    if not is_exact:
                        self.rows.sum_slack(i)
                        is_exact = True
                    self.imply_continuous(i, j, a, base)
                span = abs(a) * (self.trail.upper[j] - self.trail.lower[j])
            reach = max(reach, span if self.trail.integer[j] else (1.0 - WORTHWHILE) * span)
        self.trail.work += 2 * (self.rows.entries.end[i] - self.rows.entries.start[i])
        self.uses[i] += 1.0 if self.trail.top > top else 0.0
        if reach < self.reach[i]:
            self.lower_reach(i, reach)

    def lower_reach(self, i: cython.int, reach: float) -> None:
        if self.scans == len(self.scanned_row):
            with cython.gil:
                self.scanned_row = enlarged(self.scanned_row, 2 * self.scans)
                self.scanned_at = enlarged(self.scanned_at, 2 * self.scans)
                self.earlier_reach = enlarged(self.earlier_reach, 2 * self.scans)
        self.scanned_row[self.scans] = i
        self.scanned_at[self.scans] = self.trail.top
        self.earlier_reach[self.scans] = self.reach[i]
        self.scans += 1
        self.reach[i] = reach

    def imply_integer(self, i: cython.int, j: cython.int, a: float, base: float) -> None:
        """It is rounded by the row's tolerance, not its own: 1e9 y ≥ 5 makes y at least 1."""
        slack: float = self.rows.slack if self.rows.unbounded[i] else max(self.rows.slack, 0.0)
        steps: float = (slack + self.rows.slack_error + TOLERANCE * min(abs(a), 1.0)) / abs(a)
        steps = math.floor(steps + 2.0 * EPS * abs(steps)) if abs(steps) < inf else steps
        self.imply(i, j, base + steps if a > 0.0 else base - steps, a > 0.0)

    def imply_continuous(self, i: cython.int, j: cython.int, a: float, base: float) -> None:
        distance: float = (self.rows.slack + self.rows.slack_error) / abs(a)
        is_tight: bool = self.rows.slack <= 0.0 and self.rows.slack_error <= HARMLESS * abs(a)
        if not self.rows.unbounded[i] and (distance < 0.0 or is_tight):
            distance = 0.0
        elif abs(a) != 1.0 or distance != math.floor(distance) or base != math.floor(base):
            distance += 2.0 * EPS * (abs(distance) + abs(base))
        self.imply(i, j, base + distance if a > 0.0 else base - distance, a > 0.0)

    def is_worthwhile(self, j: cython.int, value: float, is_upper: bool) -> bool:
        gain: float = self.trail.upper[j] - value if is_upper else value - self.trail.lower[j]
        width: float = self.trail.upper[j] - self.trail.lower[j]
        return gain >= SMALLEST_GAIN and gain >= WORTHWHILE * (width if width < inf else 1.0 + abs(value))

    def imply(self, i: cython.int, j: cython.int, value: float, is_upper: bool) -> None:
        """A huge bound on a variable that had no such range would only spoil the relaxation's precision."""
        if (
            abs(value) <= HUGE
            or max(self.trail.upper[j] - self.trail.lower[j], abs(value)) < LARGEST_INTEGRAL
        ):
            self.trail.imply(2 * j + (1 if is_upper else 0), value, ROWS, i)

    def explain(self, reason: cython.int, position: cython.int, explanation: Explanation) -> None:
        """For an integer's bound, changes can be left out while the row still fails without that bound."""
        implied = self.trail.bound[position] >> 1 if position < self.trail.top else -1
        first, last = self.rows.entries.start[reason], self.rows.entries.end[reason]
        surplus: float = -self.rows.limit[reason] - TOLERANCE
        terms: float = abs(surplus)
        for e in range(first, last):
            j, a = self.rows.entries.index[e], self.rows.entries.value[e]
            if j == implied:
                value: float = self.trail.value[position] + (1.0 if a > 0.0 else -1.0)
            else:
                bound = 2 * j + (1 if a < 0.0 else 0)
                value = self.trail.global_value(bound)
                earlier = self.trail.position_before(bound, position)
                if earlier >= 0:
                    explanation.offer(earlier, abs(a * (self.trail.value[earlier] - value)))
                    value = self.trail.value[earlier]
            surplus += a * value
            terms += abs(a * value)
        self.trail.work += 4 * (last - first)
        is_rounded: bool = implied < 0 or self.trail.integer[implied] != 0
        explanation.choose(surplus - EPS * (last - first + 4) * terms if is_rounded else 0.0)

    def purge(self) -> None:
        """With an empty trail: if the proofs fill their room, drop those that were not used of late."""
        if self.proofs < MOST_LEARNED_ROWS:
            return
        while self.queue_start != self.queue_end:
            self.next_row()
        count = self.rows.count
        self.rows.truncate(self.fixed_rows)
        self.proofs = 0
        for old in range(self.fixed_rows, count):
            uses = self.uses[old]
            if uses < inf and (uses < 1.0 or 4 * self.proofs >= 3 * MOST_LEARNED_ROWS):
                continue
            first, last = self.rows.entries.start[old], self.rows.entries.end[old]
            i = self.rows.open_row(last - first, self.rows.limit[old])
            for e in range(first, last):
                self.rows.add_term(i, self.rows.entries.index[e], self.rows.entries.value[e])
            self.begin_row(i, uses / 2.0)
            self.proofs += 1 if uses < inf else 0
