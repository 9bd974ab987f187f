"""An inequality is redundant if it follows from the bounds that other rows imply for its variables.

Those bounds are only used here and never stored, so they add no degeneracy and need no postsolve. One counts
only while the row that implies it is still there. Safe with a Hessian and with integers.

For implied bounds, see Brearley, Mitra and Williams (1975).
"""

from math import inf

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.thresholds import HARMLESS
from qpsolve.model.states import BASIC
from qpsolve.presolve.postsolve import PostsolveStack, Rule
from qpsolve.presolve.thresholds import ENTRY_WORK, ROUNDING

MAX_LEVERAGE = 1e3  # of an entry over the one that bounds its variable, whose row's tolerance it multiplies


class ImpliedRows(Rule):
    def __init__(self, stack: PostsolveStack, number: int) -> None:
        Rule.__init__(self, stack, number)
        # Place 2j is for the upper bound of x_j, and place 2j + 1 for that of -x_j.
        self.bound = floats(2 * self.n)
        self.error = floats(2 * self.n)  # that rounding may have left in the bound
        self.source = ints(2 * self.n)  # the entry that implies it, or -1 for the variable's own
        # By row, and likewise for its two sides
        self.room = floats(2 * self.matrix.m)  # between that bound and the finite terms of the other extreme
        self.is_helped = ints(self.matrix.m)  # whether another row tightens one of its variables

    def sweep(self) -> None:
        if self.matrix.is_halted() or not self.has_inequalities():
            return
        for i in range(self.matrix.m):
            self.measure_room(i)
        for j in range(self.n):
            if self.matrix.count[j]:
                self.imply_bounds(j)
        for i in range(self.matrix.m):
            if not self.is_helped[i] or self.matrix.is_equality(i) or self.matrix.is_halted():
                continue
            k = self.n + i
            if self.is_implied(i, 1.0, self.matrix.upper[k]) and self.is_implied(
                i, -1.0, -self.matrix.lower[k]
            ):
                self.matrix.remove_row(i)
                self.stack.push(k, 0.0)
                self.end_record()

    def has_inequalities(self) -> bool:
        i = 0
        while i < self.matrix.m and (not self.matrix.count[self.n + i] or self.matrix.is_equality(i)):
            i += 1
        return i < self.matrix.m

    def measure_room(self, i: cython.int) -> None:
        """It is infinite on a side that can imply nothing."""
        k = self.n + i
        self.is_helped[i] = False
        self.room[2 * i] = self.room[2 * i + 1] = inf
        if self.matrix.count[k] and self.matrix.update_activities(i):
            if self.matrix.infinite_in_min[i] <= 1:
                self.room[2 * i] = self.matrix.upper[k] - self.matrix.finite_min[i]
            if self.matrix.infinite_in_max[i] <= 1:
                self.room[2 * i + 1] = self.matrix.finite_max[i] - self.matrix.lower[k]

    def imply_bounds(self, j: cython.int) -> None:
        self.bound[2 * j], self.bound[2 * j + 1] = self.matrix.upper[j], -self.matrix.lower[j]
        self.source[2 * j] = self.source[2 * j + 1] = -1
        e = self.matrix.head[j]
        while e >= 0:
            for side in range(2):
                if self.room[2 * self.matrix.row[e] + side] < inf:
                    self.imply_bound(e, side)
            e = self.matrix.next_in_column[e]
        self.matrix.work += self.matrix.count[j]
        if self.source[2 * j] >= 0 or self.source[2 * j + 1] >= 0:
            e = self.matrix.head[j]
            while e >= 0:
                if e != self.source[2 * j] and e != self.source[2 * j + 1]:
                    self.is_helped[self.matrix.row[e]] = True
                e = self.matrix.next_in_column[e]

    def imply_bound(self, e: cython.int, side: cython.int) -> None:
        """By the upper (0) or lower (1) side of the entry's row, whose room the variable can use up."""
        i, j = self.matrix.row[e], self.matrix.column[e]
        a = -self.matrix.value[e] if side else self.matrix.value[e]
        place = 2 * j if a > 0.0 else 2 * j + 1
        start = self.matrix.lower[j] if a > 0.0 else -self.matrix.upper[j]
        if start == -inf:
            start = 0.0  # its term is the infinite one, which the room leaves out
        elif self.matrix.infinite_in_max[i] if side else self.matrix.infinite_in_min[i]:
            return
        room = self.room[2 * i + side]
        bound = start + room / abs(a)
        if bound < self.bound[place]:
            terms = self.matrix.max_terms[i] if side else self.matrix.min_terms[i]
            self.bound[place], self.source[place] = bound, e
            self.error[place] = (self.matrix.noise[self.n + i] + ROUNDING * (terms + abs(room))) / abs(a)

    def is_implied(self, i: cython.int, sign: float, limit: float) -> bool:
        """Whether sign × row ≤ limit."""
        if limit == inf:
            return True
        activity: float = 0.0
        doubt: float = self.matrix.noise[self.n + i]
        e = self.matrix.head[self.n + i]
        while e >= 0 and activity < inf:
            j, a = self.matrix.column[e], sign * self.matrix.value[e]
            place = 2 * j if a > 0.0 else 2 * j + 1
            bound = self.matrix.upper[j] if a > 0.0 else -self.matrix.lower[j]
            if self.can_lean_on(self.source[place], e):
                bound = self.bound[place]
                doubt += abs(a) * self.error[place]
            activity += abs(a) * bound
            doubt += ROUNDING * abs(a * bound)
            self.matrix.work += ENTRY_WORK
            e = self.matrix.next_in_row[e]
        return doubt < inf and activity - limit <= (doubt if doubt <= HARMLESS else -doubt)

    def can_lean_on(self, source: cython.int, e: cython.int) -> bool:
        if source < 0 or source == e or not self.matrix.active[self.n + self.matrix.row[source]]:
            return False
        return abs(self.matrix.value[e]) <= MAX_LEVERAGE * abs(self.matrix.value[source])

    def undo(self) -> None:
        self.stack.state[self.stack.pop()] = BASIC
