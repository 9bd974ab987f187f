"""What branching on each variable has brought so far: gains in the objective, and inferences.

Side 2j is variable j's down branch, and 2j + 1 its up branch.

Bénichou, Gauthier, Girodet, Hentges, Ribière and Vincent (1971), Experiments in mixed-integer linear
programming. Achterberg and Berthold (2009), Hybrid branching.
"""

from __future__ import annotations

import cython
import numpy as np

from qpsolve.linalg.arrays import Ints, floats

NOTHING = 1e-9  # what the totals start from, so that they can be divided by
LEAST_UNIT = 1e-3 * NOTHING  # of the least cost; added to the usual gain, which may be zero
SHORTEST_DISTANCE = 1e-4  # over a shorter one, a gain is mostly rounding
SMALLEST_FACTOR = 1e-5  # of a product of gains, so that one side can tell when the other gains nothing
INFEASIBILITY_WORTH = 4.0  # times the usual number of inferences
INHERITED = 2.0  # observations, at most, that those of another solve count for


class Pseudocosts:
    def __init__(self, n: int, least_cost: float) -> None:
        self.least_cost = least_cost

        # By side
        self.gains = floats(2 * n)  # summed, for each unit of distance
        self.observations = floats(2 * n)
        self.inferences = floats(2 * n)
        self.visits = floats(2 * n)

        self.total_gain = NOTHING * least_cost
        self.total_observations = NOTHING
        self.total_inferences = NOTHING
        self.total_visits = NOTHING

    def inherit(self, other: Pseudocosts, kept: Ints, weight: float = INHERITED) -> None:
        """Variable j here is variable kept[j] there. Each mean counts for at most `weight` observations."""
        sides = np.stack((2 * kept, 2 * kept + 1), axis=1).ravel()
        shares = weight / np.maximum(np.asarray(other.observations)[sides], weight)
        self.gains = shares * np.asarray(other.gains)[sides]
        self.observations = shares * np.asarray(other.observations)[sides]
        shares = weight / np.maximum(np.asarray(other.visits)[sides], weight)
        self.inferences = shares * np.asarray(other.inferences)[sides]
        self.visits = shares * np.asarray(other.visits)[sides]
        self.total_gain += np.sum(self.gains)
        self.total_observations += np.sum(self.observations)
        self.total_inferences += np.sum(self.inferences)
        self.total_visits += np.sum(self.visits)

    def note_gain(self, j: cython.int, distance: float, gain: float) -> None:
        if abs(distance) > SHORTEST_DISTANCE:
            side = 2 * j + (1 if distance > 0.0 else 0)
            self.gains[side] += gain / abs(distance)
            self.observations[side] += 1.0
            self.total_gain += gain / abs(distance)
            self.total_observations += 1.0

    def note_inferences(self, side: cython.int, count: cython.int, is_infeasible: bool) -> None:
        self.inferences[side] += count + (
            INFEASIBILITY_WORTH * self.usual_inferences() if is_infeasible else 0.0
        )
        self.visits[side] += 1.0
        self.total_inferences += count
        self.total_visits += 1.0

    def expected(self, j: cython.int, up: bool) -> float:
        """The gain for each unit of distance."""
        side = 2 * j + (1 if up else 0)
        if self.observations[side]:
            return self.gains[side] / self.observations[side]
        return self.total_gain / self.total_observations

    def reliability(self, j: cython.int) -> float:
        return min(self.observations[2 * j], self.observations[2 * j + 1])

    def usual_inferences(self) -> float:
        return 1.0 + self.total_inferences / self.total_visits

    def gain_score(self, down: float, up: float) -> float:
        """Between 0 and 1, as is the next; a half is usual."""
        unit = self.total_gain / self.total_observations + LEAST_UNIT * self.least_cost
        product: float = max(down / unit, SMALLEST_FACTOR) * max(up / unit, SMALLEST_FACTOR)
        return 1.0 - 1.0 / (1.0 + product) if product > 1.0 else product / (1.0 + product)

    def inference_score(self, j: cython.int) -> float:
        usual = self.usual_inferences()
        product: float = (self.inferences[2 * j] + usual) / (self.visits[2 * j] + 1.0) / usual
        product *= (self.inferences[2 * j + 1] + usual) / (self.visits[2 * j + 1] + 1.0) / usual
        return product / (1.0 + product)
