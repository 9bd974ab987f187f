"""Which variable to branch on, and which child to visit first. This base class is H02CEF's rule."""

import math

import cython

from qpsolve.linalg.chance import Chance
from qpsolve.linalg.thresholds import LARGEST_INTEGRAL
from qpsolve.mip.relaxation.node_lp import NodeLP

# Branching Strategy
UP = 1
NEARER = 2
AT_RANDOM = 3

COIN = 1024  # the bit of a draw that is tossed
NUDGE = 1e-9  # relative; takes a whole value off itself, towards the side where it can be split


class Branching:
    """The first fractional variable in the user's order, and the side by Branching Strategy."""

    def __init__(self, node_lp: NodeLP, strategy: int, seed: int) -> None:
        self.node_lp = node_lp
        self.strategy = strategy
        self.tosses = Chance(seed, warm_up=0)  # references of H02CEF's log depend on its numbers

        # The last choice
        self.variable = -1
        self.value = 0.0
        self.settled_side = -1  # if one child is shown to be empty, the other: 0 down, 1 up
        self.estimate = [0.0, 0.0]  # of the rise from the relaxation to the best point in each child

    def choose(self) -> int:
        self.variable = self.node_lp.fractional[0]
        self.value = self.node_lp.relaxation.x[self.variable]
        self.settled_side = -1
        return 0

    def choose_unfixed(self) -> bool:
        """Split the worst integer of a point that looks whole but fails when rounded, as with big-M."""
        worst: float = -1.0
        self.settled_side = -1
        self.estimate[0] = self.estimate[1] = 0.0
        for k in range(len(self.node_lp.integers)):
            j = self.node_lp.integers[k]
            x = self.node_lp.relaxation.x[j]
            lower, upper = self.node_lp.domain.lower[j], self.node_lp.domain.upper[j]
            whole: float = min(max(math.floor(x + 0.5), lower), upper)
            if lower < upper and abs(x - whole) > worst and abs(whole) < LARGEST_INTEGRAL:
                worst = abs(x - whole)
                self.variable = j
                rises: bool = whole == lower or (whole < upper and x >= whole)
                self.value = whole + (1.0 if rises else -1.0) * min(NUDGE * (1.0 + abs(whole)), 0.25)
        return worst >= 0.0

    def up_first(self) -> bool:
        if self.strategy == AT_RANDOM:
            return self.tosses.draw() & COIN != 0
        return self.value - math.floor(self.value) >= 0.5 if self.strategy == NEARER else self.strategy == UP

    def learn(
        self, j: cython.int, distance: float, parent: float, stop: cython.int, inferences: cython.int
    ) -> None:
        """A child was solved, in which variable j moved so far from where the objective was `parent`."""
