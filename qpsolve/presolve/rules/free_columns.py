"""A variable whose bounds are implied by its rows is substituted out through one of them.

That row must be an equality, or the variable's only row, whose multiplier and so whose active side
are then known. Not for a variable in the Hessian. An integer qualifies if the row makes it a whole
combination of other integers.
"""

import math
from math import inf

import cython

from qpsolve.linalg.thresholds import EPS, HARMLESS
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED
from qpsolve.presolve.postsolve import Rule

MOST_FILL = 6  # entries that a substitution may add, at worst
LONGEST_ROW = 50  # that is added to others; a chain of substitutions would otherwise take quadratic time
SMALLEST_PIVOT = 0.01  # beside the largest entry of its row
SMALLEST_LONE_PIVOT = 1e-4  # a singleton column changes no other row, so less will do
DOUBTFUL = 1e-8  # with this much rounding, an implied bound must be clearly within the variable's own


class FreeColumns(Rule):
    def sweep(self) -> None:
        for j in range(self.n):
            if not self.problem.count[j] or self.problem.curved[j] or not self.is_worth_a_look(j):
                continue
            e = self.problem.head[j]
            if self.problem.count[j] == 1 and not self.problem.is_equality(self.problem.row[e]):
                self.try_inequality(e)
            elif self.has_short_equality(j) and self.is_implied_free(j):
                e = self.best_pivot(j)
                if e >= 0:
                    self.substitute(e, self.problem.lower[self.n + self.problem.row[e]], FIXED)

    def is_worth_a_look(self, j: cython.int) -> bool:
        if self.problem.count[j] > 2:
            return self.problem.is_due(j)
        return self.problem.is_due(j) or self.problem.is_due(self.n + self.problem.row[self.problem.head[j]])

    def fill(self, e: cython.int) -> float:
        r, c = self.problem.count[self.n + self.problem.row[e]], self.problem.count[self.problem.column[e]]
        if not self.problem.is_equality(self.problem.row[e]) or (c > 1 and r > LONGEST_ROW):
            return inf
        return (r - 1.0) * (c - 1.0) - r - c + 1.0

    def has_short_equality(self, j: cython.int) -> bool:
        e = self.problem.head[j]
        while e >= 0 and self.fill(e) > MOST_FILL:
            e = self.problem.next_in_column[e]
        return e >= 0

    def implied_sides(self, e: cython.int, lower: float, upper: float) -> int:
        """1 if the row, between these bounds, implies the variable's lower bound; plus 2 for its upper."""
        j, a = self.problem.column[e], self.problem.value[e]
        sides = (1 if self.problem.lower[j] == -inf else 0) | (2 if self.problem.upper[j] == inf else 0)
        if sides != 3 and self.problem.measure(self.problem.row[e]):
            i, below, above = self.problem.row[e], 1 if a > 0.0 else 2, 2 if a > 0.0 else 1
            least = self.problem.outward.plus_product(lower, -1.0, self.problem.most_without(e), -1.0)
            most = self.problem.outward.plus_product(upper, -1.0, self.problem.least_without(e), 1.0)
            sides |= below if self.is_within(e, least, self.problem.most_terms[i], -1.0) else 0
            sides |= above if self.is_within(e, most, self.problem.least_terms[i], 1.0) else 0
        return sides

    def is_within(self, e: cython.int, limit: float, terms: float, direction: float) -> bool:
        """Whether this limit on the entry's term is as tight as its variable's own bound."""
        a, bound = self.problem.value[e], self.problem.extreme(e, direction)
        if abs(limit) == inf or abs(bound) == inf:
            return False
        excess = direction * self.problem.outward.plus_product(limit, -a, bound, direction)
        rounding = self.problem.rounding_in(self.n + self.problem.row[e], terms + abs(limit))
        return excess <= (rounding if rounding <= DOUBTFUL * abs(a) else -rounding)

    def is_implied_free(self, j: cython.int) -> bool:
        sides, e = 0, self.problem.head[j]
        while e >= 0 and sides != 3:
            k = self.n + self.problem.row[e]
            sides |= self.implied_sides(e, self.problem.lower[k], self.problem.upper[k])
            e = self.problem.next_in_column[e]
        return sides == 3

    def try_inequality(self, e: cython.int) -> None:
        j, k = self.problem.column[e], self.n + self.problem.row[e]
        y = self.problem.cost[j] / self.problem.value[e]
        lower, upper = self.problem.lower[k], self.problem.upper[k]
        if y >= 0.0 and lower > -inf and self.implied_sides(e, lower, lower) == 3:
            if self.is_safe(e, lower, SMALLEST_LONE_PIVOT):
                self.substitute(e, lower, AT_LOWER)
        elif y <= 0.0 and upper < inf and self.implied_sides(e, upper, upper) == 3:
            if self.is_safe(e, upper, SMALLEST_LONE_PIVOT):
                self.substitute(e, upper, AT_UPPER)

    def best_pivot(self, j: cython.int) -> int:
        best, least_fill, e = -1, MOST_FILL + 1.0, self.problem.head[j]
        smallest = SMALLEST_LONE_PIVOT if self.problem.count[j] == 1 else SMALLEST_PIVOT
        while e >= 0:
            rhs = self.problem.lower[self.n + self.problem.row[e]]
            if self.fill(e) < least_fill and self.is_safe(e, rhs, smallest):
                best, least_fill = e, self.fill(e)
            e = self.problem.next_in_column[e]
        return best

    def is_safe(self, pivot: cython.int, rhs: float, smallest: float) -> bool:
        """Whether the pivot is large enough, and the substitution keeps an integer whole."""
        a, integer = self.problem.value[pivot], self.problem.integer[self.problem.column[pivot]]
        if integer and not self.divides(a, rhs):
            return False
        self.problem.work += self.problem.count[self.n + self.problem.row[pivot]]
        e = self.problem.head[self.n + self.problem.row[pivot]]
        while e >= 0:
            other = self.problem.value[e]
            if abs(other / a) * smallest > 1.0:
                return False
            if integer and not (self.problem.integer[self.problem.column[e]] and self.divides(a, other)):
                return False
            e = self.problem.next_in_row[e]
        return True

    def divides(self, a: float, value: float) -> bool:
        """Exactly, or but for the rounding of a decimal fraction."""
        times = math.floor(value / a + 0.5)
        remainder = abs(a) * self.problem.outward.quotient_error(times, value, a)
        return remainder <= min(4.0 * EPS * abs(value), 1e-3 * HARMLESS * min(abs(a), 1.0))

    def error_in(self, factor: float, numerator: float, a: float) -> float:
        """Of factor = numerator / a. Only integers need to know."""
        return self.problem.outward.quotient_error(factor, numerator, a) if self.problem.has_integers else 0.0

    def substitute(self, pivot: cython.int, rhs: float, state: cython.int) -> None:
        """x_j = (rhs - rest of the row) / a"""
        i, j, a = self.problem.row[pivot], self.problem.column[pivot], self.problem.value[pivot]
        cost = self.problem.cost[j]
        self.trail.push_column(j, pivot)
        self.trail.push_row(i, pivot)
        self.trail.push(state, cost)
        self.trail.push(self.n + i, rhs)
        self.trail.push(j, a)
        self.close()
        self.problem.unlink(pivot)
        price = cost / a
        error = self.error_in(price, cost, a)
        self.problem.add_constant(price, rhs, error)
        e = self.problem.head[self.n + i]
        while e >= 0:
            self.problem.add_cost(self.problem.column[e], -price, self.problem.value[e], error)
            e = self.problem.next_in_row[e]
        while self.problem.head[j] >= 0:
            target = self.problem.head[j]
            row, factor = self.problem.row[target], -self.problem.value[target] / a
            error = self.error_in(factor, -self.problem.value[target], a)
            self.problem.unlink(target)
            self.problem.shift_row(row, factor, rhs)
            self.problem.note_error(error * abs(rhs))
            self.problem.noise[self.n + row] += abs(factor) * self.problem.noise[self.n + i]
            e = self.problem.head[self.n + i]
            while e >= 0:
                self.problem.add_to(row, self.problem.column[e], factor, self.problem.value[e], error)
                e = self.problem.next_in_row[e]
        self.problem.remove_row(i)
        self.problem.remove_column(j)

    def undo(self) -> None:
        j = self.trail.pop()
        a = self.trail.taken_value
        k = self.trail.pop()
        rhs = self.trail.taken_value
        self.trail.state[k] = self.trail.pop()
        cost = self.trail.cost_weight * self.trail.taken_value
        self.trail.x[j] = (rhs - self.trail.pop_dot(self.trail.x)) / a
        self.trail.multiplier[k] = (cost - self.trail.pop_dot(self.trail.multiplier)) / a
        self.trail.state[j] = BASIC
