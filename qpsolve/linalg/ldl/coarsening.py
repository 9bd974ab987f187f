"""A graph with weights, and ever smaller ones that are made from it by contracting heavy edges.

All levels lie in one set of arrays and share one numbering of nodes, the finest first.

Karypis and Kumar (1998), A fast and high quality multilevel scheme for partitioning irregular graphs.
"""

from math import inf

import cython

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import ints
from qpsolve.linalg.chance import Chance

COARSEST = 100  # nodes, at which coarsening ends
HEAVIEST_SHARE = 0.02  # of the whole weight in one node, so that the coarsest graph can still be balanced
LEAST_SHRINKAGE = 0.9  # a level that would keep more than this share of the nodes is not worth having
SMALLEST_SHARE = 0.2  # a lighter side is penalized steeply, or dissection would only peel the graph
MOST_LEVELS = 40
NODE_ROOM = 3  # for all levels, as multiples of the finest. Coarsening ends where there is no more.
ENTRY_ROOM = 7
MOST_ENTRIES = 2**31 - 1
SHUFFLE_WINDOW = 64  # nodes are visited in an order that is random only locally, for the sake of the cache
NODE_WORK = 20  # counted for each node of a level that is contracted
ENTRY_WORK = 4  # and for each of its entries


class Hierarchy:
    def __init__(self, n: int, entries: int) -> None:
        """With room for a finest graph of that size."""
        nodes = NODE_ROOM * n + 1
        self.levels = 0
        self.first = ints(MOST_LEVELS + 1)  # node of each level
        self.total = 0  # the weight of any one level

        # By node
        self.start = ints(nodes + 1)
        self.weight = ints(nodes)
        self.coarse = ints(nodes)  # the node of the next level that it is part of
        self.next_member = ints(nodes)  # of that same node, or -1
        self.first_member = ints(nodes)  # on the level before
        self.place = ints(nodes)  # of the latest edge to it

        # By entry
        self.index = ints(min(ENTRY_ROOM * entries + 1, MOST_ENTRIES))
        self.edge_weight = ints(len(self.index))

        self.visits = ints(n)
        self.chance = Chance(0, warm_up=0)
        self.work = 0
        self.alarm = Alarm()

    def spend(self, work: cython.longlong) -> None:
        self.work += work
        self.alarm.rings(work)

    def random_below(self, limit: cython.int) -> int:
        """`Chance.below`, with a shift in place of its division."""
        return (self.chance.draw() * cython.cast(cython.longlong, limit)) >> 31

    def cost_of_split(self, between: float, one: float, other: float) -> float:
        """The weight of what lies between two sides, over the product of theirs."""
        light: float = min(one, other)
        if light == 0.0:
            return inf
        shortfall: float = max(1.0, SMALLEST_SHARE * (one + other) / light)
        return between * shortfall * shortfall / (one * other)

    def coarsen(self) -> None:
        """Replace all levels but the finest."""
        self.levels = 1
        while self.levels < MOST_LEVELS and not self.alarm.has_rung:
            first, last = self.first[self.levels - 1], self.first[self.levels]
            entries = self.start[last] - self.start[first]
            if last - first <= COARSEST:
                return
            if last - first > len(self.weight) - last or entries > len(self.index) - self.start[last]:
                return
            self.spend(NODE_WORK * cython.cast(cython.longlong, last - first))
            self.spend(ENTRY_WORK * cython.cast(cython.longlong, entries))
            end = self.match(first, last)
            if end - last > LEAST_SHRINKAGE * (last - first):
                return
            self.contract(last, end)
            self.levels += 1
            self.first[self.levels] = end

    def match(self, first: cython.int, last: cython.int) -> int:
        """Pair the nodes into new ones, and return where those end. One without a partner joins a pair."""
        for k in range(last - first):
            other = k - self.random_below(min(k + 1, SHUFFLE_WINDOW))
            self.visits[k] = self.visits[other]
            self.visits[other] = first + k
            self.coarse[first + k] = -1
        end = last
        for k in range(last - first):
            v = self.visits[k]
            if self.coarse[v] >= 0:
                continue
            partner = self.best_partner(v)
            if partner >= 0 and self.coarse[partner] >= 0:
                self.join(v, self.coarse[partner])
                continue
            self.weight[end] = 0
            self.first_member[end] = -1
            self.join(v, end)
            if partner >= 0:
                self.join(partner, end)
            end += 1
        return end

    def best_partner(self, v: cython.int) -> int:
        """A light neighbour across a heavy edge, and one that is still single if possible; or -1."""
        room: float = HEAVIEST_SHARE * self.total - self.weight[v]
        best: cython.int = -1
        best_rating: float = 0.0
        for e in range(self.start[v], self.start[v + 1]):
            u = self.index[e]
            if self.coarse[u] < 0 and self.weight[u] <= room:
                rating: float = 1.0 * self.edge_weight[e] * self.edge_weight[e]
                if rating > best_rating * self.weight[u]:
                    best, best_rating = u, rating / self.weight[u]
        if best >= 0:
            return best
        for e in range(self.start[v], self.start[v + 1]):
            pair = self.coarse[self.index[e]]
            if pair >= 0 and self.weight[pair] <= room:
                rating = 1.0 * self.edge_weight[e] * self.edge_weight[e]
                if rating > best_rating * self.weight[pair]:
                    best, best_rating = self.index[e], rating / self.weight[pair]
        return best

    def join(self, v: cython.int, node: cython.int) -> None:
        self.coarse[v] = node
        self.weight[node] += self.weight[v]
        self.next_member[v] = self.first_member[node]
        self.first_member[node] = v

    def contract(self, first: cython.int, last: cython.int) -> None:
        """Give these new nodes their members' edges, adding up parallel ones."""
        for node in range(first, last):
            self.place[node] = -1
        used = self.start[first]
        for node in range(first, last):
            begin = used
            v = self.first_member[node]
            while v >= 0:
                for e in range(self.start[v], self.start[v + 1]):
                    other = self.coarse[self.index[e]]
                    if self.place[other] >= begin:
                        self.edge_weight[self.place[other]] += self.edge_weight[e]
                    elif other != node:
                        self.place[other] = used
                        self.index[used] = other
                        self.edge_weight[used] = self.edge_weight[e]
                        used += 1
                v = self.next_member[v]
            self.start[node + 1] = used
