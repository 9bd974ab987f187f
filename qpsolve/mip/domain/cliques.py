"""The conflict graph: its cliques as a table, and the propagation of the implications that probing found.

A clique is a set of literals of which at most one is true. Those that come from a row are propagated by that
row. An implication is followed in both directions, and it is the way back that the rows cannot find.

Atamtürk, Nemhauser and Savelsbergh (2000), Conflict graphs in solving integer programming problems.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, as_ints, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip.domain.explanation import Explanation
from qpsolve.mip.domain.implications import Implications
from qpsolve.mip.domain.propagator import Propagator
from qpsolve.mip.domain.sources import CLIQUES
from qpsolve.mip.domain.trail import Trail

CLEARLY_BEYOND = 1e-5  # of 1 + |value|: how far a continuous variable must be from a bound to refute it


class CliqueTable:
    """Neighbours are literals that share a clique. A clique is grown by narrowing a list of candidates."""

    def __init__(self, members: SparseMatrix) -> None:
        """Each column is a clique, and each row a literal. No clique holds a literal and its negation."""
        self.members = members
        self.cliques_of = members.T
        self.work = 0
        self.stamp = 0
        self.clique_mark = ints(members.columns)

        # By literal
        sizes = np.diff(members.indptr)
        self.degree = np.bincount(members.indices, np.repeat(sizes, sizes), members.rows).astype(float)
        self.mark = ints(members.rows)

        self.candidates = ints(members.rows)
        self.count = 0

    def list_neighbours(self, literal: cython.int) -> None:
        """They become the candidates."""
        self.stamp += 1
        self.mark[literal] = self.stamp
        self.count = 0
        for place in range(self.cliques_of.start[literal], self.cliques_of.start[literal + 1]):
            k = self.cliques_of.index[place]
            for e in range(self.members.start[k], self.members.start[k + 1]):
                other = self.members.index[e]
                if self.mark[other] != self.stamp:
                    self.mark[other] = self.stamp
                    self.candidates[self.count] = other
                    self.count += 1
        self.work += 1 + 2 * cython.cast(cython.longlong, self.degree[literal])

    def mark_neighbours(self, literal: cython.int) -> None:
        """For `is_marked`."""
        self.stamp += 1
        for place in range(self.cliques_of.start[literal], self.cliques_of.start[literal + 1]):
            k = self.cliques_of.index[place]
            for e in range(self.members.start[k], self.members.start[k + 1]):
                self.mark[self.members.index[e]] = self.stamp
        self.work += 1 + cython.cast(cython.longlong, self.degree[literal])

    def is_marked(self, literal: cython.int) -> bool:
        return self.mark[literal] == self.stamp

    def keep_neighbours(self, literal: cython.int) -> None:
        """Among the candidates. Either its cliques are read or theirs, whichever are shorter."""
        theirs = 0
        for place in range(self.count):
            theirs += self.occurrences(self.candidates[place])
        by_marks: bool = self.degree[literal] < theirs
        if by_marks:
            self.mark_neighbours(literal)
        else:
            self.stamp += 1
            for place in range(self.cliques_of.start[literal], self.cliques_of.start[literal + 1]):
                self.clique_mark[self.cliques_of.index[place]] = self.stamp
            self.work += theirs + self.occurrences(literal)
        kept = 0
        for place in range(self.count):
            other = self.candidates[place]
            if other != literal and (self.is_marked(other) if by_marks else self.is_in_marked_clique(other)):
                self.candidates[kept] = other
                kept += 1
        self.work += 3 * self.count
        self.count = kept

    def occurrences(self, literal: cython.int) -> int:
        return self.cliques_of.start[literal + 1] - self.cliques_of.start[literal]

    def is_in_marked_clique(self, literal: cython.int) -> bool:
        place, last = self.cliques_of.start[literal], self.cliques_of.start[literal + 1]
        while place < last and self.clique_mark[self.cliques_of.index[place]] != self.stamp:
            place += 1
        return place < last

    def best_candidate(self, weight: Floats) -> int:
        best = self.candidates[0]
        for place in range(1, self.count):
            if weight[self.candidates[place]] > weight[best]:
                best = self.candidates[place]
        return best


class CliquePropagator(Propagator):
    """Once a bound reaches an entry's threshold, the entry's target follows. That bound is the reason."""

    def __init__(self, trail: Trail, implications: Implications) -> None:
        """The implications are tidy."""
        Propagator.__init__(self, trail)
        literal = implications.literal
        bound = implications.bound
        value = implications.value
        step = np.where(np.asarray(trail.integer)[bound >> 1], 1.0, CLEARLY_BEYOND * (1.0 + np.abs(value)))
        refuting = np.where(bound & 1, value + step, value - step)
        triggers = np.concatenate((literal, bound ^ 1))
        order = np.argsort(triggers, kind="stable")
        self.start = as_ints(np.append(0, np.cumsum(np.bincount(triggers, minlength=2 * trail.n))))
        self.threshold = np.concatenate((1.0 - (literal & 1), refuting))[order]
        self.target = as_ints(np.concatenate((bound, literal ^ 1))[order])
        self.value = np.concatenate((value, 1.0 * (literal & 1)))[order]

    def propagate(self) -> None:
        while self.head < self.trail.top and not self.trail.infeasible:
            bound, reached = self.trail.bound[self.head], self.trail.value[self.head]
            self.head += 1
            for e in range(self.start[bound], self.start[bound + 1]):
                if reached <= self.threshold[e] if bound & 1 else reached >= self.threshold[e]:
                    self.trail.imply(self.target[e], self.value[e], CLIQUES, bound)
            self.trail.work += 2 * (self.start[bound + 1] - self.start[bound])

    def explain(self, reason: cython.int, position: cython.int, explanation: Explanation) -> None:
        explanation.add(self.trail.position_before(reason, position))
