"""Many lines of one shape. A `Line` is put together from columns, each an array and a way to write it.

    Line(Names(names, 8), " =", Either(np.isinf(x), " None", Exponential(x, 9, 1))).blocks(len(x))

Every number is written exactly as Python would write it. One that has a width is set to the right, and starts
with a blank even if that widens it, so that it never runs into its neighbour.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeAlias

import cython
import numpy as np

from qpsolve.text.digits import Digits
from qpsolve.text.errors import printable

Array: TypeAlias = np.ndarray[Any, Any]

BLOCK = 1024  # lines that are made at a time, so that memory does not grow with a table
FIRST_CAPACITY = 4096  # bytes
EXPONENT_WIDTH = 4  # of E+00
SMALLEST_PLAIN = -4  # the exponents that `repr` does not write
LARGEST_PLAIN = 15
BLANK = ord(" ")
TILDE = ord("~")  # the last printable character of ASCII
ZERO = ord("0")
POINT = ord(".")
PLUS = ord("+")
MINUS = ord("-")


class Buffer:
    """UTF-8 text that grows at its end."""

    def __init__(self) -> None:
        self.store = bytearray(FIRST_CAPACITY)
        self.data = self.store  # the same, as compiled code sees it
        self.size = 0
        self.digits = Digits()  # of the number that is being written

    def extend(self, count: cython.Py_ssize_t) -> int:
        """Return the place of the first new byte."""
        first = self.size
        self.size += count
        if self.size > len(self.data):
            self.grow()
        return first

    def grow(self) -> None:
        self.store = self.store + bytes(self.size)
        self.data = self.store

    def take(self) -> str:
        """All the text, which leaves the buffer empty."""
        text = self.store[: self.size].decode()
        self.size = 0
        return text

    def drop_blanks(self) -> None:
        while self.size and self.data[self.size - 1] == BLANK:
            self.size -= 1

    def put(self, text: bytes) -> None:
        place = self.extend(len(text))
        for byte in text:
            self.data[place] = byte
            place += 1

    def repeat(self, byte: cython.int, count: cython.Py_ssize_t) -> None:
        if count > 0:
            first = self.extend(count)
            for place in range(first, first + count):
                self.data[place] = byte

    def begin_number(self, width: cython.int, length: cython.int, is_negative: bool) -> None:
        """The blanks and the sign before so many characters."""
        self.repeat(BLANK, max(1, width - length - is_negative))
        self.repeat(MINUS, is_negative)

    def put_whole(self, number: cython.ulonglong, count: cython.int) -> None:
        """Its last digits, with zeros before them if it has too few."""
        first = self.extend(count)
        for k in range(count - 1, -1, -1):
            self.data[first + k] = ZERO + number % 10
            number //= 10

    def put_decimal(self, count: cython.int, decimals: cython.int) -> None:
        """As `put_whole` does the mantissa, with a point before the last digits."""
        self.put_whole(self.digits.mantissa, count + 1)
        point = self.size - decimals - 1
        for place in range(self.size - count - 1, point):
            self.data[place] = self.data[place + 1]
        self.data[point] = POINT

    def put_fixed(self) -> None:
        """The digits must reach the point."""
        decimals = self.digits.count - 1 - self.digits.exponent
        self.put_decimal(max(self.digits.count, decimals + 1), decimals)

    def put_exponent(self, letter: bytes) -> None:
        size: cython.int = abs(self.digits.exponent)
        self.put(letter)
        self.repeat(MINUS if self.digits.exponent < 0 else PLUS, 1)
        self.put_whole(size, 2 if size < 100 else 3)

    def put_exponential(
        self, value: float, width: cython.int, decimals: cython.int, without_noise: bool
    ) -> None:
        if not math.isfinite(value):
            self.begin_number(width, 3, value < 0.0)
            self.put(b"NAN" if math.isnan(value) else b"INF")
            return
        self.digits.round_to(abs(value), decimals + 1, without_noise)
        length: cython.int = decimals + 2 + EXPONENT_WIDTH + (abs(self.digits.exponent) >= 100)
        self.begin_number(width, length, math.copysign(1.0, value) < 0.0)
        self.put_decimal(decimals + 1, decimals)
        self.put_exponent(b"E")


class Column:
    def write(self, out: Buffer, row: cython.Py_ssize_t) -> None:
        raise NotImplementedError


def as_column(part: Any) -> Column:
    return Constant(part) if isinstance(part, str) else part


class Constant(Column):
    """A string stands for this wherever a column is asked for."""

    def __init__(self, text: str) -> None:
        self.text = text.encode()

    def write(self, out: Buffer, row: cython.Py_ssize_t) -> None:
        out.put(self.text)


class Line(Column):
    """Columns side by side."""

    def __init__(self, *parts: Column | str) -> None:
        self.columns = [as_column(part) for part in parts]

    def write(self, out: Buffer, row: cython.Py_ssize_t) -> None:
        column: Column
        for column in self.columns:
            column.write(out, row)

    def blocks(self, count: int, separator: str = "\n") -> Iterator[str]:
        """So many rows, without blanks at their ends. The separator goes between those of a block."""
        out = Buffer()
        for first in range(0, count, BLOCK):
            self.write_rows(out, first, min(first + BLOCK, count), separator.encode())
            yield out.take()

    def write_rows(self, out: Buffer, first: cython.Py_ssize_t, end: cython.Py_ssize_t, gap: bytes) -> None:
        for row in range(first, end):
            if row > first:
                out.put(gap)
            self.write(out, row)
            out.drop_blanks()


class Either(Column):
    """The first column where the mask is true, and elsewhere the second."""

    def __init__(self, mask: Array, first: Column | str, second: Column | str) -> None:
        self.mask = mask.view(np.uint8)
        self.first = as_column(first)
        self.second = as_column(second)

    def write(self, out: Buffer, row: cython.Py_ssize_t) -> None:
        if self.mask[row]:
            self.first.write(out, row)
        else:
            self.second.write(out, row)


class Labels(Column):
    """The text that each code stands for."""

    def __init__(self, codes: Array, labels: Mapping[int, str]) -> None:
        self.codes = np.asarray(codes, np.int32)
        self.labels = {code: label.encode() for code, label in labels.items()}

    def write(self, out: Buffer, row: cython.Py_ssize_t) -> None:
        out.put(self.labels[self.codes[row]])


class Names(Column):
    """Set to the left. A word of ASCII without a quote, backslash or brace must be its own spelling."""

    def __init__(self, names: list[str], width: int = 0, spelling: Callable[[str], str] = printable) -> None:
        self.names = names
        self.width = width  # in characters
        self.spelling = spelling

    def is_plain(self, name: str) -> bool:
        for character in name:
            if not BLANK < ord(character) <= TILDE or character in '"\\{':
                return False
        return len(name) > 0

    def longest(self, limit: cython.Py_ssize_t) -> int:
        """The length of the longest spelling within the limit."""
        longest: cython.Py_ssize_t = 0
        for name in self.names:
            length = len(name if self.is_plain(name) else self.spelling(name))
            if longest < length <= limit:
                longest = length
        return longest

    def write(self, out: Buffer, row: cython.Py_ssize_t) -> None:
        name: str = self.names[row]
        if self.is_plain(name):
            place = out.extend(len(name))
            for character in name:
                out.data[place] = ord(character)
                place += 1
        else:
            name = self.spelling(name)
            out.put(name.encode())
        out.repeat(BLANK, self.width - len(name))


class Numbers(Column):
    def __init__(self, values: Array, width: int = 0, digits: int = 0) -> None:
        self.values = np.asarray(values, np.float64)
        self.width = width  # with the blank that it starts with
        self.digits = digits  # the d of Fortran's Ew.d and Gw.d


class Whole(Numbers):
    """Fortran's Iw, for counts and indices."""

    def write(self, out: Buffer, row: cython.Py_ssize_t) -> None:
        size: cython.longlong = int(abs(self.values[row]))
        count: cython.int = 1
        while size >= out.digits.power(count):
            count += 1
        out.begin_number(self.width, count, self.values[row] < 0.0)
        out.put_whole(size, count)


