"""The rows that hold each t above its square. They are rewritten in place as the LP's point moves.

    unit × t  ≥  (a + b) x - ab + lift × off

With b = a this is the tangent at a. For an integer x it is the chord from a to b = a + 1. If a literal `off`
holds x at p, the line lies (p - a)(p - b) below the square there, and is lifted by that much: a perspective
cut. The points have single precision and the scales are powers of two, so only a lift is ever rounded.

Each square has a fixed number of slots. A new line replaces one that does not bind, so the LP never grows
and its basis stays dual feasible. A saved basis includes the points, so a node gets its parent's LP back.

Frangioni and Gentile (2006), Perspective cuts for a class of convex 0-1 mixed integer programs.
"""

import math
from math import inf
from typing import Any

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, floats, ints
from qpsolve.linalg.thresholds import EPS
from qpsolve.model.states import BASIC
from qpsolve.sparse.basis.refactorization import FREQUENCY
from qpsolve.sparse.dual.simplex import DualSimplex

SMALLEST_POINT = 1e-12  # nearer to zero, t ≥ 0 is as good as a tangent
LARGEST_POINT = 1e15
LARGEST_CHORD = 2.0**23  # beyond it, single precision cannot tell integers apart
LEAST_ON = 1e-7  # of a switch, below which x / on is noise
TOKEN_LIFT = 2.0**-40  # of the squared slope; it is taken off where a lift of zero would lose its entry
VISIBLE = 100.0  # times the LP's tolerance, by which a new row should be violated
MOST_MAGNIFIED = 2.0**13  # a row may be, to that end
LONGEST_STRIDE = 64.0  # times the farthest point so far, so that a far bound does not become a coefficient
SQUARE_WORK = 8
ROW_WORK = 30


