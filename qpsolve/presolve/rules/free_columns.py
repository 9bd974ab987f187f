"""A variable whose bounds are implied by its rows is substituted out through one of them.

That row must be an equality, or the only row that stops the variable from moving in a direction that costs
nothing. The sign of its multiplier, and so its active side, are then known. Not for a variable in the
Hessian. An integer qualifies if the row makes it an integral combination of other integers.

Andersen and Andersen (1995) for implied free column singletons; Achterberg et al. (2020) for longer columns.
"""

import math
from math import inf

import cython

from qpsolve.linalg.thresholds import EPS, HARMLESS
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED
from qpsolve.presolve.postsolve import Rule
from qpsolve.presolve.sides import BOTH_SIDES, LOWER_SIDE, UPPER_SIDE

MAX_FILL = 6  # entries that a substitution may add, at worst
LONGEST_ROW = 50  # that is added to others; a chain of substitutions would otherwise take quadratic time
SMALLEST_PIVOT = 0.01  # beside the largest entry of its row
SMALLEST_LONE_PIVOT = 1e-4  # a singleton column changes no other row, so less will do
DOUBTFUL = 1e-8  # with this much rounding, an implied bound must be clearly within the variable's own
DECIMAL_ROUNDING = 4.0 * EPS  # relative: the remainder that reading decimal fractions can leave in a division
MAX_REMAINDER = 1e-3 * HARMLESS  # of a division that counts as exact, so that many of them stay harmless


