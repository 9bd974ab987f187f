"""Of columns r_j a that are multiples of one another, the rows see only the sum of the shares r_j x_j.

Each share has the price c_j / r_j. If one can rise without limit, all dearer ones are dominated and go to
their least; if one can fall without limit, all cheaper ones go to their greatest. Shares of one price are
merged. A bound that the rows imply is no limit. It is then dropped, or it could take a multiplier that leaves
the wrong sign on a dominated column; a problem with integers needs no multipliers, and keeps it.

Not for a variable in the Hessian. With integers, the columns must be of one kind, and equal or opposite
exactly.

Andersen and Andersen (1995); Achterberg et al. (2020).
"""

from math import inf

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.heap import Heap
from qpsolve.linalg.thresholds import EPS, HUGE
from qpsolve.model.states import AT_LOWER, AT_UPPER, HELD
from qpsolve.presolve.parallel import ParallelLines
from qpsolve.presolve.postsolve import PostsolveStack
from qpsolve.presolve.rules.fixed_columns import FixedColumns
from qpsolve.presolve.rules.free_columns import FreeColumns
from qpsolve.presolve.sides import LOWER_SIDE, UPPER_SIDE

SAME_PRICE = 8.0 * EPS  # relative: what reading decimal fractions and dividing can put between equal prices
LARGEST_RATIO = 1e3  # of merged columns, since the tolerance on their sum must do for both


