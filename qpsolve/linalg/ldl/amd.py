"""An ordering that keeps an LDLᵀ sparse, by eliminating a node of least approximate degree or fill each time.

An eliminated node becomes an element: the list of the variables that it has joined into a clique. A
variable's list has its elements first, then the variables that no element covers. Variables with equal
lists are indistinguishable, and are merged into a supervariable. Very dense nodes are ordered last.

A variable of degree d, with c of its neighbours in its newest element, would fill at most
(d(d - 1) - c(c - 1)) / 2 entries. A supervariable's score is that over the square root of its weight,
which lies between minimum fill and minimum mean fill.

Amestoy, Davis and Duff (1996), An approximate minimum degree ordering algorithm. Rothberg and Eisenstat
(1998), Node selection strategies for bottom-up sparse matrix ordering.
"""

import math

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Ints, ints
from qpsolve.linalg.buckets import Buckets
from qpsolve.linalg.clock import checkpoint, running_clock
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.line_storage import LineStorage

DENSE_FACTOR = 10.0  # a node with more than this × √n neighbours is set aside, or it would slow every step
DENSE_EXCESS = 10.0  # but only if it also has this × the average degree
MOST_SHARERS = 8  # more members lower a score no further, or one front would swallow the graph
KEYS_PER_DEGREE = 2  # a variable is filed under this × the square root of twice its score
NODE_WORK = 30  # counted for each node
ENTRY_WORK = 1  # and for each entry of a list that is scanned
LIST_OVERHEAD = 30  # entries that starting on a list, or comparing two, is worth


def minimum_degree_order(graph: SparseMatrix) -> Ints:
    return MinimumDegree(graph).run()


