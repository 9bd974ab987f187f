"""The barrier method's proximal terms ρ and δ: as small as the factors allow, and where they harm least.

The accuracy of the factors depends on the product ρδ alone. A step leaves a dual residual of ρ dx and a
primal one of δ dλ, so the product is divided to make those two matter equally.
"""

from qpsolve.sparse.barrier.newton import Direction
from qpsolve.sparse.barrier.point import Point

# √(ρδ) falls with each step, and rises when the factors are inaccurate.
MOST = 1e-8
LEAST = 1e-15
FASTEST_DECAY = 0.1  # the factor on it after a full step
SLOWEST_DECAY = 0.5  # and after a short one
UNUSABLE = 10.0  # times what is allowed: the error of a solve that asks for more
GROWTH = 100.0
FLOOR_GROWTH = 10.0  # its floor rises too, so that it does not keep falling back to where it failed

HARMLESS = 1e-3  # of the sum of the products: residuals that add less to the gap are left as they are
TILT_STEP = 3.0
MOST_TILT = 1e6


class Regularization:
    def __init__(self, point: Point) -> None:
        self.point = point
        self.size = MOST  # √(ρδ)
        self.floor = LEAST  # below which that does not fall
        self.tilt = 1.0  # √(ρ/δ), over the point's own balance
        self.rho, self.delta = MOST, MOST

    def divide(self) -> None:
        balance = self.tilt * self.point.balance()
        self.rho, self.delta = self.size * balance, self.size / balance

    def rises_for(self, error: float) -> bool:
        """After a solve with this error: whether to factorize again."""
        if error <= UNUSABLE or self.size >= MOST:
            return False
        self.size = min(GROWTH * self.size, MOST)
        self.floor = min(FLOOR_GROWTH * self.floor, MOST)
        return True

    def after_step(self, d: Direction, step: float) -> None:
        decay: float = min(max(FASTEST_DECAY, 1.0 - step), SLOWEST_DECAY)
        self.size = max(self.floor, self.size * decay)
        longest_x: float = 0.0
        longest_multiplier: float = 0.0
        for j in range(self.point.n):
            longest_x = max(longest_x, abs(d.unknowns[j]))
        for k in range(self.point.n, self.point.size):
            longest_multiplier = max(longest_multiplier, abs(d.unknowns[k]))
        primal_harm: float = self.delta * longest_multiplier * (1.0 + self.point.largest_multiplier)
        dual_harm: float = self.rho * longest_x * (1.0 + self.point.largest_value)
        if max(primal_harm, dual_harm) < HARMLESS * self.point.mu * self.point.bounds:
            return
        if primal_harm > TILT_STEP * TILT_STEP * dual_harm:
            self.tilt = min(self.tilt * TILT_STEP, MOST_TILT)
        elif dual_harm > TILT_STEP * TILT_STEP * primal_harm:
            self.tilt = max(self.tilt / TILT_STEP, 1.0 / MOST_TILT)
