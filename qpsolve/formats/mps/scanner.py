"""Cuts an MPS file into lines and words, in the free or the fixed layout, without making strings."""

import cython

from qpsolve.formats.common.words import Words
from qpsolve.linalg.arrays import as_ints, ints
from qpsolve.text.errors import quoted
from qpsolve.text.source import Source

MOST_WORDS = 8  # more than any line may have; the rest are not listed
LONGEST_LINE = 1_000_000  # bytes
SEQUENCE_COLUMN = 71  # counting from 0: a fixed line may have a sequence number from here on
# Start and end of the six fixed fields. The two numbers may spill into the gaps around them.
FIELDS = (1, 3, 4, 12, 14, 22, 22, 39, 39, 47, 47, 71)

NEWLINE = ord("\n")
STAR = ord("*")


class Scanner(Words):
    """The words are those of the current line."""

    def __init__(self, source: Source, fixed: bool) -> None:
        Words.__init__(self, source, MOST_WORDS)
        self.fixed = fixed  # the layout, as opposed to free
        self.position = 0  # where the next line starts
        self.line_start, self.line_end = 0, 0
        self.indented = False  # the line begins with a blank, so it is no header
        self.count = 0  # of its words
        self.offset = ints(SEQUENCE_COLUMN + 1)  # where each column of a fixed line starts in `data`
        self.fields = as_ints(FIELDS)

    def whole_line(self) -> str:
        return self.text[self.line_start : self.line_end].decode()

    def next_line(self) -> bool:
        """Move to the next line that is neither blank nor a comment, and split it at blanks."""
        while self.position < self.size:
            self.line += 1
            self.line_start = self.position
            place = self.position
            while self.data[place] != NEWLINE:
                place += 1
            self.line_end = place
            self.position = place + 1
            if place - self.line_start > LONGEST_LINE:
                raise self.error(f"the line is longer than the limit of {LONGEST_LINE:,} bytes")
            if self.data[self.line_start] == STAR:
                continue
            if self.fixed:
                self.measure_columns()
            self.indented = self.is_blank(self.line_start)
            self.split()
            if self.count:
                return True
        self.count = 0
        return False

    def is_blank(self, place: cython.int) -> bool:
        """A space (32), or tab to form feed (9 to 12). One comparison settles most characters."""
        character = self.data[place]
        return character <= 32 and (character == 32 or 9 <= character <= 12)

    def split(self) -> None:
        place, end = self.line_start, self.line_end
        count = 0
        while count < MOST_WORDS:
            while place < end and self.is_blank(place):
                place += 1
            if place == end:
                break
            self.first[count] = place
            while place < end and not self.is_blank(place):
                place += 1
            self.last[count] = place
            count += 1
        self.count = count

    def measure_columns(self) -> None:
        """Find where each column starts, since one character may take several bytes."""
        place = self.line_start
        for column in range(SEQUENCE_COLUMN + 1):
            self.offset[column] = place
            if place < self.line_end:
                place += 1
                while self.data[place] & 0xC0 == 0x80:  # a continuation byte of UTF-8
                    place += 1
        self.line_end = self.offset[SEQUENCE_COLUMN]

    def split_fixed(self) -> int:
        """Split the current data line again, by columns. Empty fields are left out."""
        self.count = 0
        done = self.line_start
        for field in range(6):
            first, last = self.offset[self.fields[2 * field]], self.offset[self.fields[2 * field + 1]]
            for place in range(done, first):
                if not self.is_blank(place):
                    raise self.error(f"{quoted(self.whole_line().strip())} does not fit the fixed fields")
            done = last
            while first < last and self.is_blank(first):
                first += 1
            while first < last and self.is_blank(last - 1):
                last -= 1
            if first < last:
                self.first[self.count], self.last[self.count] = first, last
                self.count += 1
        return 0

    def starts_with(self, k: cython.int, character: cython.int) -> bool:
        return k < self.count and self.data[self.first[k]] == character
