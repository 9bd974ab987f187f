"""The state that all sparse methods work on: a basis of [A -I], its factors, and the point it defines.

    B x_B + N x_N = 0        Bᵀπ = g_B        d = g - [A -I]ᵀπ

Variable j < n is a column, and n + i the slack of row i. The basic variable of row i is basic[i]; its
value and bounds are kept by row (value, low, high), and x is brought up to date by `store_values`.
The gradient g belongs to whichever method is running.
"""

from __future__ import annotations

from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.lu.factorization import LU
from qpsolve.linalg.vector import WorkVector
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED, HELD, SUPERBASIC
from qpsolve.runtime.events import Factorization
from qpsolve.sparse.basis.matrix import ConstraintMatrix
from qpsolve.sparse.basis.refactorization import FIRST, FREQUENCY, GROWTH, INCONSISTENT, NOT_DUE
from qpsolve.sparse.log import SparseLog

UPDATE_COST = 3.0  # work that each iteration spends on an entry that updates added to the factors
RECOMPUTE_PER_ENTRY = 2  # work of the new values and reduced costs that follow a factorization
RECOMPUTE_PER_VARIABLE = 6
ROUNDING = 1e-13  # a scaled multiplier this small is zero
WRONG_SIGN_ROUNDING = 1e3 * ROUNDING  # the same for a multiplier with the wrong sign
MOST_REPAIRS = 15  # singular factorizations in a row, before giving up


