"""Switches: "this binary at this value holds that variable to that bound".

Semi-continuous variables, ordered sets and indicators all come to this form inside the search. Bound 2j is
the lower bound of variable j, and 2j + 1 its upper. A literal is named by the bound that makes it true: 2j
says that binary j is 1, and 2j + 1 that it is 0.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, Mask


class Switches(NamedTuple):
    """Wherever literal[k] is true, bound[k] is at least as tight as value[k]. There is at least one."""

    literal: Ints
    bound: Ints
    value: Floats
    is_slack: Mask  # whether the variable was added to excuse a row, so that the user never sees it

    @property
    def binary(self) -> Ints:
        return self.literal >> 1

    @property
    def variable(self) -> Ints:
        return self.bound >> 1

    @property
    def sign(self) -> Floats:
        """Of the direction that each forbids."""
        return np.where(self.bound & 1, 1.0, -1.0)

    def only(self, chosen: Mask) -> Switches | None:
        if not chosen.any():
            return None
        return Switches(self.literal[chosen], self.bound[chosen], self.value[chosen], self.is_slack[chosen])

    def involved(self, n: int) -> Mask:
        """The binaries, and the variables that they hold."""
        mask = np.zeros(n, bool)
        mask[self.binary] = mask[self.variable] = True
        return mask

    def are_on(self, lower: Floats, upper: Floats) -> Mask:
        return np.where(self.literal & 1, upper[self.binary] <= 0, lower[self.binary] >= 1)

    def are_off(self, lower: Floats, upper: Floats) -> Mask:
        return np.where(self.literal & 1, lower[self.binary] >= 1, upper[self.binary] <= 0)

    def farthest(self, lower: Floats, upper: Floats) -> Floats:
        """The bound that each would tighten."""
        return np.where(self.bound & 1, upper[self.variable], lower[self.variable])

    def excess(self, values: Floats) -> Floats:
        """By how much each is broken, were it on, by its entry of `values`."""
        return self.sign * (values - self.value)

    def impose(self, lower: Floats, upper: Floats) -> None:
        """Tighten the bounds by the switches that they turn on. They may cross."""
        if (active := self.only(self.are_on(lower, upper))) is not None:
            active.impose_all(lower, upper)

    def impose_all(self, lower: Floats, upper: Floats) -> None:
        is_upper = self.bound & 1 == 1
        np.maximum.at(lower, self.variable[~is_upper], self.value[~is_upper])
        np.minimum.at(upper, self.variable[is_upper], self.value[is_upper])

    def rescaled(self, scales: Floats) -> Switches:
        return self._replace(value=self.value / scales[self.variable])

    def centred(self, centre: Floats) -> Switches:
        """The centre is zero in the binaries."""
        return self._replace(value=self.value - centre[self.variable])
