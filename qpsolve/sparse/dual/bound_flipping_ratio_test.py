"""The bound-flipping ratio test of the dual simplex method, with Harris's tolerances.

As the dual step grows, reduced costs reach zero one after another. A variable with two bounds need not
enter there: it can flip to its other bound, which uses up |α_j| × (its range) of the leaving variable's
infeasibility, the slope. Breakpoints are passed in groups that tie within the tolerance, until the
slope is used up. The largest pivot of the last group enters, or of an earlier one if that is poor.

Fourer (1994), "Notes on the dual simplex method".
Harris (1973), "Pivot selection methods of the Devex LP code".
Koberstein (2005), "The dual simplex method, techniques for a fast and stable implementation", joins the two.
"""

from math import inf

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.vector import WorkVector
from qpsolve.model.states import HELD
from qpsolve.sparse.basis.basis import Basis

FAIR_PIVOT = 0.1  # of the largest pivot among the groups
WIDENING = 8.0  # of the step, in the coarse passes that discard the breakpoints out of reach
STEP_MARGIN = 1e-12  # relative; so that rounding cannot exclude the breakpoint that set the step


class BoundFlippingRatioTest:
    """Candidate k has its breakpoint at the dual step dual_slack[k] / rate[k]."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.tolerance = 0.0  # by which a reduced cost may cross zero; `DualSimplex.restart` sets it
        self.candidate = ints(basis.size + 1)  # variables, those that were passed first
        self.rate = floats(basis.size + 1)  # |α_j|, at which the reduced cost nears zero
        self.dual_slack = floats(basis.size + 1)  # how far it is from zero
        self.group_end = ints(basis.size + 2)  # group g is candidate[group_end[g] : group_end[g + 1]]
        self.groups = 0
        self.flips = 0  # how many of the first candidates go to their other bounds

    def choose(self, row: WorkVector, sign: float, slope: float, min_pivot: float, any_held: bool) -> int:
        """The entering variable, or -1 if the dual is unbounded. candidate[:flips] must flip."""
        count = self.collect(row, sign, min_pivot, any_held)
        self.flips = 0
        self.groups = 0
        if not count:
            return -1
        count = self.within_reach(count, slope)
        passed = 0
        while slope > 0.0 and passed < count:
            reached = self.move_ahead(passed, count, self.relaxed_step(passed, count))
            slope -= self.slope_used(passed, reached)
            self.basis.other_work += 2 * (count - passed)
            self.groups += 1
            self.group_end[self.groups] = reached
            passed = reached
        fair: float = min(FAIR_PIVOT * self.rate[self.largest_pivot(0, passed)], 1.0)
        for group in range(self.groups - 1, -1, -1):
            best = self.largest_pivot(self.group_end[group], self.group_end[group + 1])
            if self.rate[best] >= fair:
                self.flips = self.group_end[group]
                return self.candidate[best]
        return -1

    def collect(self, row: WorkVector, sign: float, min_pivot: float, any_held: bool) -> int:
        """List the candidates with a rate above `min_pivot`, and return their number."""
        count = 0
        for k in range(row.count):
            j = row.index[k]
            alpha = sign * row.value[j]
            move = self.basis.move[j]
            if any_held and self.basis.state[j] == HELD:
                move = 1.0 if alpha > 0.0 else -1.0
            # Without a branch, for speed: every entry is written, and kept only if it qualifies.
            self.candidate[count] = j
            self.rate[count] = alpha * move
            self.dual_slack[count] = move * self.basis.d[j]
            count += 1 if alpha * move > min_pivot else 0
        self.basis.other_work += 3 * row.count
        return count

    def relaxed_step(self, first: cython.int, last: cython.int) -> float:
        """Harris's first pass: the longest step that takes no reduced cost beyond the tolerance."""
        step = inf
        tolerance = self.tolerance
        for k in range(first, last):
            if self.dual_slack[k] + tolerance < step * self.rate[k]:
                step = (self.dual_slack[k] + tolerance) / self.rate[k]
        return step + STEP_MARGIN * abs(step)

    def move_ahead(self, first: cython.int, last: cython.int, step: float) -> int:
        """Bring the breakpoints up to this step to the front, and return where they end."""
        for k in range(first, last):
            if self.dual_slack[k] <= step * self.rate[k]:
                self.candidate[first], self.candidate[k] = self.candidate[k], self.candidate[first]
                self.rate[first], self.rate[k] = self.rate[k], self.rate[first]
                self.dual_slack[first], self.dual_slack[k] = self.dual_slack[k], self.dual_slack[first]
                first += 1
        return first

    def slope_used(self, first: cython.int, last: cython.int) -> float:
        if first >= last:  # only NaN leaves a group empty
            return inf
        total = 0.0
        for k in range(first, last):
            j = self.candidate[k]
            total += self.rate[k] * (self.basis.upper[j] - self.basis.lower[j])
        return total

    def within_reach(self, count: cython.int, slope: float) -> int:
        """Bring to the front enough breakpoints to use up the slope, and return their number."""
        step: float = max(self.relaxed_step(0, count), 0.0)
        passed = 0
        while slope > 0.0 and passed < count and step < inf:
            step = WIDENING * step + self.tolerance
            reached = self.move_ahead(passed, count, step)
            if reached > passed:
                slope -= self.slope_used(passed, reached)
            passed = reached
        return max(passed, 1)

    def largest_pivot(self, first: cython.int, last: cython.int) -> int:
        best = first
        for k in range(first + 1, last):
            if self.rate[k] > self.rate[best]:
                best = k
        return best