class Exponential(Numbers):
    """Fortran's 1PEw.d, as Python's format E writes it."""

    def write(self, out: Buffer, row: cython.Py_ssize_t) -> None:
        out.put_exponential(self.values[row], self.width, self.digits, False)


class General(Numbers):
    """Fortran's 1PGw.d: the F form if the rounded value lies in [0.1, 10^d), with blanks for the exponent.

    Noise is rounded off first, or it would decide which way a tie such as 2.6875 goes.
    """

    def write(self, out: Buffer, row: cython.Py_ssize_t) -> None:
        value = self.values[row]
        if math.isfinite(value):
            out.digits.round_to(abs(value), self.digits, True)
            if -1 <= out.digits.exponent < self.digits:
                length = self.digits + (2 if out.digits.exponent < 0 else 1)
                out.begin_number(self.width - EXPONENT_WIDTH, length, value < 0.0)
                out.put_fixed()
                out.repeat(BLANK, EXPONENT_WIDTH)
                return
        out.put_exponential(value, self.width, self.digits, True)


class Shortest(Numbers):
    """Python's `repr`, without a width. Zero has no sign."""

    def write(self, out: Buffer, row: cython.Py_ssize_t) -> None:
        value = self.values[row]
        digits = out.digits
        if not digits.find_shortest(abs(value)):
            out.put(repr(float(value)).encode())
            return
        out.repeat(MINUS, value < 0.0)
        if not SMALLEST_PLAIN <= digits.exponent <= LARGEST_PLAIN:
            if digits.count > 1:
                out.put_decimal(digits.count, digits.count - 1)
            else:
                out.put_whole(digits.mantissa, 1)
            out.put_exponent(b"e")
        elif digits.count > digits.exponent + 1:
            out.put_fixed()
        else:
            out.put_whole(digits.mantissa, digits.count)
            out.repeat(ZERO, digits.exponent + 1 - digits.count)
            out.put(b".0")
