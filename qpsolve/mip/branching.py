"""Which variable to branch on, and which child to visit first."""

import math
from math import inf
from typing import Any

import cython
import numpy as np

from qpsolve.linalg.arrays import floats
from qpsolve.linalg.heap import Heap
from qpsolve.mip.subproblem import Subproblem
from qpsolve.runtime.stops import CUTOFF, INFEASIBLE, ITERATION_LIMIT, OPTIMAL

RELIABLE = 4  # observed gains on each side, after which their mean is trusted
MOST_TRIALS, LOOKAHEAD = 40, 8  # candidates tried at a node, and in a row without a better one
TRIAL_ITERATIONS = 100
TRIAL_SHARE, FREE_TRIAL_WORK = 0.4, 3e7  # of all work, and besides, that trials may take


class Branching:
    """H02CEF's rule: the first fractional variable in the user's order, and the side by Branching Strategy.

    `choose` sets `variable` and `value`, and `bound` for the down and the up child. If it has shown one
    child to be empty, `settled_side` is the other: 0 down, 1 up.
    """

    def __init__(self, subproblem: Subproblem, strategy: int, seed: int) -> None:
        self.subproblem, self.strategy, self.seed = subproblem, strategy, seed % 2147483646 + 1
        self.variable, self.settled_side, self.value, self.bound = -1, -1, 0.0, [0.0, 0.0]

    def choose(self) -> int:
        self.variable, self.settled_side = self.subproblem.fractional[0], -1
        self.value = self.subproblem.relaxation.x[self.variable]
        self.bound[0] = self.bound[1] = self.subproblem.bound
        return 0

    def up_first(self) -> bool:
        if self.strategy == 3:
            self.seed = self.seed * 48271 % 2147483647
            return self.seed & 1024 != 0
        return self.value - math.floor(self.value) >= 0.5 if self.strategy == 2 else self.strategy == 1

    def learn(self, j: cython.int, up: bool, distance: float, gain: float, implied: cython.int) -> None:
        """A child was solved. A negative gain means that it was infeasible."""


