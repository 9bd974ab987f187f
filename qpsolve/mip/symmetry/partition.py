"""An ordered partition of a weighted graph's vertices, refined until it is equitable.

It is equitable when the vertices of each cell have the same weights towards every cell. No step depends on
how the vertices are numbered, so two refinements that an automorphism relates have their cells in the same
places, and the same trace.

McKay (1981), Practical graph isomorphism.
"""

import cython
import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints, floats, ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.linalg.heap import Heap

TRACE_FACTOR = 1_000_003
TRACE_MODULUS = 2_147_483_647
EDGE_WORK = 3
SORT_WORK = 20


def codes_of(weights: Floats) -> Floats:
    """Positive whole numbers, whose sums are exact in any order, and seldom equal by chance."""
    bits = weights.view(np.uint64)
    for _ in range(2):
        bits = (bits ^ (bits >> np.uint64(32))) * np.uint64(0x9E3779B97F4A7C15)
    return (bits >> np.uint64(38)) + 1.0


class Partition:
    """A cell is a range of places, and is known by the first of them."""

    def __init__(self, graph: SparseMatrix, colours: Ints) -> None:
        """The colours are 0, 1, 2 and so on, and give the first cells."""
        size = len(colours)
        counts = np.bincount(colours)
        starts = np.cumsum(counts) - counts
        self.size = size
        self.start = graph.indptr
        self.neighbour = graph.indices
        self.code = codes_of(graph.data)
        self.vertex = as_ints(np.argsort(colours, kind="stable"))  # by place
        self.place = as_ints(np.argsort(self.vertex))  # by vertex
        self.cell = as_ints(starts[colours])  # by vertex
        self.end = as_ints(np.repeat(starts + counts, counts))  # by cell
        self.trace = 0  # a hash of the splits since `individualize`
        self.work = 0

        # What has happened, for `undo`
        self.splits = 0
        self.fragment = ints(size)
        self.parent = ints(size)  # the cell that each fragment left
        self.singletons = 0
        self.singleton = ints(size)

        # The cells by which others are still to be split
        self.waiting = 0
        self.splitter = ints(size)
        self.is_waiting = ints(size)

        # One splitter's effect
        self.members = ints(size)
        self.weight = floats(size)  # by vertex
        self.touches = ints(size)  # by cell; its touched vertices are at its end
        self.touched_cells = Heap(size)
        self.sorter = Heap(size)
        for cell in starts[np.argsort(-counts, kind="stable")]:
            self.enqueue(cell)

    def enqueue(self, cell: cython.int) -> None:
        if not self.is_waiting[cell]:
            self.is_waiting[cell] = True
            self.splitter[self.waiting] = cell
            self.waiting += 1

    def move(self, v: cython.int, place: cython.int) -> None:
        other = self.vertex[place]
        self.vertex[self.place[v]] = other
        self.place[other] = self.place[v]
        self.vertex[place] = v
        self.place[v] = place

    def individualize(self, v: cython.int) -> None:
        """Give a vertex, which is not alone, a cell of its own at the end of its old one, and refine."""
        cell = self.cell[v]
        self.trace = 0
        self.touch(v, 1.0)
        self.touched_cells.count = 0
        self.split(cell)
        self.refine()

    def refine(self) -> None:
        while self.waiting:
            self.waiting -= 1
            cell = self.splitter[self.waiting]
            self.is_waiting[cell] = False
            count = self.end[cell] - cell
            for k in range(count):
                self.members[k] = self.vertex[cell + k]
            for k in range(count):
                v = self.members[k]
                for e in range(self.start[v], self.start[v + 1]):
                    self.touch(self.neighbour[e], self.code[e])
                self.work += EDGE_WORK * (self.start[v + 1] - self.start[v] + 1)
            while self.touched_cells.count:
                self.split(self.touched_cells.pop())

    def touch(self, v: cython.int, code: float) -> None:
        cell = self.cell[v]
        if self.end[cell] == cell + 1:
            return
        if self.weight[v] == 0.0:
            if not self.touches[cell]:
                self.touched_cells.push(cell, cell)
            self.touches[cell] += 1
            self.move(v, self.end[cell] - self.touches[cell])
        self.weight[v] += code

    def split(self, cell: cython.int) -> None:
        """By weight. All the fragments become splitters, but for the largest, which the others determine."""
        end = self.end[cell]
        first_touched = end - self.touches[cell]
        self.touches[cell] = 0
        self.sort(first_touched, end)
        splits = self.splits
        current = cell
        last_weight: float = 0.0
        for place in range(first_touched, end):
            v = self.vertex[place]
            if self.weight[v] != last_weight:
                last_weight = self.weight[v]
                self.trace = (
                    self.trace * TRACE_FACTOR + place + cython.cast(cython.longlong, last_weight)
                ) % TRACE_MODULUS
                if place > cell:
                    self.end[current] = place
                    current = place
                    self.fragment[self.splits] = place
                    self.parent[self.splits] = cell
                    self.splits += 1
            self.cell[v] = current
            self.weight[v] = 0.0
        self.end[current] = end
        if current == cell:
            return
        largest = cell
        for k in range(splits, self.splits):
            current = self.fragment[k]
            if not self.is_waiting[cell] and self.end[current] - current > self.end[largest] - largest:
                largest = current
        self.note_fragment(cell, largest)
        for k in range(splits, self.splits):
            self.note_fragment(self.fragment[k], largest)

    def note_fragment(self, cell: cython.int, largest: cython.int) -> None:
        if cell != largest:
            self.enqueue(cell)
        if self.end[cell] == cell + 1:
            self.singleton[self.singletons] = cell
            self.singletons += 1

    def sort(self, first: cython.int, end: cython.int) -> None:
        for place in range(first, end):
            self.sorter.push(self.weight[self.vertex[place]], self.vertex[place])
        for place in range(first, end):
            v = self.sorter.pop()
            self.vertex[place] = v
            self.place[v] = place
        self.work += SORT_WORK * (end - first)

    def undo(self, splits: cython.int, singletons: cython.int) -> None:
        """Go back to when the two counts had these values. The order within a cell is not restored."""
        self.singletons = singletons
        while self.splits > splits:
            self.splits -= 1
            fragment = self.fragment[self.splits]
            parent = self.parent[self.splits]
            for place in range(fragment, self.end[fragment]):
                self.cell[self.vertex[place]] = parent
            self.end[parent] = max(self.end[parent], self.end[fragment])
            self.work += self.end[fragment] - fragment
