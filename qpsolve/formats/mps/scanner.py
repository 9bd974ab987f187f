"""Cuts an MPS file into lines and words, in the free or the fixed layout, without making strings."""

import cython

from qpsolve.linalg.arrays import as_floats, as_ints, ints
from qpsolve.text.errors import InputError, quoted
from qpsolve.text.numbers import parse_number, why_not_a_number
from qpsolve.text.source import Source

MOST_WORDS = 8  # more than any line may have; the rest are not listed
LONGEST_LINE = 1_000_000  # bytes
SEQUENCE_COLUMN = 71  # counting from 0: a fixed line may have a sequence number from here on
# Start and end of the six fixed fields. The two numbers may spill into the gaps around them.
FIELDS = (1, 3, 4, 12, 14, 22, 22, 39, 39, 47, 47, 71)
EXACT_MANTISSA = 1e15  # every integer below this is a double
EXACT_POWER = 22  # and so is every power of ten up to this one

NEWLINE = ord("\n")
STAR = ord("*")
PLUS = ord("+")
MINUS = ord("-")
POINT = ord(".")
ZERO = ord("0")


class Scanner:
    """Word k of the current line is data[first[k]:last[k]]."""

    def __init__(self, source: Source, fixed: bool) -> None:
        self.name = source.name
        self.fixed = fixed  # the layout, as opposed to free
        self.text = source.text if source.text.endswith(b"\n") else source.text + b"\n"
        self.data = self.text  # the same bytes, as a typed view
        self.size = len(self.text)
        self.position = 0  # where the next line starts
        self.line = 0  # the number of the current line
        self.line_start, self.line_end = 0, 0
        self.indented = False  # the line begins with a blank, so it is no header
        self.count = 0  # of its words
        self.first, self.last = ints(MOST_WORDS), ints(MOST_WORDS)
        self.offset = ints(SEQUENCE_COLUMN + 1)  # where each column of a fixed line starts in `data`
        self.fields = as_ints(FIELDS)
        self.power_of_ten = as_floats([float(f"1e{k}") for k in range(EXACT_POWER + 1)])

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.name, self.line)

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

    def word(self, k: cython.int) -> str:
        return self.text[self.first[k] : self.last[k]].decode()

    def number(self, k: cython.int) -> float:
        """Word k as a number.

        Where the digits and the power of ten are both exact, one division rounds correctly: the fast path of
        Clinger (1990), How to read floating point numbers accurately. Any other form goes the slow way.
        """
        place, end = self.first[k], self.last[k]
        sign = -1.0 if self.data[place] == MINUS else 1.0
        if self.data[place] == MINUS or self.data[place] == PLUS:
            place += 1
        mantissa = 0.0
        digits = 0
        decimals = 0
        after_point: bool = False
        while place < end:
            digit: cython.int = self.data[place] - ZERO
            if 0 <= digit <= 9:
                mantissa = 10.0 * mantissa + digit
                digits += 1
                if after_point:
                    decimals += 1
            elif self.data[place] == POINT and not after_point:
                after_point = True
            else:
                break
            place += 1
        if place == end and digits and mantissa < EXACT_MANTISSA and decimals <= EXACT_POWER:
            return sign * mantissa / self.power_of_ten[decimals]
        return self.unusual_number(self.word(k))

    def unusual_number(self, word: str) -> float:
        if word.isascii() and word[len(word) - 1].isdigit() and "_" not in word:
            try:
                return float(word)
            except ValueError:
                pass
        value = parse_number(word)
        if value is None:
            raise self.error(f"{quoted(word)} {why_not_a_number(word)}")
        return value
