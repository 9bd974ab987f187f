"""The problem at the present node: its bounds, and the relaxation that follows them."""

import math

import cython

from qpsolve.activeset.stops import CUTOFF, INFEASIBLE, OPTIMAL
from qpsolve.integer.domain import Domain
from qpsolve.integer.relaxation import Relaxation
from qpsolve.linalg.arrays import Ints, ints

INTEGRALITY = 1e-6


class Subproblem:
    def __init__(self, domain: Domain, relaxation: Relaxation, integers: Ints, iteration_limit: int) -> None:
        self.domain, self.relaxation, self.integers = domain, relaxation, integers
        self.fractional, self.fractions = ints(len(integers)), 0
        self.cutoff, self.iteration_limit = float("inf"), iteration_limit

    def work(self) -> int:
        return self.relaxation.work() + self.domain.work

    def solve(self) -> int:
        return self.solve_within(self.iteration_limit)

    def solve_within(self, iterations: cython.long) -> int:
        """Propagate, and solve the relaxation. Only the integers' bounds are passed on to it."""
        if not self.domain.propagate():
            return INFEASIBLE
        for k in range(self.domain.touches):
            j = self.domain.touched[k]
            self.domain.is_touched[j] = False
            self.relaxation.set_bounds(j, self.domain.lower[j], self.domain.upper[j])
        self.domain.touches = 0
        stop = self.relaxation.solve(self.cutoff, min(iterations, self.iteration_limit))
        return CUTOFF if stop == OPTIMAL and self.relaxation.objective > self.cutoff else stop

    def find_fractions(self) -> int:
        """List the integers that are not whole, in the user's order, and return how many."""
        count = 0
        for k in range(len(self.integers)):
            j = self.integers[k]
            x = self.relaxation.x[j]
            if self.domain.lower[j] < x < self.domain.upper[j] and abs(x - math.floor(x + 0.5)) > INTEGRALITY:
                self.fractional[count] = j
                count += 1
        self.fractions = count
        return count
