"""A row that holds only if all its variables are at their extreme bounds fixes them there.

Safe with a Hessian and with integers.
"""

import cython

from qpsolve.linalg.thresholds import HUGE
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC
from qpsolve.presolve.postsolve import PostsolveStack, Rule
from qpsolve.presolve.rules.fixed_columns import FixedColumns

NO_ROOM = 1e-6  # of a variable's range, or of 1: with more to hide in the row's rounding, it is not forced


class ForcingRows(Rule):
    def __init__(self, trail: PostsolveStack, number: int, fixer: FixedColumns) -> None:
        Rule.__init__(self, trail, number)
        self.fixer = fixer

    def sweep(self) -> None:
        for i in range(self.problem.m):
            k = self.n + i
            if self.problem.count[k] and self.problem.is_due(k) and self.problem.measure(i):
                lower, upper = self.problem.lower[k], self.problem.upper[k]
                if self.is_tight(k, upper - self.problem.least_of(i), self.problem.least_terms[i]):
                    self.force(i, -1.0)
                elif self.is_tight(k, self.problem.most_of(i) - lower, self.problem.most_terms[i]):
                    self.force(i, 1.0)

    def is_tight(self, k: cython.int, room: float, terms: float) -> bool:
        rounding = self.problem.rounding_in(k, terms)
        if not abs(room) <= rounding:
            return False
        e = self.problem.head[k]
        while e >= 0:
            j = self.problem.column[e]
            width = self.problem.upper[j] - self.problem.lower[j]
            step = 1.0 if self.problem.integer[j] or width > HUGE else width
            if width > 0.0 and rounding > NO_ROOM * abs(self.problem.value[e]) * step:
                return False
            e = self.problem.next_in_row[e]
        return True

    def force(self, i: cython.int, sign: float) -> None:
        """`sign` is that of the row's multiplier: +1 if it is held at its lower bound."""
        k = self.n + i
        self.trail.push_row(i, -1)
        self.trail.push(k, sign)
        self.close()
        while self.problem.head[k] >= 0:
            j = self.problem.column[self.problem.head[k]]
            if sign * self.problem.value[self.problem.head[k]] > 0.0:
                self.fixer.fix(j, self.problem.upper[j], AT_UPPER)
            else:
                self.fixer.fix(j, self.problem.lower[j], AT_LOWER)
        self.problem.remove_row(i)

    def undo(self) -> None:
        """The least multiplier that gives every reduced cost its sign; the variable that sets it is basic."""
        k = self.trail.pop()
        sign = self.trail.taken_value
        count = self.trail.pop()
        y, basic = 0.0, k
        for e in range(self.trail.top - count, self.trail.top):
            needed = self.trail.multiplier[self.trail.index[e]] / self.trail.value[e]
            if sign * needed > sign * y:
                y, basic = needed, self.trail.index[e]
        for _ in range(count):
            j = self.trail.pop()
            self.trail.multiplier[j] -= y * self.trail.taken_value
        self.trail.state[k], self.trail.multiplier[k] = AT_LOWER if sign > 0.0 else AT_UPPER, y
        self.trail.state[basic], self.trail.multiplier[basic] = BASIC, 0.0
