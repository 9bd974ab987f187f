"""A binary heap of integers, smallest key first, for loops that cannot call `heapq`."""

import cython

from qpsolve.linalg.arrays import floats, ints


class Heap:
    def __init__(self, capacity: int) -> None:
        self.count = 0
        self.key, self.item = floats(capacity + 1), ints(capacity + 1)

    def push(self, key: float, item: cython.int) -> None:
        place = self.count
        self.count += 1
        while place and self.key[(place - 1) >> 1] > key:
            parent = (place - 1) >> 1
            self.key[place], self.item[place] = self.key[parent], self.item[parent]
            place = parent
        self.key[place], self.item[place] = key, item

    def pop(self) -> int:
        """Remove and return the item whose key is `key[0]`."""
        smallest = self.item[0]
        self.count -= 1
        key, item = self.key[self.count], self.item[self.count]
        place: cython.int = 0
        while 2 * place + 1 < self.count:
            child = 2 * place + 1
            if child + 1 < self.count and self.key[child + 1] < self.key[child]:
                child += 1
            if key <= self.key[child]:
                break
            self.key[place], self.item[place] = self.key[child], self.item[child]
            place = child
        self.key[place], self.item[place] = key, item
        return smallest
