"""Clique merging: a set-packing row takes in literals that conflict with all its members, and then stands for
every row whose clique it contains. A literal that conflicts with all of a set-partitioning row is false.

Achterberg, Bixby, Gu, Rothberg and Weninger (2020), Presolve reductions in mixed integer programming.
"""

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Ints, Mask, as_ints, floats, ints
from qpsolve.mip.domain.cliques import CliqueTable


class CliqueMerger:
    def __init__(self, table: CliqueTable, is_removable: Mask, is_partition: Mask) -> None:
        """The masks are by clique of the table."""
        cliques, literals = table.members.columns, table.members.rows
        self.table = table
        self.alarm = Alarm()

        # By clique
        self.is_removable = as_ints(is_removable)
        self.is_partition = as_ints(is_partition)
        self.is_removed = ints(cliques)
        self.hits = ints(cliques)  # its members in `grown`
        self.contained = ints(cliques)  # a list of those that lie within it

        # By literal
        self.is_false = ints(literals)
        self.merit = floats(literals)  # the removable cliques that it is still in
        for k in range(table.members.columns):
            self.add_merit(k, self.is_removable[k])

        self.grown = ints(literals)
        self.size = 0

        # The entries of the new rows, which are at most as many as the table has
        self.new_clique = ints(table.members.nnz)
        self.new_literal = ints(table.members.nnz)
        self.new_entries = 0
        self.new_cliques = 0

    def merge(self, chosen: Ints, budget: cython.longlong, reward: cython.longlong) -> None:
        """The chosen cliques are rows. Each one that goes adds the reward to the budget."""
        order: cython.int[::1] = chosen
        with cython.nogil:
            budget += self.table.work
            for place in range(len(order)):
                k, began = order[place], self.table.work
                if not self.is_removed[k]:
                    self.grow(k, budget)
                    budget += reward * self.absorb(k)
                if self.table.work > budget or self.alarm.rings(self.table.work - began):
                    break

    def grow(self, k: cython.int, budget: cython.longlong) -> None:
        self.size = 0
        rarest = self.table.members.index[self.table.members.start[k]]
        for e in range(self.table.members.start[k], self.table.members.start[k + 1]):
            literal = self.table.members.index[e]
            self.grown[self.size] = literal
            self.size += 1
            if self.table.degree[literal] < self.table.degree[rarest]:
                rarest = literal
        self.table.list_neighbours(rarest)
        self.drop_members()
        for place in range(self.size):
            if self.table.count and self.grown[place] != rarest:
                self.table.keep_neighbours(self.grown[place])
        if self.is_partition[k]:
            for place in range(self.table.count):
                self.is_false[self.table.candidates[place]] = True
        elif self.is_removable[k]:
            while self.table.count and self.table.work <= budget:
                literal = self.table.best_candidate(self.merit)
                if not self.merit[literal] or self.new_entries + self.size >= len(self.new_literal):
                    break
                self.grown[self.size] = literal
                self.size += 1
                self.table.keep_neighbours(literal)

    def drop_members(self) -> None:
        """From the candidates, just after they were listed."""
        for place in range(self.size):
            self.table.mark[self.grown[place]] = 0
        kept = 0
        for place in range(self.table.count):
            if self.table.is_marked(self.table.candidates[place]):
                self.table.candidates[kept] = self.table.candidates[place]
                kept += 1
        self.table.count = kept

    def absorb(self, k: cython.int) -> int:
        """Remove the other rows within `grown`, and count them. If there are none, row k stays as it was."""
        count = 0
        for place in range(self.size):
            literal = self.grown[place]
            for e in range(self.table.cliques_of.start[literal], self.table.cliques_of.start[literal + 1]):
                other = self.table.cliques_of.index[e]
                self.hits[other] += 1
                if self.hits[other] == self.length(other) and other != k:
                    if self.is_removable[other] and not self.is_removed[other]:
                        self.contained[count] = other
                        count += 1
            self.table.work += 4 * self.table.occurrences(literal)
        for place in range(self.size):
            literal = self.grown[place]
            for e in range(self.table.cliques_of.start[literal], self.table.cliques_of.start[literal + 1]):
                self.hits[self.table.cliques_of.index[e]] = 0
        for place in range(count):
            self.remove(self.contained[place])
        if count and self.size > self.length(k):
            self.remove(k)
            for place in range(self.size):
                self.new_clique[self.new_entries] = self.new_cliques
                self.new_literal[self.new_entries] = self.grown[place]
                self.new_entries += 1
            self.new_cliques += 1
        return count

    def length(self, k: cython.int) -> int:
        return self.table.members.start[k + 1] - self.table.members.start[k]

    def remove(self, k: cython.int) -> None:
        self.is_removed[k] = True
        self.add_merit(k, -1.0)

    def add_merit(self, k: cython.int, amount: float) -> None:
        for e in range(self.table.members.start[k], self.table.members.start[k + 1]):
            self.merit[self.table.members.index[e]] += amount

    def new_rows(self) -> tuple[Ints, Ints]:
        """The clique and the literal of each entry."""
        return np.asarray(self.new_clique)[: self.new_entries], np.asarray(self.new_literal)[
            : self.new_entries
        ]