class FreeColumns(Rule):
    def sweep(self) -> None:
        for j in range(self.n):
            if not self.matrix.count[j] or self.matrix.quadratic[j] or not self.is_candidate(j):
                continue
            e = self.matrix.head[j]
            if self.matrix.count[j] == 1 and not self.matrix.is_equality(self.matrix.row[e]):
                self.try_inequality(e)
            elif not self.has_short_equality(j):
                self.try_only_lock(j)
            elif self.is_implied_free(j, -1, 0.0):
                e = self.best_pivot(j)
                if e >= 0:
                    self.substitute(e, self.matrix.lower[self.n + self.matrix.row[e]], FIXED)

    def is_candidate(self, j: cython.int) -> bool:
        """A change in its first row is reason enough to look at a short column again."""
        if self.matrix.count[j] > 2:
            return self.matrix.is_due(j)
        return self.matrix.is_due(j) or self.matrix.is_due(self.n + self.matrix.row[self.matrix.head[j]])

    def fill(self, e: cython.int) -> float:
        """The entries that a pivot here may add, less those that it removes. Infinite if it is ruled out."""
        r = self.matrix.count[self.n + self.matrix.row[e]]
        c = self.matrix.count[self.matrix.column[e]]
        if c > 1 and r > LONGEST_ROW:
            return inf
        return (r - 1.0) * (c - 1.0) - r - c + 1.0

    def has_short_equality(self, j: cython.int) -> bool:
        e = self.matrix.head[j]
        while e >= 0 and not (self.matrix.is_equality(self.matrix.row[e]) and self.fill(e) <= MAX_FILL):
            e = self.matrix.next_in_column[e]
        return e >= 0

    def implied_sides(self, e: cython.int, lower: float, upper: float) -> int:
        """The set of the variable's bounds that are infinite, or implied by the row between these bounds."""
        i, j = self.matrix.row[e], self.matrix.column[e]
        sides = 0
        if self.matrix.lower[j] == -inf:
            sides |= LOWER_SIDE
        if self.matrix.upper[j] == inf:
            sides |= UPPER_SIDE
        if sides == BOTH_SIDES or not self.matrix.update_activities(i):
            return sides
        a = self.matrix.value[e]  # low ≤ a x_j ≤ high
        by_low = LOWER_SIDE if a > 0.0 else UPPER_SIDE
        by_high = BOTH_SIDES - by_low
        if not sides & by_low and lower > -inf and self.matrix.infinite_in_max[i] <= 1:
            low = self.matrix.outward.plus_product(lower, -1.0, self.matrix.max_residual_activity(e), -1.0)
            if self.is_within(e, low, self.matrix.max_terms[i], -1.0):
                sides |= by_low
        if not sides & by_high and upper < inf and self.matrix.infinite_in_min[i] <= 1:
            high = self.matrix.outward.plus_product(upper, -1.0, self.matrix.min_residual_activity(e), 1.0)
            if self.is_within(e, high, self.matrix.min_terms[i], 1.0):
                sides |= by_high
        return sides

    def is_within(self, e: cython.int, limit: float, terms: float, direction: float) -> bool:
        """Whether this limit on the entry's term is as tight as its variable's own bound."""
        a = self.matrix.value[e]
        bound = self.matrix.extreme_bound(e, direction)
        if abs(limit) == inf or abs(bound) == inf:
            return False
        excess = direction * self.matrix.outward.plus_product(limit, -a, bound, direction)
        rounding = self.matrix.rounding_in(self.n + self.matrix.row[e], terms + abs(limit))
        return excess <= (rounding if rounding <= DOUBTFUL * abs(a) else -rounding)

    def is_implied_free(self, j: cython.int, held: cython.int, rhs: float) -> bool:
        """With the row of entry `held` fixed at `rhs`, or none for -1."""
        sides = 0
        e = self.matrix.head[j]
        while e >= 0 and sides != BOTH_SIDES:
            k = self.n + self.matrix.row[e]
            if e == held:
                sides |= self.implied_sides(e, rhs, rhs)
            else:
                sides |= self.implied_sides(e, self.matrix.lower[k], self.matrix.upper[k])
            e = self.matrix.next_in_column[e]
        return sides == BOTH_SIDES

    def try_inequality(self, e: cython.int) -> None:
        """A free singleton column sets its row's multiplier y, whose sign tells the active side."""
        j, k = self.matrix.column[e], self.n + self.matrix.row[e]
        y = self.matrix.cost[j] / self.matrix.value[e]
        lower, upper = self.matrix.lower[k], self.matrix.upper[k]
        if y >= 0.0 and lower > -inf and self.implied_sides(e, lower, lower) == BOTH_SIDES:
            if self.is_safe_pivot(e, lower, SMALLEST_LONE_PIVOT):
                self.substitute(e, lower, AT_LOWER)
        elif y <= 0.0 and upper < inf and self.implied_sides(e, upper, upper) == BOTH_SIDES:
            if self.is_safe_pivot(e, upper, SMALLEST_LONE_PIVOT):
                self.substitute(e, upper, AT_UPPER)

    def try_only_lock(self, j: cython.int) -> None:
        """The variable can move until that row is active, and the others only gain room."""
        for direction in range(-1, 2, 2):
            e = self.only_lock(j, direction) if direction * self.matrix.cost[j] <= 0.0 else -1
            if e < 0 or self.fill(e) > MAX_FILL:
                continue
            k = self.n + self.matrix.row[e]
            rises: bool = direction * self.matrix.value[e] > 0.0
            rhs = self.matrix.upper[k] if rises else self.matrix.lower[k]
            # A huge bound would drown those of the rows that it is added to.
            if self.matrix.outward.is_harmless(abs(rhs)) and self.is_implied_free(j, e, rhs):
                if self.is_safe_pivot(e, rhs, SMALLEST_PIVOT):
                    self.substitute(e, rhs, AT_UPPER if rises else AT_LOWER)
                    return

    def only_lock(self, j: cython.int, direction: cython.int) -> int:
        """The entry of the one row that has a bound in the variable's way, or -1."""
        lock = -1
        e = self.matrix.head[j]
        while e >= 0:
            k = self.n + self.matrix.row[e]
            if (
                self.matrix.upper[k] if direction * self.matrix.value[e] > 0.0 else -self.matrix.lower[k]
            ) < inf:
                if lock >= 0:
                    return -1
                lock = e
            e = self.matrix.next_in_column[e]
        return lock

    def best_pivot(self, j: cython.int) -> int:
        """The safe entry with the least fill, or -1."""
        best = -1
        best_fill = MAX_FILL + 1.0
        smallest = SMALLEST_LONE_PIVOT if self.matrix.count[j] == 1 else SMALLEST_PIVOT
        e = self.matrix.head[j]
        while e >= 0:
            rhs = self.matrix.lower[self.n + self.matrix.row[e]]
            is_short: bool = self.matrix.is_equality(self.matrix.row[e]) and self.fill(e) < best_fill
            if is_short and self.is_safe_pivot(e, rhs, smallest):
                best, best_fill = e, self.fill(e)
            e = self.matrix.next_in_column[e]
        return best

    def is_safe_pivot(self, pivot: cython.int, rhs: float, smallest: float) -> bool:
        """Whether the pivot is large enough, and the substitution keeps an integer integral."""
        a = self.matrix.value[pivot]
        integer = self.matrix.integer[self.matrix.column[pivot]]
        if integer and not self.divides(a, rhs):
            return False
        self.matrix.work += self.matrix.count[self.n + self.matrix.row[pivot]]
        e = self.matrix.head[self.n + self.matrix.row[pivot]]
        while e >= 0:
            other = self.matrix.value[e]
            if abs(other / a) * smallest > 1.0:
                return False
            if integer and not (self.matrix.integer[self.matrix.column[e]] and self.divides(a, other)):
                return False
            e = self.matrix.next_in_row[e]
        return True

    def divides(self, a: float, value: float) -> bool:
        """Exactly, or but for the rounding of a decimal fraction."""
        times = math.floor(value / a + 0.5)
        remainder = abs(a) * self.matrix.outward.quotient_error(times, value, a)
        return remainder <= min(DECIMAL_ROUNDING * abs(value), MAX_REMAINDER * min(abs(a), 1.0))

    def error_in(self, factor: float, numerator: float, a: float) -> float:
        """Of factor = numerator / a. Only integers need to know."""
        return self.matrix.outward.quotient_error(factor, numerator, a) if self.matrix.has_integers else 0.0

    def substitute(self, pivot: cython.int, rhs: float, state: cython.int) -> None:
        """x_j = (rhs - rest of the row) / a"""
        i, j = self.matrix.row[pivot], self.matrix.column[pivot]
        a = self.matrix.value[pivot]
        cost = self.matrix.cost[j]
        self.stack.push_column(j, pivot)
        self.stack.push_row(i, pivot)
        self.stack.push(state, cost)
        self.stack.push(self.n + i, rhs)
        self.stack.push(j, a)
        self.end_record()
        self.matrix.unlink(pivot)
        # Eliminate x_j from the objective,
        price = cost / a
        error = self.error_in(price, cost, a)
        self.matrix.add_constant(price, rhs, error)
        e = self.matrix.head[self.n + i]
        while e >= 0:
            self.matrix.add_cost(self.matrix.column[e], -price, self.matrix.value[e], error)
            e = self.matrix.next_in_row[e]
        # and from each of its other rows.
        while self.matrix.head[j] >= 0:
            target = self.matrix.head[j]
            row = self.matrix.row[target]
            factor = -self.matrix.value[target] / a
            error = self.error_in(factor, -self.matrix.value[target], a)
            self.matrix.unlink(target)
            self.matrix.shift_row(row, factor, rhs)
            self.matrix.note_error(error * abs(rhs))
            self.matrix.noise[self.n + row] += abs(factor) * self.matrix.noise[self.n + i]
            e = self.matrix.head[self.n + i]
            while e >= 0:
                self.matrix.add_to(row, self.matrix.column[e], factor, self.matrix.value[e], error)
                e = self.matrix.next_in_row[e]
        self.matrix.remove_row(i)
        self.matrix.remove_column(j)

    def undo(self) -> None:
        """x_j is basic, and its row takes the multiplier that makes its reduced cost zero."""
        j = self.stack.pop()
        a = self.stack.popped_value
        k = self.stack.pop()
        rhs = self.stack.popped_value
        self.stack.state[k] = self.stack.pop()
        cost = self.stack.cost_weight * self.stack.popped_value
        self.stack.x[j] = (rhs - self.stack.pop_dot(self.stack.x)) / a
        self.stack.multiplier[k] = (cost - self.stack.pop_dot(self.stack.multiplier)) / a
        self.stack.state[j] = BASIC
