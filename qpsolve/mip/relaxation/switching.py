"""Switches at a node: the relaxation gets the bounds of those that are on, and those that it breaks show.

No row ties a switch's binary to its variable, so the binary's value in the relaxation says little. It is
replaced by what the other variables say. If they rule out both values, it becomes a fraction, which the
branching rule, the pseudo-costs and the dives treat like any other. If they rule out one, it takes the other
where that is free, and otherwise it becomes a fraction too.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import as_ints
from qpsolve.mip.domain.trail import Trail
from qpsolve.mip.relaxation.base import Relaxation
from qpsolve.mip.relaxation.demands import demands_of, starts_of
from qpsolve.model.problem import Problem

BROKEN = 1e-7  # a smaller excess is left to the incumbent's check
WHOLE = 1e-6  # a value this near 0 or 1 is no fraction
NUDGE = 5e-7  # off a value that was moved: still whole, but the first to be split if the point then fails
LEAST_FRACTION = 0.05
MEMORY = 0.99  # the weight of the past in the typical excess


class Switching:
    def __init__(self, problem: Problem, trail: Trail, relaxation: Relaxation) -> None:
        switches, n = problem.switches, problem.n
        assert switches is not None
        self.trail = trail
        self.relaxation = relaxation
        self.lower, self.upper = problem.lower.copy(), problem.upper.copy()  # with every switch off
        self.binaries = as_ints(np.unique(switches.binary))
        self.typical_excess = 0.0

        # The variables that each binary holds
        self.held_start = starts_of(switches.binary, n)
        self.held = as_ints(switches.variable[np.argsort(switches.binary, kind="stable")])

        # The switches, by variable
        order = np.argsort(switches.variable, kind="stable")
        self.start = starts_of(switches.variable, n)
        self.literal = as_ints(switches.literal[order])
        self.bound = as_ints(switches.bound[order])
        self.value = switches.value[order]

        # By literal
        demands = demands_of(problem)
        self.demand_start = demands.start
        self.demand_bound = demands.bound
        self.demand_value = demands.value
        self.is_free = demands.is_free

    def pass_on(self, binary: cython.int) -> None:
        """After a change of its bounds. Those of an integer that it holds come from the domain."""
        for place in range(self.held_start[binary], self.held_start[binary + 1]):
            j = self.held[place]
            if self.trail.integer[j]:
                continue
            lower: float = self.lower[j]
            upper: float = self.upper[j]
            for e in range(self.start[j], self.start[j + 1]):
                if self.trail.holds(self.literal[e], 1 - (self.literal[e] & 1)):
                    if self.bound[e] & 1:
                        upper = min(upper, self.value[e])
                    else:
                        lower = max(lower, self.value[e])
            self.relaxation.set_bounds(j, min(lower, upper), max(lower, upper))
            self.trail.work += 2 * (self.start[j + 1] - self.start[j])

    def revalue_binaries(self) -> None:
        """In the relaxation's point."""
        for k in range(len(self.binaries)):
            j = self.binaries[k]
            if self.trail.lower[j] < self.trail.upper[j]:
                self.relaxation.x[j] = self.revalued(j, self.relaxation.x[j])
        self.trail.work += len(self.binaries)

    def revalued(self, j: cython.int, x: float) -> float:
        at_one: float = self.excess(2 * j)
        at_zero: float = self.excess(2 * j + 1)
        if at_one == 0.0 or at_zero == 0.0:
            if (at_one == 0.0 or x <= WHOLE) and (at_zero == 0.0 or x >= 1.0 - WHOLE):
                return x
            if self.is_free[2 * j if at_one == 0.0 else 2 * j + 1]:
                return 1.0 - NUDGE if at_one == 0.0 else NUDGE
        if WHOLE < x < 1.0 - WHOLE:
            return x
        if at_one == 0.0:
            at_one = self.typical_after(at_zero)
        elif at_zero == 0.0:
            at_zero = self.typical_after(at_one)
        share: float = at_zero / (at_zero + at_one)
        return min(share, 1.0 - LEAST_FRACTION) if share > LEAST_FRACTION else LEAST_FRACTION

    def excess(self, literal: cython.int) -> float:
        """How far the point is from all that the literal demands."""
        total: float = 0.0
        for e in range(self.demand_start[literal], self.demand_start[literal + 1]):
            beyond: float = self.relaxation.x[self.demand_bound[e] >> 1] - self.demand_value[e]
            if not self.demand_bound[e] & 1:
                beyond = -beyond
            if beyond > BROKEN:
                total += beyond
        self.trail.work += 2 * (self.demand_start[literal + 1] - self.demand_start[literal])
        return total

    def typical_after(self, excess: float) -> float:
        """It stands in for the price of a value that only rows or a cost speak against."""
        past: float = self.typical_excess if self.typical_excess > 0.0 else excess
        self.typical_excess = MEMORY * past + (1.0 - MEMORY) * excess
        return self.typical_excess
