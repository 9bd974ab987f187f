"""The changes of bounds that lead from the root to each open node, shared among relatives."""

import cython

from qpsolve.linalg.arrays import enlarged, floats, ints

FIRST_CAPACITY = 64


class Paths:
    """A path is the number of its last change, or -1 if it is empty.

    Changes lie in arrays and count their users, so that a path of any length is freed by a loop.
    """

    def __init__(self) -> None:
        self.parent = ints(FIRST_CAPACITY)  # the change before it; for a free place, the next free one
        self.length = ints(FIRST_CAPACITY)  # of the path that it ends
        self.users = ints(FIRST_CAPACITY)
        self.variable = ints(FIRST_CAPACITY)
        self.lower, self.upper = floats(FIRST_CAPACITY), floats(FIRST_CAPACITY)
        self.is_branching = ints(FIRST_CAPACITY)  # or else it follows from the changes before it
        self.used = 0
        self.free = -1

    def extended(
        self, path: cython.int, j: cython.int, lower: float, upper: float, is_branching: bool
    ) -> int:
        """A path with one more change. The caller is its one user."""
        change = self.new_change()
        self.parent[change] = path
        self.length[change] = self.length_of(path) + 1
        self.users[change] = 1
        self.variable[change] = j
        self.lower[change], self.upper[change] = lower, upper
        self.is_branching[change] = is_branching
        self.hold(path)
        return change

    def length_of(self, path: cython.int) -> int:
        return 0 if path < 0 else self.length[path]

    def hold(self, path: cython.int) -> None:
        if path >= 0:
            self.users[path] += 1

    def release(self, path: cython.int) -> None:
        while path >= 0:
            self.users[path] -= 1
            if self.users[path]:
                return
            parent = self.parent[path]
            self.parent[path], self.free = self.free, path
            path = parent

    def new_change(self) -> int:
        if self.free >= 0:
            change, self.free = self.free, self.parent[self.free]
            return change
        if self.used == len(self.parent):
            with cython.gil:
                self.grow()
        self.used += 1
        return self.used - 1

    def grow(self) -> None:
        room = 2 * self.used
        self.parent = enlarged(self.parent, room)
        self.length = enlarged(self.length, room)
        self.users = enlarged(self.users, room)
        self.variable = enlarged(self.variable, room)
        self.lower, self.upper = enlarged(self.lower, room), enlarged(self.upper, room)
        self.is_branching = enlarged(self.is_branching, room)
