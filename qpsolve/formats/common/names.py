"""Numbers the names of a file in order of appearance, by hashing their bytes where they lie."""

import cython

from qpsolve.formats.common.words import Words
from qpsolve.linalg.arrays import enlarged, ints

FIRST_CAPACITY = 1024  # names; a power of two, so that a mask finds the slot
GROWTH = 4  # of the capacity when it is reached; likewise


class NameTable:
    """Open addressing with linear probing, at most half full. Name k is text[first[k]:last[k]]."""

    def __init__(self, words: Words) -> None:
        self.words = words
        self.count = 0
        self.recent = -1  # the name that `find_or_add` gave last, which the next line tends to repeat
        self.first, self.last = ints(FIRST_CAPACITY), ints(FIRST_CAPACITY)
        self.slots = ints(2 * FIRST_CAPACITY)  # a name's number plus one, or 0 if empty
        self.seed = hash("qpsolve") & 0xFFFFFFFF  # differs between runs, so no file can force collisions

    def name(self, number: cython.int) -> str:
        return self.words.text[self.first[number] : self.last[number]].decode()

    def names(self) -> list[str]:
        names = []
        for number in range(self.count):
            names.append(self.words.text[self.first[number] : self.last[number]].decode())
        return names

    def find(self, k: cython.int) -> int:
        """The number of word k, or -1."""
        k += self.words.at
        return self.slots[self.slot_for(self.words.first[k], self.words.last[k])] - 1

    def find_or_add(self, k: cython.int) -> int:
        k += self.words.at
        first, last = self.words.first[k], self.words.last[k]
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
            if self.words.data[place] != self.words.data[place + shift]:
                return False
        return True

    def slot_for(self, first: cython.int, last: cython.int) -> int:
        """The slot that holds this name, or the empty one where it belongs."""
        multiplier: cython.ulonglong = 0x9E3779B97F4A7C15  # 2^64 over the golden ratio: Fibonacci hashing
        bits: cython.ulonglong = 0xFFFFFFFFFFFFFFFF  # C wraps at 64 bits by itself, but Python does not
        code: cython.ulonglong = self.seed
        for place in range(first, last):
            code = ((code ^ self.words.data[place]) * multiplier) & bits
        mask: cython.int = len(self.slots) - 1
        slot: cython.int = ((((code ^ (code >> 29)) * multiplier) & bits) >> 33) & mask
        while self.slots[slot] and not self.matches(self.slots[slot] - 1, first, last):
            slot = (slot + 1) & mask
        return slot

    def grow(self) -> int:
        capacity = GROWTH * self.count
        self.first, self.last = enlarged(self.first, capacity), enlarged(self.last, capacity)
        self.slots = ints(2 * capacity)
        for number in range(self.count):
            self.slots[self.slot_for(self.first[number], self.last[number])] = number + 1
        return 0
