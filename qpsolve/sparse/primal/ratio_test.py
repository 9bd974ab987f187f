"""The primal ratio test: how far x_B may move along -sign × column, and which variable stops it.

Two passes, as in EXPAND: the first finds the longest step within the relaxed bounds, and the second
takes the largest pivot among the variables that reach their true bounds by then. In phase 1 a violated
bound is a breakpoint instead, which the step passes for as long as the sum of infeasibilities falls.

Harris (1973), "Pivot selection methods of the Devex LP code".
Gill, Murray, Saunders and Wright (1989), "A practical anti-cycling procedure for linearly constrained
optimization".
"""

from math import inf

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.heap import Heap
from qpsolve.linalg.thresholds import DEFAULT_PIVOT_TOLERANCE
from qpsolve.linalg.vector import WorkVector
from qpsolve.model.states import AT_LOWER, AT_UPPER
from qpsolve.runtime.expand import Expand
from qpsolve.sparse.basis.basis import Basis

FAIR_PIVOT = 0.01  # a longer step is not worth a pivot below this fraction of an earlier breakpoint's


class RatioTest:
    def __init__(self, basis: Basis, expand: Expand) -> None:
        self.basis = basis
        self.expand = expand
        self.pivot_tolerance = DEFAULT_PIVOT_TOLERANCE  # a smaller rate neither blocks nor breaks

        # From the first pass
        self.blocker = ints(basis.m + 1)  # the rows that could stop the step
        self.distance = floats(basis.m + 1)  # of each to its bound
        self.rate = floats(basis.m + 1)  # at which it gets there
        self.blockers = 0  # their number
        self.largest_rate = 0.0  # in the whole column
        self.breakpoints = Heap(basis.m)  # infeasible rows, by the step that makes them feasible

        # The answer
        self.step = 0.0
        self.row = -1  # of the leaving variable, or -1 if the limit comes first
        self.state = AT_LOWER  # in which it leaves
        self.on_bound = True  # False if EXPAND's forced step takes it past its bound

    def find(self, column: WorkVector, sign: float, limit: float, slope: float) -> None:
        """`slope` is the rate at which the sum of infeasibilities falls, or zero in phase 2."""
        longest = self.collect(column, sign, slope > 0.0)
        self.row = -1
        self.step = limit
        self.on_bound = True
        if longest < limit:
            self.choose_blocker(column, sign, longest)
        if self.breakpoints.count:
            self.pass_breakpoints(column, sign, slope)
        self.basis.other_work += 6 * column.count

    def snap_to_bound(self) -> None:
        """After the step, put the leaving variable exactly on its bound, unless EXPAND took it past."""
        if self.row >= 0 and self.on_bound:
            bound = self.basis.low[self.row] if self.state == AT_LOWER else self.basis.high[self.row]
            self.basis.value[self.row] = bound

    def collect(self, column: WorkVector, sign: float, infeasible: bool) -> float:
        """List the variables that could block, and return the longest relaxed step."""
        count = 0
        smallest = self.pivot_tolerance
        longest: float = inf
        largest: float = 0.0
        tolerance = self.expand.tolerance if infeasible else inf
        self.breakpoints.count = 0
        for k in range(column.count):
            i = column.index[k]
            falling = sign * column.value[i]
            rate = abs(falling)
            if rate <= smallest:
                continue
            largest = max(largest, rate)
            above_low = self.basis.value[i] - self.basis.low[i]
            below_high = self.basis.high[i] - self.basis.value[i]
            ahead = above_low if falling > 0.0 else below_high
            behind = below_high if falling > 0.0 else above_low
            if behind < -tolerance:
                self.breakpoints.push(-behind / rate, i)
            if -tolerance <= ahead <= longest * rate and ahead < inf:
                self.blocker[count] = i
                self.distance[count] = ahead
                self.rate[count] = rate
                count += 1
                longest = min(longest, self.expand.relaxed(ahead) / rate)
        self.blockers = count
        self.largest_rate = largest
        return longest

    def choose_blocker(self, column: WorkVector, sign: float, longest: float) -> None:
        best, best_rate = 0, 0.0
        for k in range(self.blockers):
            if self.rate[k] > best_rate and self.distance[k] / self.rate[k] <= longest:
                best, best_rate = k, self.rate[k]
        self.row = self.blocker[best]
        self.step = self.expand.step(self.distance[best], self.rate[best])
        self.on_bound = self.distance[best] >= self.expand.increment
        self.state = AT_LOWER if sign * column.value[self.row] > 0.0 else AT_UPPER

    def pass_breakpoints(self, column: WorkVector, sign: float, slope: float) -> None:
        """Stop at a breakpoint instead, if the slope turns there or the blocker's pivot is poor."""
        row, step = -1, 0.0
        largest: float = 0.0
        while self.breakpoints.count and self.breakpoints.key[0] <= self.step and slope > 0.0:
            ratio = self.breakpoints.key[0]
            i = self.breakpoints.pop()
            rate = abs(column.value[i])
            slope -= rate
            largest = max(largest, rate)
            if rate >= FAIR_PIVOT * largest:
                row, step = i, ratio
        is_fair: bool = self.row < 0 or abs(column.value[self.row]) >= FAIR_PIVOT * largest
        if row >= 0 and (slope <= 0.0 or self.step == inf or not is_fair):
            self.row = row
            self.step = step
            self.on_bound = True
            self.state = AT_UPPER if sign * column.value[row] > 0.0 else AT_LOWER
