"""Nodes of a strictly convex QP, re-solved by the dense dual method from the last node's factor."""

import cython

from qpsolve.activeset.control import Control
from qpsolve.activeset.stops import OPTIMAL
from qpsolve.dense.strictly_convex import DualDriver
from qpsolve.integer.relaxation import Relaxation


class DefiniteRelaxation(Relaxation):
    """The driver has a row of M for every variable, so x is read off the first n values."""

    def __init__(self, driver: DualDriver, control: Control) -> None:
        Relaxation.__init__(self, driver.problem.n, driver.log, control)
        self.method, self.centre = driver.method, driver.centre
        self.lengths, self.n = driver.lengths, driver.problem.n
        self.stops_early = True

    def set_bounds(self, j: cython.int, lower: float, upper: float) -> int:
        self.method.lower[j] = (lower - self.centre[j]) / self.lengths[j]
        self.method.upper[j] = (upper - self.centre[j]) / self.lengths[j]
        return 0

    def solve(self, cutoff: float, iterations: cython.long) -> int:
        self.log.iteration_limit = self.log.iteration + iterations
        self.method.cutoff = cutoff - self.method.offset
        self.method.resume()
        stop = self.drive(self.method)
        self.objective = self.method.offset + self.method.objective
        if stop == OPTIMAL:
            for j in range(self.n):
                self.x[j], self.d[j] = self.centre[j] + self.method.values[j] * self.lengths[j], 0.0
            for slot in range(self.method.factor.size):
                j = self.method.member[slot]
                if j < self.n:
                    self.d[j] = self.method.weight[slot] / self.lengths[j]
        return stop

    def work(self) -> int:
        return self.method.work()
