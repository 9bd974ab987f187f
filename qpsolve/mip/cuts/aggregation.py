"""The base of the separators that start from each row of the model, and add other rows to it one by one."""

import cython

from qpsolve.linalg.arrays import ints
from qpsolve.linalg.chance import Chance
from qpsolve.mip.cuts.generator import Generator


class Aggregation:
    """The present sum of rows is `equation`."""

    def __init__(self, generator: Generator, chance: Chance) -> None:
        self.generator = generator
        self.point = generator.point
        self.equation = generator.equation
        self.chance = chance
        self.sum = 0  # the number of the present one
        self.last_sum = ints(self.point.basis.m)  # that each row was in

    def separate(self) -> None:
        """From a random row on, so that all get their turn even if the work runs out."""
        rows = self.point.model_rows
        first = self.chance.below(rows)
        with cython.nogil:
            for k in range(rows):
                if self.point.must_stop():
                    break
                self.separate_from((first + k) % rows)

    def separate_from(self, i: cython.int) -> None:
        """Offer the cuts of the sums that begin with this row."""

    def begin_sum(self, i: cython.int, factor: float) -> None:
        self.sum += 1
        self.equation.clear()
        self.join(i, factor)

    def join(self, i: cython.int, factor: float) -> None:
        self.last_sum[i] = self.sum
        self.point.add_row(i, factor, self.equation)
        self.equation.drop_cancelled()
