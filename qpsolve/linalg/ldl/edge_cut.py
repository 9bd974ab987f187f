"""Two sides of similar weight, with light edges between them.

On a coarse graph whose nodes have many neighbours, nearly all nodes border on any cut, and a separator says
little about the one on the finest graph. The weight of the cut edges is the same on every level.

Fiduccia and Mattheyses (1982), A linear-time heuristic for improving network partitions.
"""

from math import inf

import cython

from qpsolve.linalg.arrays import ints
from qpsolve.linalg.buckets import Buckets
from qpsolve.linalg.ldl.coarsening import Hierarchy

SEEDS = 4  # from which a side is grown on the coarsest graph
MOST_PASSES = 6  # on one level
PATIENCE = 200  # moves without a gain that end a pass
PATIENT_SHARE = 4  # or one in so many nodes, if that is fewer

# Moves are filed by the weight that they add to the cut.
KEYS = 511
NEUTRAL_KEY = 255  # of a move that adds none

NODE_WORK = 6  # counted for each node whose list is read
ENTRY_WORK = 2  # and for each entry of it

# The state of a node in a pass
INSIDE = 0
FILED = 1
MOVED = 2


class EdgeCut:
    def __init__(self, graph: Hierarchy, n: int) -> None:
        nodes = len(graph.weight)
        self.graph = graph
        self.first = 0  # node of the current level
        self.last = 0
        self.side = ints(nodes)
        self.side_weight = ints(2)
        self.cut = 0
        self.across = ints(nodes)  # the weight of a node's cut edges
        self.loss = ints(nodes)  # what moving it would add to the cut
        self.best_side = ints(n)  # of the seeds so far

        # In a pass
        self.state = ints(nodes)
        self.by_loss = Buckets(nodes, KEYS)
        self.lowest = 0  # no bucket before this holds a node
        self.key_scale = 1.0
        self.moved = ints(n)

    def find(self) -> None:
        """Set `side` and `across` for the finest graph of the hierarchy."""
        self.grow(self.graph.levels - 1)
        for level in range(self.graph.levels - 2, -1, -1):
            self.enter(level)
            for v in range(self.first, self.last):
                self.side[v] = self.side[self.graph.coarse[v]]
            self.take_stock()
            self.refine()

    def cost(self) -> float:
        return self.graph.cost_of_split(self.cut, self.side_weight[0], self.side_weight[1])

    def enter(self, level: cython.int) -> None:
        self.first, self.last = self.graph.first[level], self.graph.first[level + 1]

    def grow(self, level: cython.int) -> None:
        self.enter(level)
        best: float = inf
        for _ in range(SEEDS):
            for v in range(self.first, self.last):
                self.side[v] = 1
            self.side[self.first + self.graph.random_below(self.last - self.first)] = 0
            self.take_stock()
            self.improve(0, self.last - self.first)
            self.refine()
            if self.cost() <= best:
                best = self.cost()
                for v in range(self.first, self.last):
                    self.best_side[v - self.first] = self.side[v]
        for v in range(self.first, self.last):
            self.side[v] = self.best_side[v - self.first]
        self.take_stock()

    def take_stock(self) -> None:
        """Derive the rest of the state from `side`."""
        self.side_weight[:] = 0
        self.cut = 0
        heaviest: cython.int = 1
        for v in range(self.first, self.last):
            across: cython.int = 0
            total: cython.int = 0
            for e in range(self.graph.start[v], self.graph.start[v + 1]):
                total += self.graph.edge_weight[e]
                across += self.graph.edge_weight[e] * (self.side[self.graph.index[e]] ^ self.side[v])
            self.across[v] = across
            self.loss[v] = total - across - across
            self.cut += across * self.side[v]
            self.side_weight[self.side[v]] += self.graph.weight[v]
            heaviest = max(heaviest, total)
        self.key_scale = min(1.0, 1.0 * NEUTRAL_KEY / heaviest)
        self.graph.spend(self.graph.start[self.last] - self.graph.start[self.first])

    def refine(self) -> None:
        """Passes to each side in turn, the lighter first, until neither gains."""
        to: cython.int = 0 if self.side_weight[0] < self.side_weight[1] else 1
        for done in range(MOST_PASSES):
            gained: bool = self.improve(to, min(PATIENCE, 1 + (self.last - self.first) // PATIENT_SHARE))
            if (done and not gained) or self.graph.alarm.has_rung:
                return
            to = 1 - to

    def improve(self, to: cython.int, patience: cython.int) -> bool:
        """One pass, which moves nodes to one side only. Return whether it lowered the cost."""
        self.by_loss.clear(KEYS)
        self.lowest = KEYS
        for v in range(self.first, self.last):
            self.state[v] = MOVED if self.side[v] == to else INSIDE
            if self.across[v]:
                self.file(v)
        self.graph.spend(self.last - self.first)
        best: float = self.cost()
        best_moves: cython.int = 0
        moves: cython.int = 0
        while self.cut and moves - best_moves < patience:
            while self.by_loss.head[self.lowest] < 0:
                self.lowest += 1
            v = self.by_loss.head[self.lowest]
            self.by_loss.remove(v)
            self.state[v] = MOVED
            self.flip(v)
            for e in range(self.graph.start[v], self.graph.start[v + 1]):
                self.file(self.graph.index[e])
            self.moved[moves] = v
            moves += 1
            if self.cost() < best:
                best, best_moves = self.cost(), moves
        for k in range(best_moves, moves):
            self.flip(self.moved[k])
        return best_moves > 0

    def flip(self, v: cython.int) -> None:
        self.side_weight[self.side[v]] -= self.graph.weight[v]
        self.side[v] = 1 - self.side[v]
        self.side_weight[self.side[v]] += self.graph.weight[v]
        self.cut += self.loss[v]
        self.across[v] += self.loss[v]
        self.loss[v] = -self.loss[v]
        for e in range(self.graph.start[v], self.graph.start[v + 1]):
            u = self.graph.index[e]
            change = self.graph.edge_weight[e] * (2 * (self.side[u] ^ self.side[v]) - 1)
            self.across[u] += change
            self.loss[u] -= 2 * change
        self.graph.spend(NODE_WORK + ENTRY_WORK * (self.graph.start[v + 1] - self.graph.start[v]))

    def file(self, v: cython.int) -> None:
        if self.state[v] == MOVED:
            return
        if self.state[v] == FILED:
            self.by_loss.remove(v)
        self.state[v] = FILED
        key = cython.cast(cython.int, NEUTRAL_KEY + 0.5 + self.key_scale * self.loss[v])
        self.by_loss.insert(v, key)
        self.lowest = min(self.lowest, key)
