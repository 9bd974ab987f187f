"""Reliability branching: pseudo-costs, with strong branching until they are reliable.

Conflicts and inferences break the ties, and are all there is to go on without an objective.

Achterberg, Koch and Martin (2005), Branching rules revisited.
"""

import math
from math import inf

import cython

from qpsolve.linalg.arrays import floats
from qpsolve.linalg.chance import Chance
from qpsolve.linalg.heap import Heap
from qpsolve.mip.parameters import (
    CONFLICT_WEIGHT,
    FREE_TRIAL_WORK,
    INFERENCE_WEIGHT,
    LEAST_TRIAL_USE,
    LOOKAHEAD,
    MOST_TRIALS,
    RELIABLE,
    TRIAL_ITERATIONS,
    TRIAL_SHARE,
)
from qpsolve.mip.relaxation.node_lp import NodeLP
from qpsolve.mip.tree.branching import Branching
from qpsolve.mip.tree.pseudocosts import Pseudocosts
from qpsolve.runtime.stops import CUTOFF, INFEASIBLE, ITERATION_LIMIT, OPTIMAL

JITTER = 0.02  # relative; lets the seed decide the order of scores that are about equal
PRIMAL_PATIENCE = 10  # times the iterations of a trial, for a method whose unfinished solve says nothing
UP_FROM = 0.25  # the fractional part from which the up child is first, while there is no cutoff
TELLING = 1e-5  # relative; a smaller gain may be only that of perturbed costs
PRIOR_TRIALS = 4.0  # that are taken to have told something
CANDIDATE_WORK = 30