class MinimumDegree:
    def __init__(self, graph: SparseMatrix, by_fill: bool = False, stage: Ints | None = None) -> None:
        """`graph` is symmetric, without a diagonal.

        With `stage`, a node waits for those of lower stages, unless it can go with one of them at no cost.
        """
        n = graph.columns
        self.graph = graph
        self.n = n
        self.by_fill = by_fill
        self.current_stage = -1
        self.lists = LineStorage(n, 2 * graph.nnz + 4 * n)  # the quotient graph; it grows on demand
        self.remaining = 0  # variables that are not yet eliminated
        self.order = ints(n)
        self.placed = 0  # in `order` so far

        # By variable
        self.weight = ints(n)  # its members; negated while it is in the newest element, and 0 once it is gone
        self.degree = ints(n)  # an upper bound on its external degree
        self.key = ints(n)  # its score, rounded
        self.stage = ints(n) if stage is None else stage.copy()
        self.by_key = Buckets(n, KEYS_PER_DEGREE * n)  # those whose stage has come
        self.filed = 0  # their number
        self.lowest = 0  # no bucket before this holds one
        self.element_count = ints(n)  # at the head of its list
        self.next_member = np.full(n, -1, np.int32)  # links the members of a supervariable
        self.last_member = np.arange(n, dtype=np.int32)

        # By element
        self.size = ints(n)  # the weight of its variables, or 0 once it is absorbed
        self.outside = ints(n)  # the part of that which is not in the newest element

        # To find equal lists
        self.hash = ints(n)  # of each variable's list
        self.first_with_hash = np.full(n, -1, np.int32)
        self.next_with_hash = ints(n)

        self.stamp = 0
        self.seen = ints(n)  # a node is marked if this equals `stamp`
        self.work = NODE_WORK * n + ENTRY_WORK * graph.nnz
        self.alarm = Alarm()

    def run(self) -> Ints:
        with cython.nogil:
            self.load(self.graph)
            self.eliminate_all()
        running_clock().work += int(self.work)
        if self.alarm.has_rung:
            checkpoint()
        return np.asarray(self.order)

    def load(self, graph: SparseMatrix) -> None:
        average: float = 1.0 * graph.start[self.n] / max(self.n, 1)
        dense: float = max(DENSE_EXCESS * average, DENSE_FACTOR * math.sqrt(self.n))
        end = self.n
        for v in range(self.n):
            if graph.start[v + 1] - graph.start[v] > dense:
                end -= 1
                self.order[end] = v
            else:
                self.weight[v] = 1
        self.remaining = end
        self.by_key.clear(KEYS_PER_DEGREE * self.n)
        for v in range(self.n):
            if self.weight[v]:
                self.lists.open(v, graph.start[v + 1] - graph.start[v])
                for e in range(graph.start[v], graph.start[v + 1]):
                    if self.weight[graph.index[e]]:
                        self.lists.index[self.lists.end[v]] = graph.index[e]
                        self.lists.end[v] += 1
                self.degree[v] = self.lists.end[v] - self.lists.start[v]
                self.key[v] = self.score(v, 0)

    def score(self, v: cython.int, joined: cython.int) -> int:
        """`joined` of its neighbours are known to form a clique."""
        if not self.by_fill:
            return self.degree[v]
        fill: float = max(0.0, (self.degree[v] - 1.0) * self.degree[v] - (joined - 1.0) * joined)
        if self.weight[v] > 1:
            fill /= math.sqrt(min(self.weight[v], MOST_SHARERS))
        return cython.cast(cython.int, KEYS_PER_DEGREE * math.sqrt(fill))

    def file(self, v: cython.int) -> None:
        if self.stage[v] <= self.current_stage:
            self.by_key.insert(v, self.key[v])
            self.lowest = min(self.lowest, self.key[v])
            self.filed += 1

    def withdraw(self, v: cython.int) -> None:
        if self.stage[v] <= self.current_stage:
            self.by_key.remove(v)
            self.filed -= 1

    def choose_pivot(self) -> int:
        while not self.filed:
            self.current_stage += 1
            for v in range(self.n):
                if self.weight[v]:
                    self.file(v)
        while self.by_key.head[self.lowest] < 0:
            self.lowest += 1
        return self.by_key.head[self.lowest]

    def eliminate_all(self) -> None:
        while self.remaining and not self.alarm.has_rung:
            p = self.choose_pivot()
            self.form_element(p)
            self.compute_set_differences(p)
            scanned: cython.longlong = 0
            for e in range(self.lists.start[p], self.lists.end[p]):
                v = self.lists.index[e]
                scanned += LIST_OVERHEAD + self.lists.end[v] - self.lists.start[v]
                self.update_variable(v, p)
            self.work += ENTRY_WORK * scanned
            self.alarm.rings(ENTRY_WORK * scanned)
            for e in range(self.lists.start[p], self.lists.end[p]):
                if self.weight[self.lists.index[e]] < 0:
                    self.merge_indistinguishable(self.lists.index[e])
            self.finish_element(p)

    def form_element(self, p: cython.int) -> None:
        """Its variables are p's own and those of p's elements, which it absorbs."""
        self.withdraw(p)
        self.remaining -= self.weight[p]
        self.weight[p] = 0
        first, last = self.lists.start[p], self.lists.end[p]
        middle = first + self.element_count[p]
        self.lists.open(p, self.remaining)
        for e in range(first, middle):
            element = self.lists.index[e]
            if self.size[element]:
                self.gather_variables(p, self.lists.start[element], self.lists.end[element])
                self.size[element] = 0
        self.gather_variables(p, middle, last)
        self.lists.used = self.lists.end[p]

    def gather_variables(self, p: cython.int, first: cython.int, last: cython.int) -> None:
        for e in range(first, last):
            v = self.lists.index[e]
            if self.weight[v] > 0:
                self.size[p] += self.weight[v]
                self.weight[v] = -self.weight[v]
                self.lists.index[self.lists.end[p]] = v
                self.lists.end[p] += 1
                self.withdraw(v)

    def compute_set_differences(self, p: cython.int) -> None:
        """outside[e] ← the weight of element e that is not in element p."""
        self.stamp += 1
        for place in range(self.lists.start[p], self.lists.end[p]):
            v = self.lists.index[place]
            for e in range(self.lists.start[v], self.lists.start[v] + self.element_count[v]):
                element = self.lists.index[e]
                if self.seen[element] != self.stamp:
                    self.seen[element] = self.stamp
                    self.outside[element] = self.size[element]
                self.outside[element] += self.weight[v]  # which is negated

    def update_variable(self, v: cython.int, p: cython.int) -> None:
        """Prune its list, add p to it, and bound its degree outside p."""
        first = self.lists.start[v]
        degree = 0
        checksum: cython.longlong = 0
        kept = first
        for e in range(first, first + self.element_count[v]):
            element = self.lists.index[e]
            if element == p:
                continue
            if self.outside[element] <= 0:  # aggressive absorption: it lies within p
                self.size[element] = 0
                continue
            self.lists.index[kept] = element
            kept += 1
            degree += self.outside[element]
            checksum += element
        middle = kept
        for e in range(first + self.element_count[v], self.lists.end[v]):
            other = self.lists.index[e]
            if self.weight[other] > 0:
                self.lists.index[kept] = other
                kept += 1
                degree += self.weight[other]
                checksum += other
        if not degree:  # mass elimination: it has no neighbour but p's, so it goes with p at no cost
            self.size[p] += self.weight[v]
            self.remaining += self.weight[v]
            self.weight[v] = 0
            self.merge(v, p)
            return
        self.lists.index[kept] = self.lists.index[middle]  # p, or an element that it absorbed, left this room
        self.lists.index[middle] = p
        self.element_count[v] = middle - first + 1
        self.lists.end[v] = kept + 1
        self.degree[v] = min(self.degree[v], degree)
        self.hash[v] = checksum % self.n
        self.next_with_hash[v] = self.first_with_hash[self.hash[v]]
        self.first_with_hash[self.hash[v]] = v

    def merge_indistinguishable(self, v: cython.int) -> None:
        """Among the variables with v's hash."""
        kept = self.first_with_hash[self.hash[v]]
        self.first_with_hash[self.hash[v]] = -1
        while kept >= 0 and self.next_with_hash[kept] >= 0:
            self.stamp += 1
            for e in range(self.lists.start[kept], self.lists.end[kept]):
                self.seen[self.lists.index[e]] = self.stamp
            before = kept
            other = self.next_with_hash[kept]
            while other >= 0 and not self.alarm.rings(LIST_OVERHEAD):
                if self.has_marked_list(other, kept):
                    self.merge(other, kept)
                    self.next_with_hash[before] = self.next_with_hash[other]
                else:
                    before = other
                other = self.next_with_hash[other]
            kept = self.next_with_hash[kept]

    def has_marked_list(self, v: cython.int, like: cython.int) -> bool:
        if self.lists.end[v] - self.lists.start[v] != self.lists.end[like] - self.lists.start[like]:
            return False
        for e in range(self.lists.start[v], self.lists.end[v]):
            if self.seen[self.lists.index[e]] != self.stamp:
                return False
        return True

    def merge(self, gone: cython.int, kept: cython.int) -> None:
        self.weight[kept] += self.weight[gone]
        self.weight[gone] = 0
        self.stage[kept] = min(self.stage[kept], self.stage[gone])
        self.next_member[self.last_member[kept]] = gone
        self.last_member[kept] = self.last_member[gone]

    def finish_element(self, p: cython.int) -> None:
        """File its variables by their new scores, and order its members."""
        kept = self.lists.start[p]
        for e in range(self.lists.start[p], self.lists.end[p]):
            v = self.lists.index[e]
            if self.weight[v] < 0:
                self.weight[v] = -self.weight[v]
                self.degree[v] = min(self.degree[v] + self.size[p], self.remaining) - self.weight[v]
                self.key[v] = self.score(v, self.size[p] - self.weight[v])
                self.file(v)
                self.lists.index[kept] = v
                kept += 1
        self.lists.used = self.lists.end[p] = kept
        member = p
        while member >= 0:
            self.order[self.placed] = member
            self.placed += 1
            member = self.next_member[member]
