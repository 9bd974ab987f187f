"""The EXPAND rule against cycling.

The working feasibility tolerance grows from δ/2 to δ over one period. Each increment pays for a
positive step, so the objective falls at every iteration and no basis can recur.

Gill, Murray, Saunders and Wright (1989), "A practical anti-cycling procedure for linearly constrained
optimization".
"""

import cython

# In force until a method calls `restart` with its own
DEFAULT_TOLERANCE = 1e-6
DEFAULT_PERIOD = 10_000


class Expand:
    def __init__(self) -> None:
        self.restart(DEFAULT_TOLERANCE, DEFAULT_PERIOD)

    def restart(self, tolerance: float, period: cython.longlong) -> None:
        self.tolerance = tolerance  # δ
        self.period = period  # steps between resets
        self.steps = 0  # since the last reset
        self.working = 0.5 * tolerance  # the working tolerance
        self.increment = 0.5 * tolerance / period  # its growth in each step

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
