"""Sifting: an LP with far more columns than rows, solved as a sequence of LPs on a few of its columns.

The columns outside the working set stay on their bounds. After each subproblem its multipliers price all
the columns, and the most attractive ones join the set, until none is attractive. The first set is chosen by
a rough solution, which `lagrangian` finds. The dual simplex method solves the first subproblem, and the
primal method the others, since new columns leave the basis feasible.

A working set may be unable to satisfy the rows, so until one does, artificial columns ±e_i make up for it at
a high cost. If that cost is not enough, it is raised a few times.

Sifting gives no verdict. It leaves a basis of the whole problem, from which the primal method confirms the
optimum, proves infeasibility, finds the ray or reports the limit.

Bixby, Gregory, Lustig, Marsten and Shanno (1992), "Very large-scale linear programming: a case study in
combining interior point and simplex methods".
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask, as_ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, HELD, on_bound, optimal_signs
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import OPTIMAL, UNBOUNDED
from qpsolve.sparse.basis.basis import Basis
from qpsolve.sparse.dual.simplex import DualSimplex
from qpsolve.sparse.form import ScaledForm, new_basis, typical_size
from qpsolve.sparse.lagrangian import AugmentedLagrangian
from qpsolve.sparse.log import SparseLog
from qpsolve.sparse.primal.simplex import PrimalSimplex

# Columns for each row
FIRST_COLUMNS = 2  # in the first working set, beside those that the estimate has off their bounds
NEW_COLUMNS = 1  # that a round may add
MOST_COLUMNS = 6  # from which the set is pruned
KEPT_COLUMNS = 3  # by pruning
FEWEST_ROWS = 50  # that these are counted for, so that a round is worth its pass over all the columns

ARTIFICIAL_MARGIN = 100.0  # typical multipliers by which an artificial costs more than its row's estimate
SMALLEST_MULTIPLIER = 0.01  # that counts as typical, beside a typical cost of 1
COST_GROWTH = 100.0  # of the artificials, when they prove too cheap
MOST_RAISES = 3  # of their costs, after which the problem is probably infeasible or unbounded
PROGRESS = 1e-9  # the relative gain without which no column is dropped, so that the rounds cannot cycle
COLUMN_WORK = 10  # counted in each round for each column, beside its entries


class Sifting:
    """In scaled terms. A subproblem's variables are the artificials, the working set and the slacks."""

    def __init__(
        self,
        form: ScaledForm,
        control: Control,
        new_dual: Callable[[Basis], DualSimplex],
        new_primal: Callable[[Basis], PrimalSimplex],
    ) -> None:
        self.form = form
        self.control = control
        self.new_dual = new_dual
        self.new_primal = new_primal
        self.log = SparseLog(False, False)  # of the subproblems, whose variables have other numbers
        self.n = form.A.columns
        self.m = form.A.rows
        self.batch = max(self.m, FEWEST_ROWS)

        # By variable of the whole problem
        self.lower, self.upper = np.asarray(form.basis.lower), np.asarray(form.basis.upper)
        self.cost = np.asarray(form.basis.cost)
        self.x = np.zeros(self.n + self.m)
        self.states = np.full(self.n + self.m, BASIC, np.int32)

        # By column
        self.is_working = np.zeros(self.n, bool)
        self.lengths = np.sqrt(np.diff(form.A.indptr) + 1.0)  # roughly those of the edges

        self.artificials = Artificials(self.lower[self.n :], self.upper[self.n :])
        self.objective = np.inf  # of the last subproblem

    def run(self, feasibility: float, optimality: float) -> None:
        """Load the form's basis with the last one that was reached."""
        self.form.log.stage("Sifting.")
        self.log.iteration = self.form.log.iteration
        self.log.iteration_limit = self.form.log.iteration_limit
        try:
            self.sift(feasibility, optimality)
        finally:
            self.form.log.iteration = self.log.iteration
        self.drop_artificials()
        self.form.basis.load(self.states, self.x)

    def sift(self, feasibility: float, optimality: float) -> None:
        estimate = self.start_from_estimate()
        basis = self.subproblem()
        self.solve_by_dual(basis, estimate, feasibility, optimality)
        raises = 0
        while True:
            primal = self.new_primal(basis)
            primal.restart(feasibility, optimality)
            stop = self.control.drive(primal, self.log)
            self.take_point(basis)
            if stop not in (OPTIMAL, UNBOUNDED):
                return
            has_grown = stop == OPTIMAL and self.price(basis, feasibility, optimality)
            if self.artificials.count and stop == OPTIMAL and not self.artificials.in_use(feasibility):
                self.drop_artificials()
            elif not has_grown:
                if not self.artificials.count or raises == MOST_RAISES:
                    return
                raises += 1
                self.artificials.cost *= COST_GROWTH
            basis = self.subproblem()

    def start_from_estimate(self) -> Floats:
        """Choose the first working set, with the slack basis. Return the estimate of the multipliers."""
        n = self.n
        matrix = self.form.basis.matrix.columns
        method = AugmentedLagrangian(matrix, self.cost, self.lower, self.upper, 1 / self.typical_value())
        self.control.drive(method, self.log)
        x, pi = method.estimate()
        self.x[:n] = x[:n]
        self.states[:n] = np.select([x == self.lower, x == self.upper], [AT_LOWER, AT_UPPER], HELD)[:n]
        self.is_working = ~on_bound(self.states[:n])
        outside = np.flatnonzero(~self.is_working & (self.lower < self.upper)[:n])
        slopes = self.dual_slacks(pi) / self.lengths
        self.is_working[least(outside, slopes, FIRST_COLUMNS * self.batch)] = True
        self.artificials.set_costs(pi)
        return pi

    def typical_value(self) -> float:
        """That of the right-hand sides, or without any, of the bounds."""
        nearest_zero = np.clip(0.0, self.lower, self.upper)
        sizes = self.form.basis.matrix.columns @ nearest_zero
        if not sizes.any():
            sizes = np.concatenate((self.lower, self.upper))
        return typical_size(sizes[np.isfinite(sizes)])

    def dual_slacks(self, pi: Floats) -> Floats:
        """The columns' reduced costs, with the sign that is negative if they are attractive."""
        self.control.clock.work += self.form.A.nnz + COLUMN_WORK * self.n
        return (self.cost[: self.n] - pi @ self.form.A) * optimal_signs(self.states[: self.n])

    # Subproblems

    def members(self) -> Ints:
        """The variables of the whole problem that the subproblem has."""
        return as_ints(np.concatenate((np.flatnonzero(self.is_working), self.n + np.arange(self.m))))

    def outside_activity(self) -> Floats:
        """By how much each member exceeds its value in the subproblem: a slack lacks the other columns."""
        activity = self.form.A @ np.where(self.is_working, 0.0, self.x[: self.n])
        return np.concatenate((np.zeros(np.count_nonzero(self.is_working)), activity))

    def subproblem(self) -> Basis:
        artificials = self.artificials
        members = self.members()
        shift = self.outside_activity()
        basis = new_basis(
            artificials.matrix().beside(columns_of(self.form.A, self.is_working)),
            np.concatenate((np.zeros(artificials.count), self.lower[members] - shift)),
            np.concatenate((np.full(artificials.count, np.inf), self.upper[members] - shift)),
            np.concatenate((artificials.cost, self.cost[members])),
            self.form.settings,
            self.log,
        )
        basis.load(
            np.concatenate((artificials.states, self.states[members])),
            np.concatenate((artificials.x, self.x[members] - shift)),
        )
        return basis

    def solve_by_dual(self, basis: Basis, estimate: Floats, feasibility: float, optimality: float) -> None:
        """The cost of an equality's slack changes no solution, but sets the slack basis's multiplier."""
        slack_costs = np.asarray(basis.cost)[basis.n :]
        slack_costs[:] = np.where((self.lower == self.upper)[self.n :], -estimate, 0.0)
        dual = self.new_dual(basis)
        dual.restart(feasibility, optimality, True)
        self.control.drive(dual, self.log)
        slack_costs[:] = 0.0
        dual.restore_problem()

    def take_point(self, basis: Basis) -> None:
        basis.store_values()
        states, x = np.asarray(basis.state), np.asarray(basis.x)
        first = self.artificials.count
        members = self.members()
        self.artificials.states, self.artificials.x = states[:first], x[:first]
        self.states[members] = states[first:]
        self.x[members] = x[first:] + self.outside_activity()

    def drop_artificials(self) -> None:
        """A basic one gives its place to the slack of its row, which has the same column but for the sign."""
        self.states[self.n + self.artificials.rows[self.artificials.states == BASIC]] = BASIC
        self.artificials.clear()

    # The working set

    def price(self, basis: Basis, feasibility: float, optimality: float) -> bool:
        """Revise the set after an optimal subproblem. Return whether any column has joined it."""
        slacks = self.dual_slacks(basis.pi.toarray())
        attractive = np.flatnonzero((slacks < -optimality) & ~self.is_working)
        previous = self.objective
        self.objective = float(
            np.sum(self.cost * self.x) + np.sum(self.artificials.cost * self.artificials.x)
        )
        self.write_log(len(attractive), self.artificials.in_use(feasibility))
        if self.objective < previous - PROGRESS * abs(self.objective):
            self.prune(slacks)
        self.is_working[least(attractive, slacks / self.lengths, NEW_COLUMNS * self.batch)] = True
        return len(attractive) > 0

    def prune(self, slacks: Floats) -> None:
        nonbasic = np.flatnonzero(self.is_working & on_bound(self.states[: self.n]))
        if len(nonbasic) > MOST_COLUMNS * self.batch:
            self.is_working[nonbasic] = False
            self.is_working[least(nonbasic, slacks, KEPT_COLUMNS * self.batch)] = True

    def write_log(self, attractive: int, violated_rows: int) -> None:
        log = self.form.log
        log.iteration = self.log.iteration
        if log.enabled:
            working = np.count_nonzero(self.is_working)
            log.write_point(0.0, violated_rows, self.objective, 0.0)
            log.stage(f"Optimal on {working} of {self.n} columns; attractive among the rest: {attractive}.")
            self.control.report(log)


