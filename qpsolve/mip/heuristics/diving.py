"""Diving: bound fractional integers by a rule, solve the relaxation again, and step back from a dead end.

Where the work would not last for one solve for each fractional integer, several are bounded at a time, with
propagation in between. A point whose fractional integers are each free of locks one way is rounded at once.

Achterberg (2007), Constraint integer programming, chapter 9.
"""

import math

import cython

from qpsolve.linalg.arrays import Floats, floats, ints
from qpsolve.linalg.chance import Chance
from qpsolve.linalg.heap import Heap
from qpsolve.mip.heuristics.locks import Locks
from qpsolve.mip.heuristics.rules import BY_LENGTH, BY_LOCKS, BY_PSEUDO_COST, GUIDED
from qpsolve.mip.relaxation.node_lp import NodeLP
from qpsolve.mip.tree.pseudocosts import Pseudocosts
from qpsolve.runtime.stops import CUTOFF, INFEASIBLE, OPTIMAL

STEP_ITERATIONS = 5000
STEP_WORK = 500
CANDIDATE_WORK = 30
SPARE_DEPTH = 100  # beyond one branching for each integer
LARGEST_BATCH = 0.2  # of the fractional integers
NOISE = 0.2  # relative, on a price, so that no two dives are alike
GENERAL_PRICE = 1e3  # a factor for integers that are not binary, which go last
CLEAR_FRACTION = 0.3  # within this of a whole number, the pseudo-costs do not choose the side
TINY = 1e-9  # keeps a price from 0 / 0


