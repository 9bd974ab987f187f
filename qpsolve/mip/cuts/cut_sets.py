"""Cut-set inequalities and path mixing, for networks with fixed charges and for lot sizing.

An equation with continuous variables is read as the balance of a node, and those variables as arcs. The sum
over a set of nodes says that the flow into the set covers its demand, so enough arcs into it must be open.
A set is grown from each node in two ways:

- upstream, by the tail of the inflow that is most open, since that does most to satisfy the cut;
- downstream, by the head of the largest outflow. The demands of the nested sets are then mixed.
"""

import cython

from qpsolve.linalg.chance import Chance
from qpsolve.mip.cuts.aggregation import Aggregation
from qpsolve.mip.cuts.bound_kinds import COVERING, LOWER, NEAREST, ON_BOUND, UPPER
from qpsolve.mip.cuts.generator import Generator
from qpsolve.mip.cuts.mixing import Mixing
from qpsolve.mip.cuts.thresholds import LARGEST_MULTIPLIER

LARGEST_SET = 40  # nodes
LONGEST_MIXING = 12
MOST_CUTS = 2  # from the sets around one node
JITTER = 0.1  # the share by which the merit of an arc varies, so that rounds differ


class CutSets(Aggregation):
    def __init__(self, generator: Generator, chance: Chance) -> None:
        Aggregation.__init__(self, generator, chance)
        self.knapsack = generator.knapsack
        self.mixing = Mixing(generator.knapsack)

    def separate_from(self, i: cython.int) -> None:
        if self.is_node(i) and self.has_flow(i):
            for side in range(2):
                self.grow_upstream(i, 1.0 - 2.0 * side)
                self.grow_downstream(i, 1.0 - 2.0 * side)

    def is_node(self, i: cython.int) -> bool:
        slack = self.point.n + i
        return i < self.point.model_rows and self.point.lower[slack] == self.point.upper[slack]

    def carries_flow(self, j: cython.int) -> bool:
        return j < self.point.n and self.point.unit[j] == 0.0 and self.point.distance(j, LOWER) > ON_BOUND

    def has_flow(self, i: cython.int) -> bool:
        for place in range(self.point.matrix.row_start[i], self.point.matrix.row_start[i + 1]):
            if self.carries_flow(self.point.matrix.row_index[place]):
                return True
        return False

    def begin(self, i: cython.int, sign: float) -> bool:
        """Whether the node has a demand, when the inflows are the negative terms."""
        self.begin_sum(i, sign)
        return self.knapsack.demand(self.equation, 1.0) > -ON_BOUND

    def grow_upstream(self, i: cython.int, sign: float) -> None:
        if not self.begin(i, sign) or self.knapsack.demand(self.equation, 1.0) <= ON_BOUND:
            return
        cuts = 0
        for _ in range(LARGEST_SET):
            if self.generator.generate(1.0, COVERING, 0.0) or self.generator.generate(1.0, NEAREST, 0.0):
                cuts += 1
            if cuts == MOST_CUTS or not self.absorb(-1.0):
                return

    def grow_downstream(self, i: cython.int, sign: float) -> None:
        if not self.begin(i, sign):
            return
        self.mixing.clear()
        for _ in range(LONGEST_MIXING):
            if not self.knapsack.load(self.equation, 1.0, COVERING):
                return
            if self.mixing.pair() and self.mixing.steps > 1:
                self.mixing.write()
                self.generator.offer()
            if not self.absorb(1.0):
                return

    def absorb(self, direction: float) -> bool:
        """Take in the node at the other end of an outflow (1) or an inflow (-1). False if there is none."""
        best = -1
        factor = 0.0
        most = 0.0
        for k in range(self.equation.vector.count):
            j = self.equation.vector.index[k]
            a = self.equation.vector.value[j]
            if direction * a <= 0.0 or not self.carries_flow(j):
                continue
            merit = self.openness(j) if direction < 0.0 else a * self.point.distance(j, LOWER)
            merit *= 1.0 + JITTER * self.chance.uniform()
            e = self.other_end(j) if merit > most else -1
            if e >= 0:
                best = self.point.matrix.columns.index[e]
                factor = -a / self.point.matrix.columns.value[e]
                most = merit
        self.point.charge(4 * self.equation.vector.count)
        if best < 0 or not 1.0 / LARGEST_MULTIPLIER < abs(factor) < LARGEST_MULTIPLIER:
            return False
        self.join(best, factor)
        return True

    def openness(self, j: cython.int) -> float:
        y = self.point.indicator[j, UPPER]
        return self.point.x[y] if y >= 0 and self.point.slope[j, UPPER] > 0.0 else 1.0

    def other_end(self, j: cython.int) -> int:
        """The arc's entry in a node outside the set, or -1."""
        for e in range(self.point.matrix.columns.start[j], self.point.matrix.columns.start[j + 1]):
            i = self.point.matrix.columns.index[e]
            if self.is_node(i) and self.last_sum[i] != self.sum:
                return e
        return -1
