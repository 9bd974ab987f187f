"""What a reader collects, line by line."""

import cython

from qpsolve.formats.common.table import Table
from qpsolve.linalg.arrays import enlarged, floats, ints

FIRST_CAPACITY = 512  # records
GROWTH = 4  # of the capacity when it is reached
EMPTY = Table(ints(0), ints(0), floats(0), ints(0))


class Records:
    """A growing `Table`. Its arrays come with the first record, since a reader leaves most tables empty."""

    def __init__(self, expected: int = 0) -> None:
        self.count = 0
        self.capacity = 0
        self.first_capacity = max(expected, FIRST_CAPACITY)
        self.arrays = EMPTY

    def add(self, owner: cython.int, target: cython.int, value: float, line: cython.int) -> int:
        k = self.count
        if k == self.capacity:
            self.grow()
        self.owner[k] = owner
        self.target[k] = target
        self.value[k] = value
        self.line[k] = line
        self.count += 1
        return 0

    def grow(self) -> int:
        self.capacity = max(GROWTH * self.count, self.first_capacity)
        self.arrays = Table._make([enlarged(array, self.capacity) for array in self.arrays])
        self.owner, self.target, self.value, self.line = self.arrays
        return 0

    def table(self) -> Table:
        return self.arrays.where(slice(self.count)) if self.count else EMPTY