class Diver:
    def __init__(self, node_lp: NodeLP, c: Floats, locks: Locks, costs: Pseudocosts, chance: Chance) -> None:
        n, count = len(c), len(node_lp.integers)
        self.node_lp = node_lp
        self.domain = node_lp.domain
        self.costs = costs
        self.chance = chance

        # By variable
        self.c = c
        self.down_locks, self.up_locks = locks
        self.guide = floats(n)  # for GUIDED
        self.goes_up = ints(n)
        self.candidates = Heap(count + 1)

        self.point = floats(n)
        self.has_point = False

        # The deepest node that was solved
        self.deepest_top = 0
        self.deepest_x = floats(n)
        self.decided_at = ints(n)  # by variable: the position of its first branching, or -1

        # The branchings on the way down whose other side is untried
        self.depth = 0
        self.top_at = ints(count + SPARE_DEPTH)
        self.variable_at = ints(count + SPARE_DEPTH)
        self.below_at = floats(count + SPARE_DEPTH)
        self.up_at = ints(count + SPARE_DEPTH)

    def dive(self, rule: cython.int, budget: cython.longlong, dead_ends: cython.int) -> bool:
        """From the solved node, past so many dead ends at most. Return whether there is a `point`.

        The bounds are put back afterwards, but the basis is not.
        """
        top = self.domain.top
        self.has_point = False
        self.depth = 0
        self.deepest_top = -1
        with cython.nogil:
            self.descend(rule, budget, dead_ends)
            self.domain.undo(top)
        return self.has_point

    def descend(self, rule: cython.int, budget: cython.longlong, dead_ends: cython.int) -> int:
        began = self.node_lp.work()
        stop: cython.int = OPTIMAL
        solves: cython.int = 0
        batch_top: cython.int = -1  # where the last batch went beyond its first branching, if it did
        largest_batch: float = LARGEST_BATCH
        while stop != OPTIMAL or not self.round_freely():
            spent = self.node_lp.work() - began
            if spent >= budget or self.depth == len(self.top_at):
                break
            if stop == OPTIMAL:
                self.note_depth()
                self.rank(rule)
                self.branch_on(self.candidates.pop())
                # With the work that is left, at the rate so far, each solve must settle this share.
                share: float = spent / (max(solves, 1) * float(budget - spent))
                batch_top = self.add_batch(min(share, largest_batch) * self.node_lp.fractions)
            elif stop != INFEASIBLE and stop != CUTOFF:
                break
            elif batch_top >= 0:
                self.domain.undo(batch_top)
                batch_top = -1
                largest_batch *= 0.5
            elif self.depth and dead_ends:
                dead_ends -= 1
                self.take_other_side()
            else:
                break
            stop = self.node_lp.solve_trial(STEP_ITERATIONS)
            self.domain.work += STEP_WORK
            solves += 1
        return 0

    def note_depth(self) -> None:
        if self.domain.top <= self.deepest_top:
            return
        self.deepest_top = self.domain.top
        self.deepest_x[:] = self.node_lp.relaxation.x
        self.decided_at[:] = -1
        position: cython.int = self.domain.top
        while position > 0 and self.domain.decision[position - 1] >= 0:
            position = self.domain.decision[position - 1]
            self.decided_at[self.domain.bound[position] >> 1] = position
        self.domain.work += len(self.deepest_x)

    def branch_on(self, j: cython.int) -> None:
        below: float = math.floor(self.node_lp.relaxation.x[j])
        self.top_at[self.depth] = self.domain.top
        self.variable_at[self.depth] = j
        self.below_at[self.depth] = below
        self.up_at[self.depth] = self.goes_up[j]
        self.depth += 1
        self.domain.branch(j, below, self.goes_up[j] != 0)

    def take_other_side(self) -> None:
        self.depth -= 1
        self.domain.undo(self.top_at[self.depth])
        self.domain.branch(
            self.variable_at[self.depth], self.below_at[self.depth], not self.up_at[self.depth]
        )

    def add_batch(self, size: float) -> int:
        """Bound the next candidates too. Return the domain's top before them, or -1 if there were none."""
        if size < 2.0 or not self.domain.propagate():
            return -1
        first = self.domain.top
        while size >= 2.0 and self.candidates.count:
            size -= 1.0
            j = self.candidates.pop()
            x: float = self.node_lp.relaxation.x[j]
            if self.domain.lower[j] < x < self.domain.upper[j]:
                top = self.domain.top
                self.domain.branch(j, math.floor(x), self.goes_up[j] != 0)
                if not self.domain.propagate():
                    self.domain.undo(top)
                    break
        return first if self.domain.top > first else -1

    def round_freely(self) -> bool:
        """Round the point if no fractional integer is locked both ways. Return whether it was whole."""
        count = self.node_lp.find_fractions()
        for k in range(count):
            j = self.node_lp.fractional[k]
            if self.up_locks[j] != 0.0 and self.down_locks[j] != 0.0:
                return False
        loss: float = 0.0
        for k in range(count):
            j = self.node_lp.fractional[k]
            loss += self.c[j] * (self.freely_rounded(j) - self.node_lp.relaxation.x[j])
        if count and self.node_lp.relaxation.objective + loss > self.node_lp.cutoff:
            return False
        for j in range(len(self.point)):
            self.point[j] = min(max(self.node_lp.relaxation.x[j], self.domain.lower[j]), self.domain.upper[j])
        for k in range(count):
            j = self.node_lp.fractional[k]
            self.point[j] = self.freely_rounded(j)
        self.domain.work += len(self.point)
        self.has_point = True
        return count == 0

    def freely_rounded(self, j: cython.int) -> float:
        up: bool = self.down_locks[j] > 0.0 or (self.up_locks[j] == 0.0 and self.c[j] < 0.0)
        return math.floor(self.node_lp.relaxation.x[j]) + (1.0 if up else 0.0)

    def rank(self, rule: cython.int) -> None:
        self.candidates.count = 0
        for k in range(self.node_lp.fractions):
            j = self.node_lp.fractional[k]
            price: float = self.price(j, rule) * (1.0 + NOISE * self.chance.uniform())
            if self.domain.upper[j] - self.domain.lower[j] > 1.0:
                price = GENERAL_PRICE * price + 1.0
            self.candidates.push(price, j)
        self.domain.work += CANDIDATE_WORK * self.node_lp.fractions

    def price(self, j: cython.int, rule: cython.int) -> float:
        """The lowest goes first. This also chooses the side."""
        x: float = self.node_lp.relaxation.x[j]
        part: float = x - math.floor(x)
        down_locks, up_locks = self.down_locks[j], self.up_locks[j]
        up: bool = True
        price: float = 1.0 - part
        if rule == BY_LOCKS:
            up = part >= 0.5 if up_locks == down_locks else up_locks < down_locks
            if up_locks == 0.0 or down_locks == 0.0:  # the free side is left to the rounding
                up = not up
            price = up_locks + 1.0 - part if up else down_locks + part
        elif rule == BY_LENGTH:
            up = self.c[j] >= 0.0
            price = (1.0 - part if up else part) * (abs(self.c[j]) + TINY) / (up_locks + down_locks + 1.0)
        elif rule == BY_PSEUDO_COST:
            down_cost: float = part * self.costs.expected(j, False) + TINY
            up_cost: float = (1.0 - part) * self.costs.expected(j, True) + TINY
            up = part > 1.0 - CLEAR_FRACTION or (part >= CLEAR_FRACTION and up_cost < down_cost)
            price = up_cost / down_cost if up else down_cost / up_cost
        elif rule == GUIDED:
            up = self.guide[j] > x
            price = 1.0 - part if up else part
        self.goes_up[j] = 1 if up else 0
        return price
