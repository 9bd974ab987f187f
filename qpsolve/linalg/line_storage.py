"""Sparse rows or columns ("lines") that grow and shrink inside one pair of arrays."""

import cython

from qpsolve.linalg.arrays import enlarged, floats, ints


class LineStorage:
    """Line k holds the entries start[k]..end[k] and has room up to limit[k].

    A line that outgrows its room moves to the end with twice as much, so the holes left behind never
    outweigh the live entries and are not collected until the owner starts again with `used = 0`.
    """

    def __init__(self, lines: int, entries: int) -> None:
        self.start, self.end = ints(lines), ints(lines)
        self.limit = ints(lines)
        self.index, self.value = ints(entries), floats(entries)
        self.used = 0  # places given to lines, with their spare room and the holes
        self.enlargements = 0  # times that the arrays had to grow

    def reserve(self, entries: cython.int) -> None:
        """Make sure that so many entries fit after `used`."""
        if self.used + entries > len(self.index):
            with cython.gil:
                self.index = enlarged(self.index, 2 * (self.used + entries))
                self.value = enlarged(self.value, len(self.index))
            self.enlargements += 1

    def open(self, line: cython.int, room: cython.int) -> None:
        """Start an empty line."""
        if self.used + room > len(self.index):
            self.reserve(room)
        self.start[line] = self.end[line] = self.used
        self.used += room
        self.limit[line] = self.used

    def widen(self, line: cython.int, extra: cython.int) -> None:
        """Make room for `extra` more entries."""
        first = self.start[line]
        length = self.end[line] - first
        if self.end[line] + extra <= self.limit[line]:
            return
        self.open(line, 2 * (length + extra) + 2)
        moved = self.start[line]
        for k in range(length):
            self.index[moved + k], self.value[moved + k] = self.index[first + k], self.value[first + k]
        self.end[line] = moved + length

    def append(self, line: cython.int, index: cython.int, value: float) -> None:
        if self.end[line] == self.limit[line]:
            self.widen(line, 1)
        e = self.end[line]
        self.index[e], self.value[e] = index, value
        self.end[line] = e + 1

    def remove(self, line: cython.int, index: cython.int) -> float:
        """Take out an entry that is known to be there, and return its value."""
        e = self.start[line]
        last = self.end[line] - 1
        while self.index[e] != index:
            e += 1
        value = self.value[e]
        self.index[e], self.value[e] = self.index[last], self.value[last]
        self.end[line] = last
        return value
