"""Generators of a weighted graph's automorphisms, by individualization and refinement.

A first path individualizes one vertex on each level until every cell is a singleton. Then, from the last
level up, other vertices of the level's cell take that vertex's turn. The singletons that come of it, matched
by place with the first path's, are part of a permutation. It is completed so as to move no other vertex, and
checked edge by edge; if it fails, the next level adds to it. The search does not go back on a choice whose
trace agreed, so it may find only a subgroup.

McKay (1981), Practical graph isomorphism; Darga, Sakallah and Markov (2008), Faster symmetry discovery using
sparsity of symmetries.
"""

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Ints, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip.symmetry.partition import Partition

MOST_FAILURES = 30  # vertices in a row that give no automorphism, before their level is given up
CHECK_WORK = 4  # for an edge


class AutomorphismSearch:
    def __init__(self, graph: SparseMatrix, colours: Ints, wanted: int, work_limit: int) -> None:
        """Only the action on the vertices with the least colours, `wanted` in number, is of interest."""
        size = len(colours)
        self.partition = Partition(graph, colours)
        self.edge_weight = graph.data
        self.wanted = wanted
        self.work_limit = work_limit
        self.work_told = 0  # to the alarm
        self.alarm = Alarm()
        self.generators: list[tuple[Ints, Ints]] = []  # the wanted vertices that each moves, and their images
        self.orbit = np.arange(size, dtype=np.int32)  # a forest, with a tree for each orbit

        # The first path, by level
        self.levels = 0
        self.target = ints(size)  # the cell
        self.chosen = ints(size)
        self.splits = ints(size + 1)  # these two are the partition's counts before the level
        self.singletons = ints(size + 1)
        self.trace = ints(size)  # after it
        self.leaf = ints(size)  # by place: the vertex at the path's end

        # The permutation in hand
        self.moves = 0
        self.moved = ints(size)
        self.image = np.arange(size, dtype=np.int32)
        self.preimage = np.arange(size, dtype=np.int32)
        self.matched = 0  # singletons that it has taken in
        self.weight_to = floats(size)  # from one vertex
        self.candidates = ints(size)

    def work(self) -> int:
        return self.partition.work

    def must_stop(self) -> bool:
        new_work = self.partition.work - self.work_told
        self.work_told += new_work
        return self.alarm.rings(new_work) or self.partition.work > self.work_limit

    def run(self) -> None:
        with cython.nogil:
            self.partition.refine()
            if self.follow_first_path():
                for level in range(self.levels - 1, -1, -1):
                    if self.target[level] < self.wanted and not self.must_stop():
                        self.search_level(level)

    def follow_first_path(self) -> bool:
        """False if there is nothing to find, or no work left."""
        self.splits[0] = self.partition.splits
        self.singletons[0] = self.partition.singletons
        for cell in range(self.partition.size):
            if cell == self.wanted and not self.levels:
                return False
            while self.partition.end[cell] > cell + 1:
                if self.must_stop():
                    return False
                level = self.levels
                self.levels += 1
                self.target[level] = cell
                self.chosen[level] = self.partition.vertex[cell]
                self.partition.individualize(self.chosen[level])
                self.trace[level] = self.partition.trace
                self.splits[level + 1] = self.partition.splits
                self.singletons[level + 1] = self.partition.singletons
            self.leaf[cell] = self.partition.vertex[cell]
        return True

    def go_back(self, level: cython.int) -> None:
        self.partition.undo(self.splits[level], self.singletons[level])

    def root_of(self, v: cython.int) -> int:
        while self.orbit[v] != v:
            self.orbit[v] = self.orbit[self.orbit[v]]
            v = self.orbit[v]
        return v

    def search_level(self, level: cython.int) -> int:
        """Map the level's vertex to each other orbit in its cell, if that can be done."""
        self.go_back(level)
        cell = self.target[level]
        end = self.partition.end[cell]
        self.partition.work += end - cell
        failures = 0
        for place in range(end - 1, cell - 1, -1):
            v = self.leaf[place]
            if self.root_of(v) == self.root_of(self.chosen[level]):
                continue
            failures += 1
            if self.finds_automorphism(level, v):
                failures = 0
                with cython.gil:
                    self.keep()
            self.forget_moves(0)
            self.go_back(level)
            if failures == MOST_FAILURES or self.must_stop():
                break
        return 0

    def finds_automorphism(self, level: cython.int, v: cython.int) -> bool:
        self.matched = self.singletons[level]
        if not self.agrees(level, v):
            return False
        while True:
            if self.match_singletons():
                moves = self.moves
                self.close_cycles()
                if self.is_automorphism():
                    return True
                self.forget_moves(moves)
            level += 1
            if level == self.levels or not self.descend(level):
                return False

    def agrees(self, level: cython.int, v: cython.int) -> bool:
        """Individualize a vertex, and keep that if it has the same effect as on the first path."""
        self.partition.individualize(v)
        if (
            self.partition.trace == self.trace[level]
            and self.partition.splits == self.splits[level + 1]
            and self.partition.singletons == self.singletons[level + 1]
        ):
            return True
        self.go_back(level)
        return False

    def descend(self, level: cython.int) -> bool:
        """By the first path's own vertex if possible, so that few are moved."""
        cell = self.target[level]
        count = self.partition.end[cell] - cell
        if self.partition.cell[self.partition.vertex[cell]] != cell or count < 2 or self.must_stop():
            return False
        if self.partition.cell[self.chosen[level]] == cell and self.agrees(level, self.chosen[level]):
            return True
        count = min(count, MOST_FAILURES)
        for k in range(count):
            self.candidates[k] = self.partition.vertex[cell + k]
        k = 0
        while k < count and not self.agrees(level, self.candidates[k]):
            k += 1
        return k < count

    # The permutation in hand

    def add_move(self, v: cython.int, image: cython.int) -> None:
        self.image[v] = image
        self.preimage[image] = v
        self.moved[self.moves] = v
        self.moves += 1

    def forget_moves(self, kept: cython.int) -> None:
        while self.moves > kept:
            self.moves -= 1
            v = self.moved[self.moves]
            self.preimage[self.image[v]] = self.image[v]
            self.image[v] = v

    def match_singletons(self) -> bool:
        """Whether the new ones move any vertex."""
        moves = self.moves
        for k in range(self.matched, self.partition.singletons):
            place = self.partition.singleton[k]
            if self.leaf[place] != self.partition.vertex[place]:
                self.add_move(self.leaf[place], self.partition.vertex[place])
        self.matched = self.partition.singletons
        return self.moves > moves

    def close_cycles(self) -> None:
        """Map the end of each chain of moves to its beginning."""
        moves = self.moves
        for k in range(moves):
            first = self.moved[k]
            if self.preimage[first] == first:
                last = first
                while self.image[last] != last:
                    last = self.image[last]
                self.add_move(last, first)
        self.partition.work += CHECK_WORK * moves

    def is_automorphism(self) -> bool:
        """Exactly. It keeps the colours, since no vertex ever leaves the places of its colour."""
        for k in range(self.moves):
            if not self.has_same_edges(self.moved[k], self.image[self.moved[k]]):
                return False
        return True

    def has_same_edges(self, v: cython.int, image: cython.int) -> bool:
        first, end = self.partition.start[v], self.partition.start[v + 1]
        self.partition.work += CHECK_WORK * (end - first + 1)
        is_same: bool = end - first == self.partition.start[image + 1] - self.partition.start[image]
        for e in range(first, end):
            self.weight_to[self.image[self.partition.neighbour[e]]] = self.edge_weight[e]
        for e in range(self.partition.start[image], self.partition.start[image + 1]):
            is_same = is_same and self.weight_to[self.partition.neighbour[e]] == self.edge_weight[e]
        for e in range(first, end):
            self.weight_to[self.image[self.partition.neighbour[e]]] = 0.0
        return is_same

    def keep(self) -> None:
        for k in range(self.moves):
            root = self.root_of(self.moved[k])
            self.orbit[root] = self.root_of(self.image[self.moved[k]])
        moved = np.asarray(self.moved)[: self.moves]
        moved = moved[np.asarray(self.partition.place)[moved] < self.wanted]
        self.generators.append((moved, np.asarray(self.image)[moved]))