class ParallelColumns(ParallelLines):
    """A `direction` is +1 for a share that rises, and -1 for one that falls."""

    def __init__(
        self, stack: PostsolveStack, number: int, fixer: FixedColumns, substituter: FreeColumns
    ) -> None:
        ParallelLines.__init__(self, stack, number, by_rows=False)
        self.fixer = fixer
        self.substituter = substituter
        self.by_price = Heap(self.n)
        # By column
        self.multiple = floats(self.n)  # r_j
        self.next_in_class = ints(self.n)  # of parallel columns; -1 ends it
        self.fate = ints(self.n)  # the direction in which it is dominated, or 0
        self.dropped = ints(self.n)  # the sides on which it loses its bound
        self.is_first = ints(self.n)  # of a class
        self.is_merged = ints(self.n)  # whether it now stands for a sum

        self.members = ints(self.n)  # of all classes, each in order of price
        self.relaxed = ints(self.matrix.m)  # by row: the sides of its activity that rest on a dropped bound

    def sweep(self) -> None:
        """All is decided before anything changes, since a change puts the activities out of date."""
        self.find_classes()
        self.relaxed[:] = 0
        count = 0
        for j in range(self.n):
            if self.is_first[j] and self.next_in_class[j] >= 0 and not self.matrix.is_halted():
                first, count = count, self.list_class(j, count)
                self.find_dominated(first, count, 1)
                self.find_dominated(count - 1, first - 1, -1)
        for place in range(count):
            self.drop_bounds(self.members[place])
        kept = -1
        for place in range(count):
            j = self.members[place]
            if self.is_first[j]:
                kept = -1
            if self.fate[j]:
                self.fix(j)
            elif kept >= 0 and self.can_merge(kept, j):
                self.merge(kept, j)
            else:
                kept = j

    # Classes

    def find_classes(self) -> None:
        self.forget_lines()
        for j in range(self.n):
            self.is_first[j] = False
            if not self.matrix.count[j] or self.matrix.quadratic[j] or self.matrix.is_halted():
                continue
            first = self.earlier_parallel(j)
            if first < 0:
                self.is_first[j] = True
                self.multiple[j] = 1.0
                self.next_in_class[j] = -1
            else:
                self.multiple[j], self.next_in_class[j] = self.ratio, self.next_in_class[first]
                self.next_in_class[first] = j

    def accepts(self, k: cython.int, other: cython.int) -> bool:
        if not self.matrix.has_integers:
            return abs(self.matrix.cost[k] / self.ratio) < inf
        if abs(self.ratio) != 1.0 or self.matrix.integer[k] != self.matrix.integer[other]:
            return False
        e = self.matrix.head[other]
        while e >= 0 and self.dense[self.matrix.row[e]] == self.ratio * self.matrix.value[e]:
            e = self.matrix.next_in_column[e]
        return e < 0

    def list_class(self, j: cython.int, start: cython.int) -> int:
        """Put it in `members`, make the cheapest its first, and return where it ends."""
        self.is_first[j] = False
        while j >= 0:
            self.by_price.push(self.price(j), j)
            self.fate[j] = self.dropped[j] = 0
            following, self.next_in_class[j] = self.next_in_class[j], -1
            j = following
        end = start + self.by_price.count
        for place in range(start, end):
            self.members[place] = self.by_price.pop()
        self.is_first[self.members[start]] = True
        return end

    def price(self, j: cython.int) -> float:
        return self.matrix.cost[j] / self.multiple[j]

    def is_same_price(self, j: cython.int, k: cython.int) -> bool:
        tolerance = 0.0 if self.matrix.has_integers else SAME_PRICE
        return abs(self.price(j) - self.price(k)) <= tolerance * abs(self.price(j))

    def limit(self, j: cython.int, direction: float) -> float:
        """The bound of x_j that stops its share."""
        return self.matrix.upper[j] if direction * self.multiple[j] > 0.0 else self.matrix.lower[j]

    def anchor(self, j: cython.int) -> float:
        """Its bound nearest to zero, or zero if it is free."""
        lower, upper = self.matrix.lower[j], self.matrix.upper[j]
        nearest = lower if abs(lower) <= abs(upper) else upper
        return nearest if abs(nearest) < inf else 0.0

    # Domination

    def find_dominated(self, start: cython.int, end: cython.int, direction: cython.int) -> None:
        """Among the members from `start` on, by the first whose share has no limit in this direction."""
        place = start
        while place != end - direction and not self.is_unlimited(self.members[place], direction):
            place += direction
        best = self.members[place]
        is_used: bool = False
        while place != end - direction:
            place += direction
            j = self.members[place]
            bound = self.limit(j, -direction)
            # Without a gain in price, nothing asks for a large value, which would drown the rest of its rows.
            is_worth_it: bool = bound == self.anchor(j) or not self.is_same_price(best, j)
            if abs(bound) < HUGE and is_worth_it and not self.fate[j] and not self.dropped[j]:
                self.fate[j] = direction
                is_used = True
        if is_used:
            self.release(best, direction)

    def side_of(self, j: cython.int, direction: float) -> int:
        return UPPER_SIDE if direction * self.multiple[j] > 0.0 else LOWER_SIDE

    def is_unlimited(self, j: cython.int, direction: float) -> bool:
        if self.fate[j]:
            return False
        if abs(self.limit(j, direction)) == inf:
            return True
        if not self.matrix.has_integers and (self.dropped[j] or abs(self.limit(j, -direction)) == inf):
            return False  # it would be free, and could end nonbasic between its bounds
        e = self.matrix.head[j]
        while e >= 0:
            i = self.matrix.row[e]
            lower = -inf if self.relaxed[i] & UPPER_SIDE else self.matrix.lower[self.n + i]
            upper = inf if self.relaxed[i] & LOWER_SIDE else self.matrix.upper[self.n + i]
            if self.substituter.implied_sides(e, lower, upper) & self.side_of(j, direction):
                return True
            e = self.matrix.next_in_column[e]
        return False

    def release(self, j: cython.int, direction: float) -> None:
        """Note that it does without this bound, so that no other is taken to be implied by it."""
        self.dropped[j] |= self.side_of(j, direction)
        if abs(self.limit(j, direction)) == inf:
            return
        e = self.matrix.head[j]
        while e >= 0:
            rises: bool = (direction * self.multiple[j] > 0.0) == (self.matrix.value[e] > 0.0)
            self.relaxed[self.matrix.row[e]] |= UPPER_SIDE if rises else LOWER_SIDE
            e = self.matrix.next_in_column[e]

    def drop_bounds(self, j: cython.int) -> None:
        if self.dropped[j] and not self.matrix.has_integers:
            lower = -inf if self.dropped[j] & LOWER_SIDE else self.matrix.lower[j]
            upper = inf if self.dropped[j] & UPPER_SIDE else self.matrix.upper[j]
            self.matrix.set_bounds(j, lower, upper)

    def fix(self, j: cython.int) -> None:
        state = AT_LOWER if self.side_of(j, -self.fate[j]) == LOWER_SIDE else AT_UPPER
        self.fixer.fix(j, self.limit(j, -self.fate[j]), state)
        self.applied += 1

    # Merging: x_j + ratio × x_k takes the place of x_j

    def can_merge(self, j: cython.int, k: cython.int) -> bool:
        ratio = self.multiple[k] / self.multiple[j]
        if not (self.is_same_price(j, k) and 1.0 / LARGEST_RATIO <= abs(ratio) <= LARGEST_RATIO):
            return False
        if self.merged_bound(j, k, -1.0) == -inf and self.merged_bound(j, k, 1.0) == inf:
            if self.anchor(j) + ratio * self.anchor(k) != 0.0:
                return False  # a free sum that is held at zero would leave one of them off its bounds
        terms = self.finite_size(j) + abs(ratio) * self.finite_size(k)
        if self.matrix.has_integers:
            return self.matrix.outward.is_harmless(terms * max(1.0, self.matrix.largest_in_column(j)))
        return terms < HUGE

    def finite_size(self, j: cython.int) -> float:
        farthest: float = max(abs(self.matrix.lower[j]), abs(self.matrix.upper[j]))
        return farthest if farthest < inf else abs(self.anchor(j))

    def merged_bound(self, j: cython.int, k: cython.int, sign: float) -> float:
        """The upper (+1) or lower (-1) one."""
        direction = sign * self.multiple[j]
        return self.limit(j, direction) + self.multiple[k] / self.multiple[j] * self.limit(k, direction)

    def merge(self, j: cython.int, k: cython.int) -> None:
        anchor = self.anchor(k)
        resting_state = HELD
        if anchor == self.matrix.lower[k] or anchor == self.matrix.upper[k]:
            resting_state = AT_LOWER if anchor == self.matrix.lower[k] else AT_UPPER
        self.stack.push(0, self.matrix.upper[j])
        self.stack.push(j, self.matrix.lower[j])
        self.stack.push(resting_state, anchor)
        self.stack.push(k, self.multiple[k] / self.multiple[j])
        self.end_record()
        self.matrix.set_bounds(j, self.merged_bound(j, k, -1.0), self.merged_bound(j, k, 1.0))
        self.matrix.remove_column(k)
        self.is_merged[j] = True

    def undo(self) -> None:
        """x_k stays at its anchor if x_j can make up the rest, and otherwise x_j stays at a bound."""
        k = self.stack.pop()
        ratio = self.stack.popped_value
        resting_state = self.stack.pop()
        anchor = self.stack.popped_value
        j = self.stack.pop()
        lower = self.stack.popped_value
        self.stack.pop()
        upper = self.stack.popped_value
        total, state = self.stack.x[j], self.stack.side(j)
        rest = total - ratio * anchor
        self.stack.multiplier[k] = ratio * self.stack.multiplier[j]
        if lower <= rest <= upper:
            self.stack.x[j], self.stack.x[k] = rest, anchor
            self.stack.state[k] = resting_state
            if state == HELD and (rest == lower or rest == upper):
                self.stack.state[j] = AT_LOWER if rest == lower else AT_UPPER
        else:
            self.stack.x[j] = lower if rest < lower else upper
            self.stack.x[k] = (total - self.stack.x[j]) / ratio
            self.stack.state[j], self.stack.state[k] = AT_LOWER if rest < lower else AT_UPPER, state
        if state == AT_LOWER or state == AT_UPPER:
            self.stack.state[j] = state
            self.stack.state[k] = AT_LOWER if (state == AT_LOWER) == (ratio > 0.0) else AT_UPPER
