"""Nodes of a strictly convex QP, re-solved by the dense dual method from the last node's factor."""

import cython

from qpsolve.dense.dual.driver import DualDriver
from qpsolve.linalg.arrays import Floats
from qpsolve.mip.relaxation.base import Relaxation
from qpsolve.runtime.control import Control
from qpsolve.runtime.stops import INFEASIBLE, OPTIMAL


class DefiniteRelaxation(Relaxation):
    def __init__(self, driver: DualDriver, control: Control) -> None:
        Relaxation.__init__(self, driver.problem.n, driver.log, control)
        self.method = driver.method
        self.lengths, self.n = driver.lengths, driver.problem.n
        self.stops_early = True

    def set_bounds(self, j: cython.int, lower: float, upper: float) -> None:
        self.method.lower[j] = lower / self.lengths[j]
        self.method.upper[j] = upper / self.lengths[j]

    def solve(self, cutoff: float, iterations: cython.longlong) -> int:
        self.log.iteration_limit = self.log.iteration + iterations
        self.method.cutoff = cutoff - self.method.offset
        self.method.resume()
        stop = self.drive(self.method)
        self.objective = self.method.offset + self.method.objective
        if stop == OPTIMAL:
            self.copy_point()
        return stop

    def copy_point(self) -> None:
        for j in range(self.n):
            self.x[j] = self.method.values[j] * self.lengths[j]

    def copy_multipliers(self, stop: cython.int, y: Floats) -> None:
        """Without a feasible point, the multipliers grow along a ray, and that is the proof."""
        is_ray: bool = stop == INFEASIBLE
        if not is_ray and (stop != OPTIMAL or self.method.entering >= 0):
            self.method.evaluate_within_step()
        self.copy_point()
        y[:] = 0.0
        for t in range(self.method.factor.size):
            slot = self.method.slot_at[t]
            self.put(
                y,
                self.method.member[slot],
                -self.method.dual_direction[t] if is_ray else self.method.multiplier[slot],
            )
        if self.method.entering >= 0:
            self.put(y, self.method.entering, self.method.sign if is_ray else self.method.entering_multiplier)

    def put(self, y: Floats, k: cython.int, weight: float) -> None:
        if k >= self.n:
            y[k - self.n] = weight / self.lengths[k]

    def work(self) -> int:
        return self.method.work()