class Artificials:
    """A column e_i for each row with a lower bound, and -e_i for each with an upper bound."""

    def __init__(self, lower: Floats, upper: Floats) -> None:
        self.m = len(lower)
        raising, lowering = np.flatnonzero(lower > -np.inf), np.flatnonzero(upper < np.inf)
        self.place(as_ints(np.concatenate((raising, lowering))))
        self.signs[len(raising) :] = -1.0

    def place(self, rows: Ints) -> None:
        self.count = len(rows)
        self.rows = rows
        self.signs = np.ones(self.count)
        self.cost = np.zeros(self.count)
        self.x: Floats = np.zeros(self.count)
        self.states: Ints = np.full(self.count, AT_LOWER, np.int32)

    def clear(self) -> None:
        self.place(self.rows[:0])

    def set_costs(self, estimate: Floats) -> None:
        """Each cost bounds the multiplier of its row, so it must leave room around the estimate."""
        margin = ARTIFICIAL_MARGIN * max(np.abs(estimate).sum() / max(self.m, 1), SMALLEST_MULTIPLIER)
        self.cost = np.maximum(self.signs * estimate[self.rows], 0.0) + margin

    def matrix(self) -> SparseMatrix:
        return SparseMatrix(self.m, np.arange(self.count + 1, dtype=np.int32), self.rows, self.signs)

    def in_use(self, tolerance: float) -> int:
        return int(np.count_nonzero(self.x > tolerance))


def least(candidates: Any, keys: Floats, count: int) -> Any:
    """So many of the candidates, with the smallest keys. Ties go to the first, on any processor."""
    if len(candidates) <= count:
        return candidates
    keys = keys[candidates]
    cutoff = np.partition(keys, count)[count]
    return np.concatenate((candidates[keys < cutoff], candidates[keys == cutoff]))[:count]


def columns_of(A: SparseMatrix, chosen: Mask) -> SparseMatrix:
    """Unlike `submatrix`, this touches only the entries that it takes."""
    first, lengths = A.indptr[:-1][chosen], np.diff(A.indptr)[chosen]
    starts = as_ints(np.concatenate(([0], np.cumsum(lengths))))
    entries = np.repeat(first - starts[:-1], lengths) + np.arange(starts[-1])
    return SparseMatrix(A.rows, starts, A.indices[entries], A.data[entries])
