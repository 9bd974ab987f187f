"""The EXPAND rule against cycling (Gill, Murray, Saunders and Wright, 1989).

The working feasibility tolerance grows from δ/2 to δ over one period. Each increment pays for a
positive step, so the objective falls at every iteration and no basis can recur.
"""

import cython


class Expand:
    def __init__(self) -> None:
        self.restart(1e-6, 10_000)

    def restart(self, tolerance: float, period: cython.longlong) -> None:
        self.tolerance, self.period, self.steps = tolerance, period, 0
        self.working, self.increment = 0.5 * tolerance, 0.5 * tolerance / period

    def advance(self) -> bool:
        """Count a step, and return whether the period is over and the point must be reset."""
        self.steps += 1
        self.working += self.increment
        return self.steps >= self.period

    def relaxed(self, distance: float) -> float:
        """How far a constraint at this distance from its bound may move towards and past it."""
        return max(distance + self.working, self.increment)

    def step(self, distance: float, rate: float) -> float:
        """The step to a blocking constraint, lengthened if that would be zero or negative."""
        return max(distance, self.increment) / rate
