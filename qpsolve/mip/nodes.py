"""An open node is a bound, a packed basis, and a path of bound changes that it shares with its relatives."""

from typing import Any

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
        self.used = 0
        self.free = -1

    def extended(self, path: cython.int, j: cython.int, lower: float, upper: float) -> int:
        """A path with one more change. The caller is its one user."""
        change = self.new_change()
        self.parent[change] = path
        self.length[change] = self.length_of(path) + 1
        self.users[change] = 1
        self.variable[change] = j
        self.lower[change], self.upper[change] = lower, upper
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
            room = 2 * self.used
            self.parent, self.length = enlarged(self.parent, room), enlarged(self.length, room)
            self.users, self.variable = enlarged(self.users, room), enlarged(self.variable, room)
            self.lower, self.upper = enlarged(self.lower, room), enlarged(self.upper, room)
        self.used += 1
        return self.used - 1


class Node:
    """The last change of its path is the branching, which moved its variable by `distance`."""

    def __init__(self, path: cython.int, depth: cython.int, bound: float, saved: Any) -> None:
        self.path = path
        self.depth, self.bound, self.saved = depth, bound, saved
        self.parent_objective, self.distance, self.up = bound, 0.0, False
        self.least_bound = bound  # in a plunge: of this node and those beneath it
