"""Numbers the names of a file in order of appearance, by hashing their bytes where they lie."""

import cython

from qpsolve.formats.mps.scanner import Scanner
from qpsolve.linalg.arrays import enlarged, ints


class NameTable:
    """Open addressing, at most half full. A slot holds a name's number plus one."""

    def __init__(self, scanner: Scanner) -> None:
        self.scanner = scanner
        self.count, self.recent = 0, -1
        self.first, self.last, self.slots = ints(256), ints(256), ints(512)
        self.seed = hash("qpsolve") & 0xFFFFFFFF  # differs between runs, so no file can force collisions

    def name(self, number: cython.int) -> str:
        return self.scanner.text[self.first[number] : self.last[number]].decode()

    def names(self) -> list[str]:
        names = []
        for number in range(self.count):
            names.append(self.scanner.text[self.first[number] : self.last[number]].decode())
        return names

    def find(self, k: cython.int) -> int:
        """The number of word k of the current line, or -1."""
        return self.slots[self.slot_for(self.scanner.first[k], self.scanner.last[k])] - 1

    def find_or_add(self, k: cython.int) -> int:
        first, last = self.scanner.first[k], self.scanner.last[k]
        if self.recent >= 0 and self.matches(self.recent, first, last):
            return self.recent
        if self.count == len(self.first):
            self.grow()
        slot = self.slot_for(first, last)
        if not self.slots[slot]:
            self.first[self.count], self.last[self.count] = first, last
            self.count += 1
            self.slots[slot] = self.count
        self.recent = self.slots[slot] - 1
        return self.recent

    def matches(self, number: cython.int, first: cython.int, last: cython.int) -> bool:
        shift = self.first[number] - first
        if self.last[number] - last != shift:
            return False
        for place in range(first, last):
            if self.scanner.data[place] != self.scanner.data[place + shift]:
                return False
        return True

    def slot_for(self, first: cython.int, last: cython.int) -> int:
        """The slot that holds this name, or the empty one where it belongs."""
        prime: cython.ulonglong = 0x9E3779B97F4A7C15
        word: cython.ulonglong = 0xFFFFFFFFFFFFFFFF  # C wraps at 64 bits by itself, but Python does not
        code: cython.ulonglong = self.seed
        for place in range(first, last):
            code = ((code ^ self.scanner.data[place]) * prime) & word
        mask: cython.int = len(self.slots) - 1
        slot: cython.int = ((((code ^ (code >> 29)) * prime) & word) >> 33) & mask
        while self.slots[slot] and not self.matches(self.slots[slot] - 1, first, last):
            slot = (slot + 1) & mask
        return slot

    def grow(self) -> int:
        self.first, self.last = enlarged(self.first, 4 * self.count), enlarged(self.last, 4 * self.count)
        self.slots = ints(8 * self.count)
        for number in range(self.count):
            self.slots[self.slot_for(self.first[number], self.last[number])] = number + 1
        return 0
