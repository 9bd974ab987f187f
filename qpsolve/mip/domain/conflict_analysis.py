"""From the changes that made a node infeasible to a conflict that also holds elsewhere in the tree.

The latest change is replaced by its reason until only one of them follows the last decision: the first unique
implication point. Changes to continuous variables are always replaced.

Achterberg (2007), Conflict analysis in mixed integer programming.
"""

import cython

from qpsolve.linalg.arrays import floats, ints
from qpsolve.linalg.thresholds import LARGEST_INTEGRAL
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.domain.explanation import Explanation
from qpsolve.mip.domain.sources import CROSSING, ROWS
from qpsolve.mip.parameters import CONFLICT_DECAY, CONFLICT_LENGTH_SHARE, LONGEST_CONFLICT

WIDEST_SET = 10  # times the longest conflict, beyond which the set is not going to shrink enough
LARGEST_BUMP = 1e20  # before the scores are scaled back


class ConflictAnalysis:
    def __init__(self, domain: Domain, integers: int) -> None:
        self.domain = domain
        self.explanation = Explanation(domain)
        self.longest = LONGEST_CONFLICT + int(CONFLICT_LENGTH_SHARE * integers)
        self.kept = ints(self.longest)  # the positions of the conflict so far
        self.stamp = 0
        self.is_kept = ints(2 * domain.n)  # by bound: equal to `stamp` if it is in there

        # How often each variable was in a conflict, with the later ones counting more
        self.score = floats(domain.n)
        self.score_sum = 0.0
        self.bump = 1.0

        self.calls = 0
        self.work = 0
        self.successes = 0

    def from_propagation(self) -> None:
        """While the domain is infeasible."""
        began = self.domain.work
        self.explanation.clear()
        reason = self.domain.conflict_reason
        if self.domain.conflict_source == CROSSING:
            self.explanation.add(self.domain.latest[2 * reason])
            self.explanation.add(self.domain.latest[2 * reason + 1])
        else:
            self.domain.explain(self.domain.conflict_source, reason, self.domain.top, self.explanation)
        self.learn()
        self.work += self.domain.work - began

    def learn(self) -> None:
        """From `explanation`."""
        self.calls += 1
        count = self.resolve()
        if count <= 0:
            return
        self.raise_scores(count)
        if self.domain.conflicts.is_full():
            return
        self.domain.conflicts.open(count)
        for k in range(count):
            self.domain.conflicts.add_member(self.domain.bound[self.kept[k]], self.domain.value[self.kept[k]])
        self.domain.conflicts.close(1.0)
        self.successes += 1

    def resolve(self) -> int:
        """Fill `kept`, and return its length, or -1 if there is no conflict worth keeping."""
        count = 0
        self.stamp += 1
        while self.explanation.changes.count:
            if self.explanation.changes.count > WIDEST_SET * self.longest:
                return -1
            position = self.explanation.changes.pop()
            bound = self.domain.bound[position]
            if self.is_kept[bound] == self.stamp:  # a later change of it is tighter
                continue
            source = self.domain.source[position]
            if source >= ROWS and (
                not self.domain.integer[bound >> 1] or (not count and self.has_peer(position))
            ):
                self.domain.explain(source, self.domain.reason[position], position, self.explanation)
                continue
            is_whole: bool = (
                self.domain.integer[bound >> 1] and abs(self.domain.value[position]) < LARGEST_INTEGRAL
            )
            if count == self.longest or not is_whole:
                return -1
            self.kept[count] = position
            self.is_kept[bound] = self.stamp
            count += 1
        return count

    def has_peer(self, position: cython.int) -> bool:
        """Whether another change in the set follows the same decision."""
        if not self.explanation.changes.count:
            return False
        return self.explanation.changes.item[0] >= self.domain.decision[position]

    def raise_scores(self, count: cython.int) -> None:
        for k in range(count):
            self.score[self.domain.bound[self.kept[k]] >> 1] += self.bump
        self.score_sum += count * self.bump
        self.bump /= CONFLICT_DECAY
        if self.bump > LARGEST_BUMP:
            for j in range(self.domain.n):
                self.score[j] /= self.bump
            self.score_sum /= self.bump
            self.bump = 1.0
