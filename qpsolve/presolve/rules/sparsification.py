"""A multiple of an equation is added to a row in which it cancels all its entries, or all but one.

Values are unchanged, and the equation takes that multiple of the row's multiplier. A basis carries over,
unless the equation is basic and the row is not. It then takes pivots on the whole problem to mend it, so
without integers the rule acts only if it saves a good share of the entries, and only on an LP.

Safe with a Hessian. With integers, the products must be exact.

Achterberg et al. (2020) call it nonzero cancellation.
"""

import cython

from qpsolve.linalg.thresholds import HARMLESS
from qpsolve.model.states import BASIC, FIXED
from qpsolve.presolve.postsolve import Rule
from qpsolve.presolve.thresholds import CANCELLED_ENTRY

MIN_SAVING = 0.15  # of the entries: less does not repay a second start of the simplex method
LARGEST_FACTOR = 1e3  # by which the equation's tolerance may be multiplied, or divided
WORK_PER_ENTRY = 15  # what a search of the matrix may take,
WORK_PER_SAVING = 100  # and so much more for each entry that it saves


class Sparsification(Rule):
    def sweep(self) -> None:
        if self.matrix.has_integers:
            self.search(True)
        elif not self.matrix.H.start[self.n] and self.search(False) > MIN_SAVING * self.matrix.entries:
            self.search(True)

    def search(self, acts: bool) -> float:
        """Return the number of entries that are saved, or that would be."""
        last_work = self.matrix.work + WORK_PER_ENTRY * self.matrix.entries
        saved = 0.0
        for i in range(self.matrix.m):
            if self.matrix.count[self.n + i] < 2 or not self.matrix.is_equality(i):
                continue
            if self.matrix.work > last_work + WORK_PER_SAVING * saved or self.matrix.is_halted():
                break
            # A row that qualifies has one of any two columns of the equation, with an entry that cancels.
            first = self.in_shortest_column(i, -1)
            saved += self.search_column(first, -1, acts)
            saved += self.search_column(self.in_shortest_column(i, first), first, acts)
        return saved

    def in_shortest_column(self, i: cython.int, skipped: cython.int) -> int:
        best, shortest = -1, self.matrix.m + 1
        e = self.matrix.head[self.n + i]
        while e >= 0:
            if e != skipped and self.matrix.count[self.matrix.column[e]] < shortest:
                best, shortest = e, self.matrix.count[self.matrix.column[e]]
            e = self.matrix.next_in_row[e]
        self.matrix.work += self.matrix.count[self.n + i]
        return best

    def search_column(self, pivot: cython.int, tried: cython.int, acts: bool) -> int:
        """Try the pivot's equation on the other rows of its column, except where `tried` cancels."""
        i = self.matrix.row[pivot]
        saved = 0
        e = self.matrix.head[self.matrix.column[pivot]]
        while e >= 0:
            target, following = self.matrix.row[e], self.matrix.next_in_column[e]
            factor = -self.matrix.value[e] / self.matrix.value[pivot]
            is_long_enough: bool = self.matrix.count[self.n + target] >= self.matrix.count[self.n + i] - 1
            if e != pivot and is_long_enough and self.is_safe(i, factor):
                saving = self.saving(target, factor, pivot, tried)
                if saving > 0:
                    saved += saving
                    if acts:
                        self.add_row(target, factor, i)
            self.matrix.work += 1
            e = following
        return saved

    def is_safe(self, i: cython.int, factor: float) -> bool:
        """The shift of the row's bounds must not drown them."""
        if not 1.0 / LARGEST_FACTOR <= abs(factor) <= LARGEST_FACTOR:
            return False
        return self.matrix.outward.is_harmless(abs(factor * self.matrix.lower[self.n + i]))

    def saving(self, target: cython.int, factor: float, pivot: cython.int, tried: cython.int) -> int:
        """The entries that the target would lose, less any that it would gain. 0 if it does not qualify."""
        saving = 0
        misses = 0
        e = self.matrix.head[self.n + self.matrix.row[pivot]]
        while e >= 0 and misses <= 1:
            a = self.matrix.value[e]
            found = self.matrix.find(target, self.matrix.column[e])
            old = self.matrix.value[found] if found >= 0 else 0.0
            if self.matrix.has_integers and self.matrix.outward.error_of(old, factor, a) != 0.0:
                return 0
            left: float = abs(old + factor * a)
            if left <= (0.0 if self.matrix.has_integers else min(CANCELLED_ENTRY * abs(old), HARMLESS)):
                if e == tried:
                    return 0
                saving += 1
            elif e == pivot or left < abs(old) / LARGEST_FACTOR:
                return 0  # what is left of it would be mostly rounding
            else:
                misses += 1
                saving -= 1 if found < 0 else 0
            e = self.matrix.next_in_row[e]
        return saving if misses <= 1 else 0

    def add_row(self, target: cython.int, factor: float, i: cython.int) -> None:
        self.stack.push(self.n + target, 0.0)
        self.stack.push(self.n + i, factor)
        self.end_record()
        self.matrix.shift_row(target, factor, self.matrix.lower[self.n + i])
        self.matrix.noise[self.n + target] += abs(factor) * self.matrix.noise[self.n + i]
        e = self.matrix.head[self.n + i]
        while e >= 0:
            self.matrix.add_to(target, self.matrix.column[e], factor, self.matrix.value[e], 0.0)
            e = self.matrix.next_in_row[e]

    def undo(self) -> None:
        equation = self.stack.pop()
        factor = self.stack.popped_value
        target = self.stack.pop()
        self.stack.multiplier[equation] += factor * self.stack.multiplier[target]
        if self.stack.state[equation] != BASIC:
            self.stack.state[equation] = FIXED
        elif self.stack.state[target] != BASIC:
            self.stack.has_basis = False
