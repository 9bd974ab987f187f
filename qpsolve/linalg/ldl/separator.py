"""A light set of nodes whose removal leaves two sides of similar weight with no edge between them.

It is grown on the coarsest graph of a hierarchy, and refined on each finer one by passes in the manner of
Fiduccia and Mattheyses. A move takes a node from the separator to one side, and pulls its neighbours on the
other side into the separator. A pass moves to one side only, goes on through losses, and keeps the best.

Ashcraft and Liu (1994), A partition improvement algorithm for generalized nested dissection. Hendrickson and
Rothberg (1998), Improving the run time and quality of nested dissection ordering.
"""

from math import inf

import cython

from qpsolve.linalg.arrays import ints
from qpsolve.linalg.buckets import Buckets
from qpsolve.linalg.ldl.coarsening import Hierarchy
from qpsolve.linalg.ldl.edge_cut import EdgeCut

SEPARATOR = 2  # beside the sides 0 and 1
SEEDS = 4  # from which a separator is grown on the coarsest graph
SMALLEST_RATIO = 0.2  # of the side that shrinks to the other, at which a pass that is not gaining ends
MOST_PASSES = 10  # on one level
PATIENCE = 3  # a pass ends after so many moves without a gain for each node of the separator
MOST_PATIENCE = 1000  # or after so many in all

# Moves are filed by the weight that they add to the separator.
KEYS = 511
NEUTRAL_KEY = 128  # of a move that adds none
KEYS_PER_NODE = 8.0  # of average weight, at most

NODE_WORK = 6  # counted for each node whose list is read
ENTRY_WORK = 1  # and for each entry of it