class Basis:
    def __init__(
        self,
        A: SparseMatrix,
        lower: Floats,
        upper: Floats,
        cost: Floats,
        max_updates: int,
        log: SparseLog,
        spare_entries: int = 0,
    ) -> None:
        self.n = A.columns
        self.m = A.rows
        self.size = A.columns + A.rows
        self.matrix = ConstraintMatrix(A, spare_entries)
        self.lu = LU(self.matrix.columns, max_updates)
        self.log = log
        self.nonlinear_columns = 0  # the leading columns that a Hessian involves

        # By variable
        self.lower, self.upper = lower, upper
        self.cost = cost
        self.gradient = floats(self.size)
        self.x = floats(self.size)
        self.d = floats(self.size)  # reduced costs
        self.scale = np.ones(self.size)  # x times this is in the user's units
        self.move = floats(self.size)  # +1 at a lower bound, -1 at an upper, otherwise 0
        self.state = ints(self.size)
        self.row_of = ints(self.size)  # -1 for a variable that has no row

        # By row
        self.basic = ints(self.size)
        self.candidates = 0  # the length of `basic`: m after a factorization, but any number after `load`
        self.previous = ints(self.size)  # `basic` as it was before the last factorization
        self.value = floats(self.m)
        self.low, self.high = floats(self.m), floats(self.m)
        self.pi = WorkVector(self.m)  # the simplex multipliers π
        self.residual = WorkVector(self.m)  # workspace

        self.refactorization_reason = FIRST
        self.factorizations = 0
        self.repairs_in_a_row = 0  # factorizations that had to replace dependent columns
        self.update_work = 0  # entries that updates added, summed over the iterations on these factors
        self.other_work = 0  # all that the LU and the matrix do not count themselves

    def work(self) -> int:
        return self.lu.work + self.matrix.work + self.other_work

    def load(self, states: Ints, values: Floats) -> None:
        """Start from these states, repairing any that the bounds or the size of a basis rule out."""
        np.asarray(self.state)[:] = states
        np.asarray(self.x)[:] = values
        self.adopt_states()

    def add_row_to_factors(self, i: cython.int) -> None:
        """Its slack is basic, and the factors take the row for empty."""
        self.residual.clear()
        for place in range(self.matrix.row_start[i], self.matrix.row_start[i + 1]):
            j = self.matrix.row_index[place]
            if j < self.n and self.row_of[j] >= 0:
                self.residual.put(self.row_of[j], self.matrix.row_value[place])
        self.lu.add_row(i, self.residual)

    def adopt_states(self) -> None:
        self.candidates = 0
        for j in range(self.size - 1, -1, -1):
            if self.state[j] == BASIC:
                self.basic[self.candidates] = j
                self.row_of[j] = -1
                self.candidates += 1
            else:
                self.set_nonbasic(j, self.state[j])
        self.refactorization_reason = FIRST

    def set_nonbasic(self, j: cython.int, state: cython.int) -> None:
        """Put a variable in the given state if its bounds allow, or else where its value is."""
        if self.lower[j] == self.upper[j]:
            self.assign(j, FIXED, self.lower[j])
        elif state == AT_LOWER and self.lower[j] > -inf:
            self.assign(j, AT_LOWER, self.lower[j])
        elif state == AT_UPPER and self.upper[j] < inf:
            self.assign(j, AT_UPPER, self.upper[j])
        else:
            self.place(j, self.x[j])
            if state == SUPERBASIC and self.state[j] == HELD and self.nonlinear_columns:
                self.state[j] = SUPERBASIC

    def place(self, j: cython.int, value: float) -> None:
        """Make a variable nonbasic at the value within its bounds that is nearest to this one."""
        if self.lower[j] == self.upper[j]:
            self.assign(j, FIXED, self.lower[j])
        elif value <= self.lower[j]:
            self.assign(j, AT_LOWER, self.lower[j])
        elif value >= self.upper[j]:
            self.assign(j, AT_UPPER, self.upper[j])
        else:
            self.assign(j, HELD, value)

    def assign(self, j: cython.int, state: cython.int, value: float) -> None:
        """Make a variable nonbasic in exactly this state, at exactly this value."""
        self.state[j] = state
        self.x[j] = value
        self.row_of[j] = -1
        if state == AT_LOWER:
            self.move[j] = 1.0
        elif state == AT_UPPER:
            self.move[j] = -1.0
        else:
            self.move[j] = 0.0
        self.matrix.set_priced(j, state != FIXED)

    def factorize(self) -> None:
        """Rows are reordered. Dependent columns become nonbasic where they are, and slacks take over."""
        self.store_values()
        for k in range(self.candidates):
            self.previous[k] = self.basic[k]
            self.row_of[self.basic[k]] = -1
        repaired = self.lu.factorize(self.basic, self.candidates)
        for i in range(self.m):
            self.make_basic(i, self.basic[i])
        if repaired or self.candidates != self.m:
            for k in range(self.candidates):
                if self.row_of[self.previous[k]] < 0:
                    self.place(self.previous[k], self.x[self.previous[k]])
        self.repairs_in_a_row = self.repairs_in_a_row + 1 if repaired else 0
        self.factorizations += 1
        if self.log.detailed:
            with cython.gil:
                self.announce_factorization()
        self.candidates = self.m
        self.refactorization_reason = NOT_DUE
        self.update_work = 0

    def announce_factorization(self) -> None:
        basic = np.asarray(self.basic)[: self.m]
        event = Factorization(
            number=self.factorizations,
            reason=self.refactorization_reason,
            iteration=self.log.iteration,
            nonlinear=int((basic < self.nonlinear_columns).sum()),
            slacks=int((basic >= self.n).sum()),
            figures=self.lu.statistics(),
        )
        self.log.announce(event)

    def is_singular(self) -> bool:
        return self.repairs_in_a_row >= MOST_REPAIRS

    def make_basic(self, row: cython.int, j: cython.int) -> None:
        self.basic[row] = j
        self.row_of[j] = row
        self.state[j] = BASIC
        self.move[j] = 0.0
        self.value[row] = self.x[j]
        self.low[row], self.high[row] = self.lower[j], self.upper[j]
        if self.matrix.priced[j]:
            self.matrix.set_priced(j, False)

    def store_values(self) -> None:
        for i in range(min(self.m, self.candidates)):
            if self.row_of[self.basic[i]] == i:
                self.x[self.basic[i]] = self.value[i]

    def compute_residual(self) -> float:
        """residual ← [A -I] x. Return its largest element."""
        self.store_values()
        self.residual.clear()
        self.matrix.columns.multiply(self.x, self.residual.value)
        self.residual.reindex()
        self.other_work += self.matrix.entries + self.size
        return self.residual.largest()

    def compute_values(self) -> None:
        for i in range(self.m):
            self.value[i] = 0.0
        self.refine_values()

    def refine_values(self) -> None:
        self.compute_residual()
        self.lu.ftran(self.residual)
        self.shift_values(self.residual, 1.0)

    def compute_multipliers(self) -> None:
        for i in range(self.m):
            self.pi.value[i] = self.gradient[self.basic[i]]
        self.pi.reindex()
        self.lu.btran(self.pi)

    def refine_multipliers(self) -> None:
        for i in range(self.m):
            j = self.basic[i]
            self.residual.value[i] = self.gradient[j] - self.matrix.dot_column(j, self.pi)
        self.residual.reindex()
        self.lu.btran(self.residual)
        for i in range(self.m):
            self.pi.value[i] += self.residual.value[i]
        self.pi.reindex()

    def compute_reduced_costs(self) -> None:
        for j in range(self.size):
            is_basic: bool = self.state[j] == BASIC
            self.d[j] = 0.0 if is_basic else self.gradient[j] - self.matrix.dot_column(j, self.pi)
        self.other_work += self.matrix.entries + self.size

    def recompute_accurately(self) -> None:
        """The point on its bounds, and the multipliers of the current gradient, both refined."""
        self.return_to_bounds()
        self.compute_values()
        self.refine_values()
        self.store_values()
        self.compute_multipliers()
        self.refine_multipliers()
        self.compute_reduced_costs()

    def reported_multiplier(self, j: cython.int) -> float:
        """The reduced cost, or zero if that is only rounding."""
        rounding = WRONG_SIGN_ROUNDING if self.d[j] * self.move[j] < 0.0 else ROUNDING
        return 0.0 if abs(self.d[j]) <= rounding else self.d[j]

    def reported_multipliers(self) -> Floats:
        result = floats(self.size)
        multipliers: cython.double[::1] = result
        for j in range(self.size):
            multipliers[j] = self.reported_multiplier(j)
        return result

    def linear_objective(self) -> float:
        self.store_values()
        total = 0.0
        for j in range(self.n):
            total += self.cost[j] * self.x[j]
        return total

    def return_to_bounds(self) -> int:
        """Undo what EXPAND left of nonbasic variables off their bounds. Return how many moved."""
        moved = 0
        for j in range(self.size):
            if self.move[j] != 0.0 or self.state[j] == FIXED:
                bound = self.upper[j] if self.move[j] < 0.0 else self.lower[j]
                if self.x[j] != bound:
                    moved += 1
                self.x[j] = bound
        return moved

    def shift_values(self, column: WorkVector, step: float) -> None:
        """x_B -= step × column"""
        for k in range(column.count):
            i = column.index[k]
            self.value[i] -= step * column.value[i]

    def exchange(self, row: cython.int, entering: cython.int, alpha: float, state: cython.int) -> None:
        """Swap two variables at their current values, and update the factors or ask for new ones."""
        leaving = self.basic[row]
        self.assign(leaving, FIXED if self.low[row] == self.high[row] else state, self.value[row])
        self.make_basic(row, entering)
        if self.lu.is_frozen:
            self.refactorization_reason = NOT_DUE if self.lu.update(row, alpha) else FREQUENCY
            return
        self.update_work += self.lu.update_burden()
        refactorization_work = (
            self.lu.pivots.work
            + RECOMPUTE_PER_ENTRY * self.matrix.entries
            + RECOMPUTE_PER_VARIABLE * self.size
        )
        if self.lu.updates + 1 >= self.lu.max_updates:
            self.refactorization_reason = FREQUENCY
        elif UPDATE_COST * self.update_work > refactorization_work:
            self.refactorization_reason = GROWTH
        elif not self.lu.update(row, alpha):
            self.refactorization_reason = INCONSISTENT

    def gain(self, j: cython.int) -> float:
        """How fast the objective falls if variable j leaves its place in the better direction."""
        return abs(self.d[j]) if self.state[j] == HELD else -self.move[j] * self.d[j]