class Reliability(Branching):
    """Pseudo-costs, with both children tried for real until they are reliable (Achterberg, Koch and Martin).

    The bounds that a branching implies break the ties, which is all there is to go on without an objective.
    """

    def __init__(self, subproblem: Subproblem, strategy: int, seed: int) -> None:
        """Strategy -1 leaves the side to this rule."""
        Branching.__init__(self, subproblem, strategy, seed)
        n = subproblem.domain.n
        self.gains, self.implications = np.zeros((n, 2)), np.zeros((n, 2))
        self.trials, self.visits = np.zeros((n, 2), np.int32), np.zeros((n, 2), np.int32)
        self.values, self.order = floats(n), Heap(n)
        self.total_gain = self.total_trials = self.total_implied = self.total_visits = 1e-9
        self.total_gain *= subproblem.least_cost
        self.gain, self.trial_work, self.effort = [0.0, 0.0], 0, 1.0
        self.trial_bound = [0.0, 0.0]  # proven, for the two children last tried

    def learn(self, j: cython.int, up: bool, distance: float, gain: float, implied: cython.int) -> None:
        side: cython.int = 1 if up else 0
        surprise = implied + (0.0 if gain >= 0.0 else 4.0 * (1.0 + self.total_implied / self.total_visits))
        self.implications[j, side] += surprise
        self.visits[j, side] += 1
        self.total_implied += implied
        self.total_visits += 1.0
        if gain >= 0.0 and distance > 1e-4:
            self.gains[j, side] += gain / distance
            self.trials[j, side] += 1
            self.total_gain += gain / distance
            self.total_trials += 1.0

    def expected(self, j: cython.int, up: bool) -> float:
        """The gain for each unit of distance."""
        side: cython.int = 1 if up else 0
        if self.trials[j, side]:
            return self.gains[j, side] / self.trials[j, side]
        return self.total_gain / self.total_trials

    def score(self, j: cython.int, down: float, up: float) -> float:
        unit = self.total_gain / self.total_trials + 1e-12 * self.subproblem.least_cost
        usual = self.total_implied / self.total_visits + 1.0
        product: float = max(down / unit, 1e-5) * max(up / unit, 1e-5)
        implied = (self.implications[j, 0] + usual) / (self.visits[j, 0] + 1.0) / usual
        implied *= (self.implications[j, 1] + usual) / (self.visits[j, 1] + 1.0) / usual
        return product / (1.0 + product) + 1e-4 * implied / (1.0 + implied)

    def choose(self) -> int:
        parent, parent_bound = self.subproblem.relaxation.objective, self.subproblem.bound
        self.order.count, self.settled_side, self.variable = 0, -1, -1
        for k in range(self.subproblem.fractions):
            j = self.subproblem.fractional[k]
            self.values[j] = self.subproblem.relaxation.x[j]
            part = self.values[j] - math.floor(self.values[j])
            down, up = part * self.expected(j, False), (1.0 - part) * self.expected(j, True)
            self.order.push(-self.score(j, down, up), j)
        saved = None
        best, tried, since_better = -1.0, 0, 0
        while self.order.count and since_better < LOOKAHEAD and tried < MOST_TRIALS:
            score = -self.order.key[0]
            j = self.order.pop()
            self.gain[0] = self.gain[1] = 0.0
            self.trial_bound[0] = self.trial_bound[1] = parent_bound
            allowed = self.effort * (TRIAL_SHARE * self.subproblem.work() + FREE_TRIAL_WORK)
            if min(self.trials[j, 0], self.trials[j, 1]) < RELIABLE and self.trial_work < allowed:
                saved = saved or self.subproblem.relaxation.saved()
                self.try_both(j, parent, saved)
                score, tried = self.score(j, self.gain[0], self.gain[1]), tried + 1
            since_better += 1
            if score > best or self.settled_side >= 0 or self.variable < 0:
                best, since_better, self.variable, self.value = score, 0, j, self.values[j]
                self.bound[0], self.bound[1] = self.trial_bound[0], self.trial_bound[1]
            if self.settled_side >= 0:
                break
        return 0

    def try_both(self, j: cython.int, parent: float, saved: Any) -> int:
        began, top = self.subproblem.work(), self.subproblem.domain.top
        below = math.floor(self.values[j])
        iterations = TRIAL_ITERATIONS if self.subproblem.relaxation.stops_early else 10 * TRIAL_ITERATIONS
        for up in range(2):
            self.subproblem.domain.branch(j, below, up == 1)
            stop = self.subproblem.solve_trial(iterations)
            self.trial_bound[up] = max(self.trial_bound[up], self.subproblem.bound)
            implied = self.subproblem.domain.top - top - 1
            self.subproblem.domain.undo(top)
            if saved is not None:
                self.subproblem.relaxation.load(saved)
            distance = abs(below + up - self.values[j])
            if stop == INFEASIBLE or stop == CUTOFF:
                gain: float = max(self.subproblem.cutoff - parent, 0.0) if stop == CUTOFF else -1.0
                self.learn(j, up == 1, distance, gain, implied)
                self.settled_side = 1 - up
                break
            if stop == OPTIMAL or (stop == ITERATION_LIMIT and self.subproblem.relaxation.stops_early):
                self.gain[up] = max(self.subproblem.relaxation.objective - parent, 0.0)
                self.learn(j, up == 1, distance, self.gain[up], implied)
        self.trial_work += self.subproblem.work() - began
        return 0

    def up_first(self) -> bool:
        """Up settles more, but not at the price of a much worse bound."""
        if self.strategy >= 0:
            return Branching.up_first(self)
        part = self.value - math.floor(self.value)
        if self.subproblem.cutoff == inf:
            return part > 0.25
        return (1.0 - part) * self.expected(self.variable, True) <= part * self.expected(self.variable, False)
