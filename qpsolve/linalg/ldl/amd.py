"""An approximate minimum degree ordering (after Amestoy, Davis and Duff, 1996), to keep an LDLᵀ sparse.

An eliminated node becomes an element: the list of the variables that it has joined into a clique. A
variable's list has its elements first, then the variables that no element covers. Variables with equal
lists are merged, and `weight` counts them; it is negative while they belong to the newest element.
Very dense nodes are set aside and ordered last.
"""

import math

import cython
import numpy as np

from qpsolve.linalg.alarm import Alarm
from qpsolve.linalg.arrays import Ints, ints
from qpsolve.linalg.buckets import Buckets
from qpsolve.linalg.clock import checkpoint
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.line_storage import LineStorage


def minimum_degree_order(graph: SparseMatrix) -> Ints:
    """`graph` is symmetric, without a diagonal."""
    ordering: MinimumDegree = MinimumDegree(graph.columns, graph.nnz)
    with cython.nogil:
        ordering.load(graph)
        ordering.eliminate_all()
    if ordering.alarm.has_rung:
        checkpoint()
    return np.asarray(ordering.order)


class MinimumDegree:
    def __init__(self, n: int, entries: int) -> None:
        self.n, self.left, self.placed, self.stamp = n, 0, 0, 0
        self.lists, self.by_degree = LineStorage(n, 2 * entries + 4 * n), Buckets(n, n)
        self.weight, self.degree, self.elements = ints(n), ints(n), ints(n)
        self.size, self.outside, self.seen = ints(n), ints(n), ints(n)  # of elements; size 0 is absorbed
        self.code, self.first_with_code, self.next_with_code = ints(n), np.full(n, -1, np.int32), ints(n)
        self.next_member, self.last_member = np.full(n, -1, np.int32), np.arange(n, dtype=np.int32)
        self.order = ints(n)
        self.alarm = Alarm()

    def load(self, graph: SparseMatrix) -> None:
        dense, end = max(16.0, 10.0 * math.sqrt(self.n)), self.n
        for v in range(self.n):
            if graph.start[v + 1] - graph.start[v] > dense:
                end -= 1
                self.order[end] = v
            else:
                self.weight[v] = 1
        self.left = end
        self.by_degree.empty(self.n)
        for v in range(self.n):
            if self.weight[v]:
                self.lists.open(v, graph.start[v + 1] - graph.start[v])
                for e in range(graph.start[v], graph.start[v + 1]):
                    self.lists.index[self.lists.end[v]] = graph.index[e]
                    self.lists.end[v] += self.weight[graph.index[e]]
                self.degree[v] = self.lists.end[v] - self.lists.start[v]
                self.by_degree.insert(v, self.degree[v])

    def eliminate_all(self) -> None:
        lowest: cython.int = 0
        while self.left and not self.alarm.has_rung:
            while self.by_degree.head[lowest] < 0:
                lowest += 1
            p = self.by_degree.head[lowest]
            self.form_element(p)
            self.measure_elements(p)
            scanned: cython.longlong = 0
            for e in range(self.lists.start[p], self.lists.end[p]):
                v = self.lists.index[e]
                scanned += 5 + self.lists.end[v] - self.lists.start[v]
                self.update_variable(v, p)
            self.alarm.rings(4 * scanned)
            for e in range(self.lists.start[p], self.lists.end[p]):
                if self.weight[self.lists.index[e]] < 0:
                    self.merge_twins(self.lists.index[e])
            lowest = self.finish_element(p, lowest)

    def form_element(self, p: cython.int) -> None:
        """Its variables are p's own and those of p's elements, which it absorbs."""
        self.by_degree.remove(p)
        self.left -= self.weight[p]
        self.weight[p] = 0
        first, middle, last = self.lists.start[p], self.lists.start[p] + self.elements[p], self.lists.end[p]
        self.lists.open(p, self.left)
        for e in range(first, middle):
            element = self.lists.index[e]
            if self.size[element]:
                self.take_in(p, self.lists.start[element], self.lists.end[element])
                self.size[element] = 0
        self.take_in(p, middle, last)
        self.lists.used = self.lists.end[p]

    def take_in(self, p: cython.int, first: cython.int, last: cython.int) -> None:
        for e in range(first, last):
            v = self.lists.index[e]
            if self.weight[v] > 0:
                self.size[p] += self.weight[v]
                self.weight[v] = -self.weight[v]
                self.lists.index[self.lists.end[p]] = v
                self.lists.end[p] += 1
                self.by_degree.remove(v)

    def measure_elements(self, p: cython.int) -> None:
        """outside[e] ← the weight of element e that is not in element p."""
        self.stamp += 1
        for place in range(self.lists.start[p], self.lists.end[p]):
            v = self.lists.index[place]
            for e in range(self.lists.start[v], self.lists.start[v] + self.elements[v]):
                element = self.lists.index[e]
                if self.seen[element] != self.stamp:
                    self.seen[element], self.outside[element] = self.stamp, self.size[element]
                self.outside[element] += self.weight[v]

    def update_variable(self, v: cython.int, p: cython.int) -> None:
        """Prune its list, add p to it, and bound its degree outside p."""
        first, degree = self.lists.start[v], 0
        code: cython.longlong = 0
        kept = first
        for e in range(first, first + self.elements[v]):
            element = self.lists.index[e]
            if element == p or self.outside[element] <= 0:  # it lies within p
                self.size[element] = self.size[element] if element == p else 0
                continue
            self.lists.index[kept] = element
            kept, degree, code = kept + 1, degree + self.outside[element], code + element
        middle = kept
        for e in range(first + self.elements[v], self.lists.end[v]):
            other = self.lists.index[e]
            if self.weight[other] > 0:
                self.lists.index[kept] = other
                kept, degree, code = kept + 1, degree + self.weight[other], code + other
        if not degree:  # it has no neighbour but p's, so it goes with p at no cost
            self.size[p] += self.weight[v]
            self.left += self.weight[v]
            self.weight[v] = 0
            self.merge(v, p)
            return
        self.lists.index[kept] = self.lists.index[middle]  # p, or an element that it absorbed, left this room
        self.lists.index[middle] = p
        self.elements[v], self.lists.end[v] = middle - first + 1, kept + 1
        self.degree[v], self.code[v] = min(self.degree[v], degree), code % self.n
        self.next_with_code[v], self.first_with_code[self.code[v]] = self.first_with_code[self.code[v]], v

    def merge_twins(self, v: cython.int) -> None:
        """Among the variables with v's code."""
        kept, self.first_with_code[self.code[v]] = self.first_with_code[self.code[v]], -1
        while kept >= 0 and self.next_with_code[kept] >= 0:
            self.stamp += 1
            for e in range(self.lists.start[kept], self.lists.end[kept]):
                self.seen[self.lists.index[e]] = self.stamp
            before, other = kept, self.next_with_code[kept]
            while other >= 0 and not self.alarm.rings(4):
                if self.has_marked_list(other, kept):
                    self.merge(other, kept)
                    self.next_with_code[before] = self.next_with_code[other]
                else:
                    before = other
                other = self.next_with_code[other]
            kept = self.next_with_code[kept]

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
        self.next_member[self.last_member[kept]], self.last_member[kept] = gone, self.last_member[gone]

    def finish_element(self, p: cython.int, lowest: cython.int) -> int:
        """File its variables by their new degrees, order its members, and return the lowest degree."""
        kept = self.lists.start[p]
        for e in range(self.lists.start[p], self.lists.end[p]):
            v = self.lists.index[e]
            if self.weight[v] < 0:
                self.weight[v] = -self.weight[v]
                self.degree[v] = min(self.degree[v] + self.size[p], self.left) - self.weight[v]
                self.by_degree.insert(v, self.degree[v])
                lowest = min(lowest, self.degree[v])
                self.lists.index[kept] = v
                kept += 1
        self.lists.used = self.lists.end[p] = kept
        while p >= 0:
            self.order[self.placed], p = p, self.next_member[p]
            self.placed += 1
        return lowest