class Tangents:
    def __init__(self, epigraph: Any, dual: DualSimplex) -> None:
        self.follow(dual)
        self.count = epigraph.count
        self.slots = epigraph.slots
        self.first_column = epigraph.first_column
        self.first_row = epigraph.first_row

        # By square
        self.variable = epigraph.variable
        self.is_integer = epigraph.is_integer
        self.literal = epigraph.literal
        self.off_lower, self.off_upper = epigraph.off_lower, epigraph.off_upper
        self.lower, self.upper = epigraph.lower, epigraph.upper
        self.unit = epigraph.unit
        self.cost = epigraph.cost
        self.wanted = np.zeros(self.count, np.float32)  # the point of the line that is most violated
        self.shortfall = floats(self.count)  # of t, below that line

        # By slot: its point and then the scale of its row, which is zero while that is free
        held, loaded = np.zeros((2, 2 * self.count * self.slots), np.float32)
        self.held, self.held_bytes = held, held.view(np.uint8)
        self.loaded, self.loaded_bytes = loaded, loaded.view(np.uint8)
        self.written = ints(self.count)  # the slots that the last `add` changed

        # The line that was last described
        self.slope = 0.0
        self.limit = 0.0
        self.lift = 0.0

        self.total = 0.0  # of the squares' terms in the objective, when they were last measured
        self.violated = 0  # squares, then
        self.added = 0

    def follow(self, dual: DualSimplex) -> None:
        """To an LP with the same rows."""
        self.dual = dual
        self.basis = dual.basis

    def start_at(self, points: Floats) -> None:
        for k in range(self.count):
            for place in range(self.slots - 1):
                self.aim(k, points[k, place])
                point: float = float(self.wanted[k])
                slot = k * self.slots + place
                is_new: bool = place == 0 or point != self.held[2 * slot - 2]
                if is_new and (point != 0.0 or self.is_integer[k]):
                    self.write(slot, point, self.row_scale(k, inf))

    # Lines

    def aim(self, k: cython.int, point: float) -> None:
        point = min(max(point, -LARGEST_POINT), LARGEST_POINT)
        if self.is_integer[k]:
            point = min(math.floor(point), self.upper[k] - 1.0)
        self.wanted[k] = point if abs(point) > SMALLEST_POINT else 0.0

    def describe(self, k: cython.int, point: float) -> None:
        other: float = point + 1.0 if self.is_integer[k] and abs(point) < LARGEST_CHORD else point
        self.slope = point + other
        self.limit = point * other
        self.lift = 0.0
        if self.literal[k] < 0:
            return
        nearest: float = min(max(0.5 * self.slope, self.off_lower[k]), self.off_upper[k])
        self.lift = (nearest - point) * (nearest - other)
        if nearest != 0.0:
            self.lift -= 4.0 * EPS * (abs(self.lift) + abs(self.limit))
        token: float = TOKEN_LIFT * self.slope * self.slope
        if abs(self.lift) < token:
            self.lift = -token

    # Separation

    def measure(self, x: Floats) -> float:
        """By how much the objective would rise at this point if every t were on its highest line."""
        missing: float = 0.0
        self.total = 0.0
        self.violated = 0
        for k in range(self.count):
            value: float = x[self.variable[k]]
            off: float = 0.0
            if self.literal[k] >= 0:
                off = x[self.literal[k] >> 1]
                off = 1.0 - off if self.literal[k] & 1 else off
            self.aim(k, self.best_point(k, value, off))
            self.describe(k, float(self.wanted[k]))
            height: float = (self.slope * value - self.limit + self.lift * off) / self.unit[k]
            self.shortfall[k] = height - x[self.first_column + k] if self.slope != 0.0 else 0.0
            self.total += self.cost[k] * max(height, 0.0)
            if self.shortfall[k] > 0.0:
                missing += self.cost[k] * self.shortfall[k]
                self.violated += 1
        self.basis.other_work += SQUARE_WORK * self.count
        return missing

    def best_point(self, k: cython.int, x: float, off: float) -> float:
        """Where x would be with its switch on, for the LP's point to be a mean of that and of off."""
        if 0.0 < off < 1.0 - LEAST_ON:
            x = (x - off * self.off_lower[k]) / (1.0 - off)
        if abs(x) > LONGEST_STRIDE * self.unit[k]:
            farthest: float = self.unit[k]
            for slot in range(k * self.slots, (k + 1) * self.slots):
                farthest = max(farthest, abs(float(self.held[2 * slot])))
            x = min(max(x, -LONGEST_STRIDE * farthest), LONGEST_STRIDE * farthest)
        return min(max(x, self.lower[k]), self.upper[k])

    def add(self, least: float) -> int:
        """The measured lines that are worth more than this to the objective. Return how many."""
        count = 0
        for k in range(self.count):
            if self.cost[k] * self.shortfall[k] <= least:
                continue
            scale = self.row_scale(k, self.shortfall[k])
            slot = self.slot_to_replace(k)
            if slot >= 0 and scale * self.shortfall[k] > 2.0 * self.dual.pricing.tolerance:
                self.write(slot, float(self.wanted[k]), scale)
                self.written[count] = slot
                count += 1
        if count:
            self.dual.recompute()
            for place in range(count):
                slack = self.basis.n + self.first_row + self.written[place]
                if self.basis.state[slack] == BASIC:
                    self.dual.pricing.compute_weight(slack)
                    self.dual.pricing.rescore_row(self.basis.row_of[slack])
        self.added += count
        return count

    def row_scale(self, k: cython.int, violation: float) -> float:
        """For the wanted line. Its entries for x and t are about 1 at most, unless that would hide it."""
        plain: float = 1.0 / max(1.0, 2.0 * abs(float(self.wanted[k])) / self.unit[k])
        needed: float = VISIBLE * self.dual.pricing.tolerance / violation
        return math.exp2(math.ceil(math.log2(min(max(plain, needed), MOST_MAGNIFIED * plain))))

    def slot_to_replace(self, k: cython.int) -> int:
        """-1 if they all bind."""
        best = -1
        least: float = inf
        for slot in range(k * self.slots, (k + 1) * self.slots):
            if self.basis.state[self.basis.n + self.first_row + slot] == BASIC:
                use = self.usefulness(k, slot)
                if use < least or best < 0:
                    best = slot
                    least = use
        self.basis.other_work += self.slots * self.slots
        return best

    def usefulness(self, k: cython.int, slot: cython.int) -> float:
        """How far the model would sink without the line, beside how far the square rises on the way there.

        So the points that stay lie close together near the wanted one, and ever further apart beyond.
        """
        point: float = float(self.held[2 * slot])
        distance: float = abs(point - float(self.wanted[k]))
        if self.held[2 * slot + 1] == 0.0 or distance == 0.0:
            return -1.0
        below: float = point - self.lower[k] + distance
        above: float = self.upper[k] - point + distance
        if point > self.wanted[k]:
            below = distance
        else:
            above = distance
        for other in range(k * self.slots, (k + 1) * self.slots):
            if other != slot and self.held[2 * other + 1] != 0.0:
                gap: float = float(self.held[2 * other]) - point
                if gap < 0.0:
                    below = min(below, -gap)
                else:
                    above = min(above, gap)
        return below * above / (distance * distance)

    # The LP's rows

    def write(self, slot: cython.int, point: float, scale: float) -> None:
        """A scale of zero frees the row. The factors must be renewed."""
        k = slot // self.slots
        row = self.first_row + slot
        self.held[2 * slot], self.held[2 * slot + 1] = point, scale
        self.basis.refactorization_reason = FREQUENCY
        self.basis.other_work += ROW_WORK
        if scale == 0.0:
            self.dual.change_bounds(self.basis.n + row, -inf, inf)
            return
        self.describe(k, point)
        if self.literal[k] >= 0 and self.literal[k] & 1:  # off = 1 - z
            is_exact: bool = self.limit == self.lift
            self.limit -= self.lift
            self.limit += 0.0 if is_exact else 2.0 * EPS * abs(self.limit)
            self.lift = -self.lift
        factor: float = scale / self.unit[k]
        for place in range(self.basis.matrix.row_start[row], self.basis.matrix.row_start[row + 1]):
            j = self.basis.matrix.row_index[place]
            if j >= self.basis.n:
                continue
            entry: float = -scale
            if j < self.first_column:
                entry = factor * (self.slope if j == self.variable[k] else self.lift)
            self.basis.matrix.row_value[place] = entry
            self.basis.matrix.columns.value[self.basis.matrix.entry_at[place]] = entry
        self.dual.change_bounds(self.basis.n + row, -inf, factor * self.limit)

    def save(self, packed: Any, first: cython.int) -> None:
        for place in range(len(self.held_bytes)):
            packed[first + place] = self.held_bytes[place]
        self.basis.other_work += len(self.held)

    def load(self, packed: Any, first: cython.int) -> None:
        for place in range(len(self.loaded_bytes)):
            self.loaded_bytes[place] = packed[first + place]
        for slot in range(self.count * self.slots):
            point: float = float(self.loaded[2 * slot])
            scale: float = float(self.loaded[2 * slot + 1])
            if point != self.held[2 * slot] or scale != self.held[2 * slot + 1]:
                self.write(slot, point, scale)
        self.basis.other_work += 2 * len(self.held)