class Separator:
    def __init__(self, graph: Hierarchy, n: int) -> None:
        nodes = len(graph.weight)
        self.graph = graph
        self.edge_cut = EdgeCut(graph, n)
        self.side = ints(nodes)
        self.side_weight = ints(3)
        self.members = ints(n)  # of the separator; in a pass, all that have been in it
        self.count = 0  # of those
        self.best_side = ints(n)  # of the seeds so far

        # In a pass
        self.loss = ints(nodes)  # what moving a member would add to the separator's weight
        self.by_loss = Buckets(nodes, KEYS)
        self.lowest = 0  # no bucket before this holds a node
        self.key_scale = 1.0
        self.moved = ints(n)
        self.work = 0

    def find(self) -> float:
        """Set `side` for the hierarchy's finest graph, which is connected, and return the cost."""
        self.grow(self.graph.levels - 1)
        for level in range(self.graph.levels - 2, -1, -1):
            for v in range(self.graph.first[level], self.graph.first[level + 1]):
                self.side[v] = self.side[self.graph.coarse[v]]
            self.take_stock(level)
            self.refine()
        return self.cost()

    def find_from_cut(self) -> float:
        """As `find`, but from the border of the heavier side of an edge cut."""
        self.edge_cut.find()
        heavier: cython.int = 0 if self.edge_cut.side_weight[0] > self.edge_cut.side_weight[1] else 1
        for v in range(self.graph.first[1]):
            self.side[v] = self.edge_cut.side[v]
            if self.side[v] == heavier and self.edge_cut.across[v]:
                self.side[v] = SEPARATOR
        self.take_stock(0)
        self.refine()
        return self.cost()

    def cost(self) -> float:
        return self.graph.cost_of_split(self.side_weight[SEPARATOR], self.side_weight[0], self.side_weight[1])

    def grow(self, level: cython.int) -> None:
        """Sweep a separator across the graph from each of a few seeds, and keep the best."""
        first, last = self.graph.first[level], self.graph.first[level + 1]
        best: float = inf
        for _ in range(SEEDS):
            for v in range(first, last):
                self.side[v] = 1
            self.side[first + self.graph.random_below(last - first)] = SEPARATOR
            self.take_stock(level)
            self.improve(0, last - first)
            self.refine()
            if self.cost() <= best:
                best = self.cost()
                for v in range(first, last):
                    self.best_side[v - first] = self.side[v]
        for v in range(first, last):
            self.side[v] = self.best_side[v - first]
        self.take_stock(level)

    def take_stock(self, level: cython.int) -> None:
        """Derive the rest of the state from `side`."""
        first, last = self.graph.first[level], self.graph.first[level + 1]
        self.side_weight[:] = 0
        self.count = 0
        for v in range(first, last):
            self.side_weight[self.side[v]] += self.graph.weight[v]
            if self.side[v] == SEPARATOR:
                self.members[self.count] = v
                self.count += 1
        self.key_scale = min(1.0, KEYS_PER_NODE * (last - first) / self.graph.total)
        self.work += last - first

    def refine(self) -> None:
        """Passes to each side in turn, the lighter first, until neither gains."""
        to: cython.int = 0 if self.side_weight[0] < self.side_weight[1] else 1
        for done in range(MOST_PASSES):
            gained: bool = self.improve(to, min(PATIENCE * min(self.count, MOST_PATIENCE), MOST_PATIENCE))
            if (done and not gained) or self.graph.alarm.has_rung:
                return
            to = 1 - to

    def improve(self, to: cython.int, patience: cython.int) -> bool:
        """One pass. Return whether it lowered the cost."""
        self.by_loss.clear(KEYS)
        self.lowest = KEYS
        for k in range(self.count):
            other = self.graph.random_below(k + 1)
            self.members[k], self.members[other] = self.members[other], self.members[k]
        for k in range(self.count):
            self.rate(self.members[k], 1 - to)
        best: float = self.cost()
        best_count = self.count
        best_moves: cython.int = 0
        moves: cython.int = 0
        while self.side_weight[1 - to] and moves - best_moves < patience and moves < self.count:
            while self.by_loss.head[self.lowest] < 0:
                self.lowest += 1
            v = self.by_loss.head[self.lowest]
            self.move(v, to)
            self.moved[moves] = v
            moves += 1
            cost: float = self.cost()
            if cost < best:
                best = cost
                best_count, best_moves = self.count, moves
            elif self.side_weight[1 - to] < SMALLEST_RATIO * self.side_weight[to] and best < inf:
                break
        for k in range(best_moves, moves):
            self.assign(self.moved[k], SEPARATOR)
        for k in range(best_count, self.count):
            self.assign(self.members[k], 1 - to)
        self.count = 0
        for k in range(best_count):
            if self.side[self.members[k]] == SEPARATOR:
                self.members[self.count] = self.members[k]
                self.count += 1
        self.graph.spend(self.work)
        self.work = 0
        return best_moves > 0

    def move(self, v: cython.int, to: cython.int) -> None:
        self.by_loss.remove(v)
        self.assign(v, to)
        self.count_reading(v)
        for e in range(self.graph.start[v], self.graph.start[v + 1]):
            if self.side[self.graph.index[e]] == 1 - to:
                self.pull(self.graph.index[e], 1 - to)

    def pull(self, v: cython.int, source: cython.int) -> None:
        """Into the separator, which makes its neighbours there cheaper to move."""
        self.assign(v, SEPARATOR)
        self.members[self.count] = v
        self.count += 1
        weight = self.graph.weight[v]
        for e in range(self.graph.start[v], self.graph.start[v + 1]):
            u = self.graph.index[e]
            if self.side[u] == SEPARATOR:
                self.loss[u] -= weight
                self.by_loss.remove(u)
                self.file(u)
                self.work += NODE_WORK
        self.rate(v, source)

    def rate(self, v: cython.int, source: cython.int) -> None:
        loss = -self.graph.weight[v]
        for e in range(self.graph.start[v], self.graph.start[v + 1]):
            u = self.graph.index[e]
            loss += self.graph.weight[u] * (1 if self.side[u] == source else 0)
        self.loss[v] = loss
        self.file(v)
        self.count_reading(v)

    def file(self, v: cython.int) -> None:
        key = cython.cast(cython.int, max(0.0, min(NEUTRAL_KEY + self.key_scale * self.loss[v], KEYS)))
        self.by_loss.insert(v, key)
        self.lowest = min(self.lowest, key)

    def assign(self, v: cython.int, side: cython.int) -> None:
        self.side_weight[self.side[v]] -= self.graph.weight[v]
        self.side_weight[side] += self.graph.weight[v]
        self.side[v] = side

    def count_reading(self, v: cython.int) -> None:
        self.work += NODE_WORK + ENTRY_WORK * (self.graph.start[v + 1] - self.graph.start[v])
