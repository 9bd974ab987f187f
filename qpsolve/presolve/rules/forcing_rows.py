"""A row that holds only if all its variables are at their extreme bounds fixes them there.

Safe with a Hessian and with integers.

Brearley, Mitra and Williams (1975); the undo step follows Andersen and Andersen (1995).
"""

import cython

from qpsolve.linalg.thresholds import HUGE
from qpsolve.model.states import AT_LOWER, AT_UPPER, BASIC
from qpsolve.presolve.postsolve import PostsolveStack, Rule
from qpsolve.presolve.rules.fixed_columns import FixedColumns

NO_ROOM = 1e-6  # of a variable's range, or of 1: with more to hide in the row's rounding, it is not forced


class ForcingRows(Rule):
    def __init__(self, stack: PostsolveStack, number: int, fixer: FixedColumns) -> None:
        Rule.__init__(self, stack, number)
        self.fixer = fixer

    def sweep(self) -> None:
        for i in range(self.matrix.m):
            k = self.n + i
            if self.matrix.count[k] and self.matrix.is_due(k) and self.matrix.update_activities(i):
                lower, upper = self.matrix.lower[k], self.matrix.upper[k]
                if self.is_tight(k, upper - self.matrix.min_activity(i), self.matrix.min_terms[i]):
                    self.force(i, -1.0)
                elif self.is_tight(k, self.matrix.max_activity(i) - lower, self.matrix.max_terms[i]):
                    self.force(i, 1.0)

    def is_tight(self, k: cython.int, room: float, terms: float) -> bool:
        """Whether the `room` between an activity and a bound is only rounding, in which nothing moves."""
        rounding = self.matrix.rounding_in(k, terms)
        if not abs(room) <= rounding:
            return False
        e = self.matrix.head[k]
        while e >= 0:
            j = self.matrix.column[e]
            width = self.matrix.upper[j] - self.matrix.lower[j]
            step = 1.0 if self.matrix.integer[j] or width > HUGE else width
            if width > 0.0 and rounding > NO_ROOM * abs(self.matrix.value[e]) * step:
                return False
            e = self.matrix.next_in_row[e]
        return True

    def force(self, i: cython.int, sign: float) -> None:
        """`sign` is that of the row's multiplier: +1 if it is held at its lower bound."""
        k = self.n + i
        self.stack.push_row(i, -1)
        self.stack.push(k, sign)
        self.end_record()
        while self.matrix.head[k] >= 0:
            j = self.matrix.column[self.matrix.head[k]]
            if sign * self.matrix.value[self.matrix.head[k]] > 0.0:
                self.fixer.fix(j, self.matrix.upper[j], AT_UPPER)
            else:
                self.fixer.fix(j, self.matrix.lower[j], AT_LOWER)
        self.matrix.remove_row(i)

    def undo(self) -> None:
        """Take the smallest multiplier that gives each reduced cost its sign. What sets it is basic."""
        k = self.stack.pop()
        sign = self.stack.popped_value
        count = self.stack.pop()
        y = 0.0
        basic = k
        for e in range(self.stack.top - count, self.stack.top):
            needed = self.stack.multiplier[self.stack.index[e]] / self.stack.value[e]
            if sign * needed > sign * y:
                y = needed
                basic = self.stack.index[e]
        for _ in range(count):
            j = self.stack.pop()
            self.stack.multiplier[j] -= y * self.stack.popped_value
        self.stack.state[k] = AT_LOWER if sign > 0.0 else AT_UPPER
        self.stack.multiplier[k] = y
        self.stack.state[basic], self.stack.multiplier[basic] = BASIC, 0.0
