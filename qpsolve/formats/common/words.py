"""A few words of a file at a time, as places in its bytes, so that reading makes no strings."""

import cython

from qpsolve.linalg.arrays import as_floats, ints
from qpsolve.text.errors import InputError, quoted
from qpsolve.text.numbers import parse_number, why_not_a_number
from qpsolve.text.source import Source

EXACT_MANTISSA = 1e15  # every integer below this is a double
EXACT_POWER = 22  # and so is every power of ten up to this one
POWERS_OF_TEN = as_floats([float(f"1e{k}") for k in range(EXACT_POWER + 1)])

PLUS = ord("+")
MINUS = ord("-")
POINT = ord(".")
ZERO = ord("0")


class Words:
    """Word k is data[first[at + k]:last[at + k]]. A subclass cuts them as its format asks."""

    def __init__(self, source: Source, most_words: int) -> None:
        self.name = source.name
        self.text = source.text if source.text.endswith(b"\n") else source.text + b"\n"
        self.data = self.text  # the same bytes, as a typed view
        self.size = len(self.text)
        self.line = 0  # the number of the line that word 0 is on
        self.at = 0  # so that a subclass can cut many words ahead
        self.first, self.last = ints(most_words), ints(most_words)
        self.power_of_ten = POWERS_OF_TEN

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.name, self.line)

    def word(self, k: cython.int) -> str:
        return self.text[self.first[self.at + k] : self.last[self.at + k]].decode()

    def number(self, k: cython.int) -> float:
        """Word k as a number.

        Where the digits and the power of ten are both exact, one division rounds correctly: the fast path of
        Clinger (1990), How to read floating point numbers accurately. Any other form goes the slow way.
        """
        place, end = self.first[self.at + k], self.last[self.at + k]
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
