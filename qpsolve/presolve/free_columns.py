"""A variable whose bounds are implied by its rows is substituted out through one of them.

That row must be an equality, or the variable's only row, whose multiplier and so whose active side
are then known. Not for a variable in the Hessian. An integer qualifies if the row makes it a whole
combination of other integers.
"""

import math
from math import inf

import cython

from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC, FIXED
from qpsolve.presolve.trail import Rule

MOST_FILL = 6  # entries that a substitution may add, at worst
LONGEST_ROW = 50  # that is added to others; a chain of substitutions would otherwise take quadratic time
SMALLEST_PIVOT = 0.01  # beside the largest entry of its row
SMALLEST_LONE_PIVOT = 1e-4  # a singleton column changes no other row, so less will do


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
            one = (lower - self.problem.most_without(e)) / a
            other = (upper - self.problem.least_without(e)) / a
            least, most = self.problem.lower[j], self.problem.upper[j]
            sides |= 1 if min(one, other) >= least - 0.01 * self.problem.slack_for(least) else 0
            sides |= 2 if max(one, other) <= most + 0.01 * self.problem.slack_for(most) else 0
        return sides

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
        if integer and not self.is_whole(rhs / a):
            return False
        e = self.problem.head[self.n + self.problem.row[pivot]]
        while e >= 0:
            ratio = self.problem.value[e] / a
            if abs(ratio) * smallest > 1.0:
                return False
            if integer and not (self.problem.integer[self.problem.column[e]] and self.is_whole(ratio)):
                return False
            e = self.problem.next_in_row[e]
        return True

    def is_whole(self, value: float) -> bool:
        return abs(value - math.floor(value + 0.5)) <= 1e-12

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
        self.problem.constant += cost * rhs / a
        e = self.problem.head[self.n + i]
        while e >= 0:
            self.problem.add_cost(self.problem.column[e], -cost * self.problem.value[e] / a)
            e = self.problem.next_in_row[e]
        while self.problem.head[j] >= 0:
            target = self.problem.head[j]
            row, factor = self.problem.row[target], -self.problem.value[target] / a
            self.problem.unlink(target)
            self.problem.shift_row(row, factor * rhs)
            e = self.problem.head[self.n + i]
            while e >= 0:
                self.problem.add_to(row, self.problem.column[e], factor * self.problem.value[e])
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
