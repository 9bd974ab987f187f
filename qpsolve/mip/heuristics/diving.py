"""Rounding and diving: fix one fractional variable after another, and step back from a dead end."""

import math
from collections.abc import Callable
from math import inf

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, as_floats, floats
from qpsolve.mip.relaxation.node_lp import NodeLP
from qpsolve.mip.tree.pseudocosts import Pseudocosts
from qpsolve.model.matrices import sparse
from qpsolve.model.problem import Problem
from qpsolve.runtime.stops import CUTOFF, INFEASIBLE, OPTIMAL

BY_LOCKS, BY_LENGTH, BY_PSEUDO_COST, GUIDED = 0, 1, 2, 3
RULES = 4
STEP_ITERATIONS = 10_000


class Diver:
    """A row locks a variable in each direction in which moving it could violate that row."""

    def __init__(
        self, problem: Problem, node_lp: NodeLP, costs: Pseudocosts, offer: Callable[[Floats], object]
    ) -> None:
        self.node_lp, self.costs, self.offer, self.c = node_lp, costs, offer, problem.c
        A = sparse(problem.A)
        has_lower = np.isfinite(problem.row_lower)
        has_upper = np.isfinite(problem.row_upper)
        rises, falls = A.with_data(as_floats(A.data > 0)), A.with_data(as_floats(A.data < 0))
        self.up_locks = has_upper @ rises + has_lower @ falls
        self.down_locks = has_lower @ rises + has_upper @ falls
        self.guide, self.point, self.variable, self.up = floats(problem.n), floats(problem.n), -1, False
        self.has_point = False

    def dive(
        self, turn: cython.int, incumbent: Floats | None, budget: cython.longlong, backtracks: bool
    ) -> None:
        """From the solved node_lp, by each rule in turn. The bounds are put back afterwards.

        Unless it `backtracks`, it takes only one step back at a dead end.
        """
        rule: cython.int = turn % (GUIDED if incumbent is None else GUIDED + 1)
        if incumbent is not None:
            self.guide = incumbent
        domain, enough = self.node_lp.domain, self.node_lp.work() + budget
        top, stop, self.has_point = domain.top, OPTIMAL, False
        untried: list[tuple[int, int, float, bool]] = []  # the other side of each branching on the way down
        while self.node_lp.work() < enough:
            if stop == OPTIMAL:
                if self.round_freely():
                    break
                self.choose(rule)
                j, up = self.variable, self.up
                below = math.floor(self.node_lp.relaxation.x[j])
                if not backtracks:
                    untried.clear()
                untried.append((domain.top, j, below, not up))
            elif (stop == INFEASIBLE or stop == CUTOFF) and untried:
                before, j, below, up = untried.pop()
                domain.undo(before)
            else:
                break
            domain.branch(j, below, up)
            stop = self.node_lp.solve_trial(STEP_ITERATIONS)
            enough -= 500
        else:
            if stop == OPTIMAL:
                self.round_freely()
        if self.has_point:  # only the last, since each offer costs a solve of the whole problem
            self.offer(np.asarray(self.point))
        domain.undo(top)

    def round_freely(self) -> int:
        """Round the point if no fractional variable is locked both ways. Return whether it was whole."""
        count = self.node_lp.find_fractions()
        for k in range(count):
            j = self.node_lp.fractional[k]
            if self.up_locks[j] and self.down_locks[j]:
                return False
        self.point[:] = self.node_lp.relaxation.x
        for k in range(count):
            j = self.node_lp.fractional[k]
            up: bool = self.down_locks[j] > 0.0 or (self.up_locks[j] == 0.0 and self.c[j] < 0.0)
            self.point[j] = math.floor(self.point[j]) + up
        self.has_point = True
        return count == 0

    def choose(self, rule: cython.int) -> None:
        best = inf
        for k in range(self.node_lp.fractions):
            j = self.node_lp.fractional[k]
            x = self.node_lp.relaxation.x[j]
            part = x - math.floor(x)
            up: bool = part >= 0.5
            if rule == BY_LOCKS:
                up = up if self.up_locks[j] == self.down_locks[j] else self.up_locks[j] < self.down_locks[j]
                up = not up if self.up_locks[j] * self.down_locks[j] == 0.0 else up
                price = (self.up_locks[j] if up else self.down_locks[j]) + (1.0 - part if up else part)
            elif rule == BY_LENGTH:
                up = self.c[j] >= 0.0
                locks = self.up_locks[j] + self.down_locks[j]
                price = (1.0 - part if up else part) * (abs(self.c[j]) + 1e-6) / (locks + 1.0)
            elif rule == BY_PSEUDO_COST:
                down_cost = part * self.costs.expected(j, False)
                up_cost = (1.0 - part) * self.costs.expected(j, True)
                up = part > 0.7 or (part >= 0.3 and up_cost < down_cost)
                price = (up_cost + 1e-9) / (down_cost + 1e-9) if up else (down_cost + 1e-9) / (up_cost + 1e-9)
            else:
                up = self.guide[j] > x
                price = 1.0 - part if up else part
            if self.node_lp.domain.upper[j] - self.node_lp.domain.lower[j] > 1.0:
                price = 1e3 * price + 1.0
            if price < best or k == 0:
                best, self.variable, self.up = price, j, up
