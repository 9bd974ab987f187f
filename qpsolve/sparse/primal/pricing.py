"""Choosing the variable that leaves its bound: the interface, and the manual's partial pricing."""

from math import inf

import cython

from qpsolve.linalg.arrays import ints
from qpsolve.linalg.vector import WorkVector
from qpsolve.model.states import BASIC, FIXED
from qpsolve.sparse.basis.basis import Basis

RELAXATION = 0.2  # after a full sweep, a segment's best is good enough at this fraction of the best seen


class Pricing:
    """A rule that keeps nothing between iterations need only define `choose`.

    A rejected variable is not chosen again until `forgive`.
    """

    def __init__(self, basis: Basis) -> None:
        self.basis, self.tolerance, self.relative = basis, 1e-6, False
        self.rejected, self.rejections, self.segment = ints(basis.size), 0, 0

    def least_gain(self) -> float:
        """The manual's tolerance is `relative` to the largest multiplier."""
        return self.tolerance * (max(1.0, self.basis.pi.largest()) if self.relative else 1.0)

    def recompute(self) -> None:
        """The factors or the whole gradient are new."""

    def choose(self) -> int:
        """A variable whose gain exceeds the tolerance, with its `basis.d` set; or -1."""
        return -1

    def gradient_changed(self, change: WorkVector) -> None:
        """The basic variables' gradient changed by this, which may be overwritten."""

    def before_exchange(self, row: cython.int, entering: cython.int, column: WorkVector) -> None:
        """The basis is about to change."""

    def rescore(self, j: cython.int) -> None:
        """The state or the reduced cost of one variable changed."""

    def reject(self, j: cython.int) -> None:
        self.rejected[j] = True
        self.rejections += 1
        self.rescore(j)

    def forgive(self) -> None:
        for j in range(self.basis.size):
            if self.rejected[j]:
                self.rejected[j] = False
                self.rescore(j)
        self.rejections = 0


class PartialPricing(Pricing):
    """The largest reduced cost in the next segment of A and -I that has one above a falling threshold."""

    def __init__(self, basis: Basis, segments: int) -> None:
        Pricing.__init__(self, basis)
        self.segments = min(segments, basis.size)
        self.best, self.best_gain, self.threshold = -1, 0.0, inf

    def recompute(self) -> None:
        self.segment, self.threshold = 0, inf

    def choose(self) -> int:
        self.basis.compute_multipliers()
        self.best = -1
        self.best_gain = self.least_gain()
        found_in = segment = self.segment
        for _ in range(self.segments):
            earlier, segment = self.best, segment % self.segments + 1
            self.scan(0, self.basis.n, segment)
            self.scan(self.basis.n, self.basis.m, segment)
            if self.best != earlier:
                found_in = segment
            if self.best >= 0 and self.best_gain >= self.threshold:
                break
        else:
            self.threshold = RELAXATION * self.best_gain
        self.segment = found_in
        return self.best

    def scan(self, offset: cython.longlong, length: cython.longlong, segment: cython.int) -> None:
        first, last = (segment - 1) * length // self.segments, segment * length // self.segments
        for j in range(offset + first, offset + last):
            if self.basis.state[j] != BASIC and self.basis.state[j] != FIXED and not self.rejected[j]:
                self.basis.d[j] = self.basis.gradient[j] - self.basis.matrix.dot_column(j, self.basis.pi)
                gain = self.basis.gain(j)
                if gain > self.best_gain:
                    self.best, self.best_gain = j, gain
        self.basis.other_work += 10 * (last - first)