class Reliability(Branching):
    def __init__(self, node_lp: NodeLP, costs: Pseudocosts, strategy: int, seed: int) -> None:
        """Strategy -1 leaves the side to this rule."""
        Branching.__init__(self, node_lp, strategy, seed)
        self.costs = costs
        self.chance = Chance(seed)
        self.effort = 1.0  # a factor on the work that strong branching may take
        self.values = floats(node_lp.domain.n)  # of the candidates, which trials would overwrite
        self.order = Heap(node_lp.domain.n)
        self.gain = [0.0, 0.0]  # of the two children last tried
        self.trials = 0
        self.telling_trials = 0  # that raised the objective or closed a side
        self.trial_work = 0
        self.settled = 0  # sides that trials have closed

    def learn(
        self, j: cython.int, distance: float, parent: float, stop: cython.int, inferences: cython.int
    ) -> None:
        is_closed: bool = stop == INFEASIBLE or stop == CUTOFF
        if not is_closed and not self.has_objective(stop):
            return
        self.costs.note_inferences(2 * j + (1 if distance > 0.0 else 0), inferences, stop == INFEASIBLE)
        reached: float = self.node_lp.cutoff if is_closed else self.node_lp.relaxation.objective
        if stop != INFEASIBLE and reached - parent < inf:
            self.costs.note_gain(j, distance, max(reached - parent, 0.0))

    def has_objective(self, stop: cython.int) -> bool:
        return stop == OPTIMAL or (stop == ITERATION_LIMIT and self.node_lp.relaxation.stops_early)

    def score(self, j: cython.int, down: float, up: float) -> float:
        conflicts: float = self.node_lp.analysis.score[j] * len(self.node_lp.integers)
        if conflicts > 0.0:
            conflicts /= conflicts + self.node_lp.analysis.score_sum
        inferences = self.costs.inference_score(j)
        return self.costs.gain_score(down, up) + CONFLICT_WEIGHT * conflicts + INFERENCE_WEIGHT * inferences

    def choose(self) -> int:
        parent = self.node_lp.relaxation.objective
        rise = self.rank_candidates()
        self.variable = -1
        self.settled_side = -1
        best: float = -1.0
        tried = 0
        since_better = 0
        while self.order.count and since_better < LOOKAHEAD and tried < MOST_TRIALS and self.settled_side < 0:
            score: float = -self.order.key[0]
            j = self.order.pop()
            if self.costs.reliability(j) < RELIABLE and self.may_branch_strongly():
                self.branch_strongly(j, parent, tried == 0)
                score = self.score(j, self.gain[0], self.gain[1])
                tried += 1
            since_better += 1
            if score > best or self.settled_side >= 0 or self.variable < 0:
                best = score
                since_better = 0
                self.variable = j
        if tried:
            self.node_lp.relaxation.end_trials()
        self.value = self.values[self.variable]
        self.estimate[0] = self.expected_gain(self.variable, False)
        self.estimate[1] = self.expected_gain(self.variable, True)
        others: float = max(rise - min(self.estimate[0], self.estimate[1]), 0.0)
        self.estimate[0] += others
        self.estimate[1] += others
        return 0

    def may_branch_strongly(self) -> bool:
        """Within its share of the work, which shrinks if most trials leave the objective where it was."""
        use: float = max((self.telling_trials + PRIOR_TRIALS) / (self.trials + PRIOR_TRIALS), LEAST_TRIAL_USE)
        return self.trial_work < self.effort * use * (TRIAL_SHARE * self.node_lp.work() + FREE_TRIAL_WORK)

    def rank_candidates(self) -> float:
        """Return the rise in the objective that making them all whole is expected to take."""
        self.order.count = 0
        rise: float = 0.0
        for k in range(self.node_lp.fractions):
            j = self.node_lp.fractional[k]
            self.values[j] = self.node_lp.relaxation.x[j]
            down, up = self.expected_gain(j, False), self.expected_gain(j, True)
            self.order.push(-self.score(j, down, up) * (1.0 + JITTER * self.chance.uniform()), j)
            rise += min(down, up)
        self.node_lp.domain.work += CANDIDATE_WORK * self.node_lp.fractions
        return rise

    def expected_gain(self, j: cython.int, up: bool) -> float:
        part: float = self.values[j] - math.floor(self.values[j])
        return (1.0 - part if up else part) * self.costs.expected(j, up)

    def branch_strongly(self, j: cython.int, parent: float, is_first: bool) -> int:
        """Solve both children, or until one is empty."""
        began = self.node_lp.work()
        if is_first:
            self.node_lp.pass_bounds_on()
            self.node_lp.relaxation.begin_trials()
        top = self.node_lp.domain.top
        below: float = math.floor(self.values[j])
        iterations = TRIAL_ITERATIONS * (1 if self.node_lp.relaxation.stops_early else PRIMAL_PATIENCE)
        self.gain[0] = self.gain[1] = 0.0
        for side in range(1, -1, -1):
            self.node_lp.domain.branch(j, below, side == 1)
            stop = self.node_lp.solve_trial(iterations)
            self.learn(j, below + side - self.values[j], parent, stop, self.node_lp.domain.top - top - 1)
            if self.has_objective(stop):
                self.gain[side] = max(self.node_lp.relaxation.objective - parent, 0.0)
            if stop == OPTIMAL and not self.node_lp.find_fractions():
                self.node_lp.offer_point()
            self.node_lp.domain.undo(top)
            self.node_lp.relaxation.take_back()
            self.trials += 1
            has_gained: bool = self.gain[side] > TELLING * (abs(parent) + self.node_lp.least_cost)
            self.telling_trials += 1 if has_gained or stop == INFEASIBLE or stop == CUTOFF else 0
            if stop == INFEASIBLE or stop == CUTOFF:
                self.settled_side = 1 - side
                self.settled += 1
                break
        self.trial_work += self.node_lp.work() - began
        return 0

    def up_first(self) -> bool:
        """Up settles more, but not at the price of a much worse bound."""
        if self.strategy >= 0:
            return Branching.up_first(self)
        if self.node_lp.cutoff == inf:
            return self.value - math.floor(self.value) > UP_FROM
        return self.estimate[1] <= self.estimate[0]
