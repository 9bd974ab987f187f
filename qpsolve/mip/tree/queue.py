"""A binary heap of nodes from which any can be removed. Of equal keys, the newest comes first."""

import cython
import numpy as np

from qpsolve.linalg.arrays import enlarged, floats, ints


class NodeQueue:
    def __init__(self, capacity: int) -> None:
        self.count = 0
        self.pushed = 0
        self.node = ints(capacity)  # by place in the heap

        # By node
        self.place = ints(capacity)
        self.key = floats(capacity)
        self.turn = np.zeros(capacity, np.int64)

    def grow(self, capacity: int) -> None:
        self.node = enlarged(self.node, capacity)
        self.place = enlarged(self.place, capacity)
        self.key = enlarged(self.key, capacity)
        self.turn = enlarged(self.turn, capacity)

    def push(self, node: cython.int, key: float) -> None:
        self.pushed += 1
        self.key[node] = key
        self.turn[node] = self.pushed
        self.count += 1
        self.settle(node, self.count - 1)

    def remove(self, node: cython.int) -> None:
        self.count -= 1
        if self.place[node] < self.count:
            self.settle(self.node[self.count], self.place[node])

    def precedes(self, a: cython.int, b: cython.int) -> bool:
        return self.key[a] < self.key[b] or (self.key[a] == self.key[b] and self.turn[a] > self.turn[b])

    def settle(self, node: cython.int, place: cython.int) -> None:
        """Into an empty place, or above or below it."""
        while place and self.precedes(node, self.node[(place - 1) >> 1]):
            self.put(self.node[(place - 1) >> 1], place)
            place = (place - 1) >> 1
        while 2 * place + 1 < self.count:
            child = 2 * place + 1
            if child + 1 < self.count and self.precedes(self.node[child + 1], self.node[child]):
                child += 1
            if not self.precedes(self.node[child], node):
                break
            self.put(self.node[child], place)
            place = child
        self.put(node, place)

    def put(self, node: cython.int, place: cython.int) -> None:
        self.node[place] = node
        self.place[node] = place
