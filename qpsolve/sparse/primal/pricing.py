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

    A variable whose pivot was rejected is taboo: it is not chosen again until `clear_taboo_list`.
    """

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.tolerance = 0.0  # of dual feasibility; `PrimalSimplex.restart` sets it
        self.relative = False  # whether that is relative to the largest multiplier, as in the manual
        self.is_taboo = ints(basis.size)
        self.taboo_count = 0
        self.segment = 0  # where partial pricing last found its variable, counted from 1

    def effective_tolerance(self) -> float:
        if self.relative:
            return self.tolerance * max(1.0, self.basis.pi.largest())
        return self.tolerance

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

    def make_taboo(self, j: cython.int) -> None:
        self.is_taboo[j] = True
        self.taboo_count += 1
        self.rescore(j)

    def clear_taboo_list(self) -> None:
        for j in range(self.basis.size):
            if self.is_taboo[j]:
                self.is_taboo[j] = False
                self.rescore(j)
        self.taboo_count = 0


class PartialPricing(Pricing):
    """The largest reduced cost in the next segment of A and -I that has one above a falling threshold."""

    def __init__(self, basis: Basis, segments: int) -> None:
        Pricing.__init__(self, basis)
        self.segments = min(segments, basis.size)
        self.best, self.best_gain = -1, 0.0  # of the current search
        self.threshold = inf  # a gain that ends the search before all segments are scanned

    def recompute(self) -> None:
        self.segment = 0
        self.threshold = inf

    def choose(self) -> int:
        self.basis.compute_multipliers()
        self.best = -1
        self.best_gain = self.effective_tolerance()
        segment = self.segment
        found_in = segment
        for _ in range(self.segments):
            earlier = self.best
            segment = segment % self.segments + 1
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
            if self.basis.state[j] != BASIC and self.basis.state[j] != FIXED and not self.is_taboo[j]:
                self.basis.d[j] = self.basis.gradient[j] - self.basis.matrix.dot_column(j, self.basis.pi)
                gain = self.basis.gain(j)
                if gain > self.best_gain:
                    self.best, self.best_gain = j, gain
        self.basis.other_work += 10 * (last - first)
