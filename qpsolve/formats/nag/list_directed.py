"""Fortran's list-directed input: each read starts on a new line, and ignores the rest of its last one."""

import math
import re
from collections.abc import Iterator

import numpy as np

from qpsolve.linalg.arrays import Floats, Ints, as_ints
from qpsolve.text.errors import InputError, quoted
from qpsolve.text.numbers import LARGEST_INTEGER, parse_number, why_not_a_number
from qpsolve.text.source import Source

QUOTES = "'\"\u2018\u2019\u201c\u201d"
ITEM = re.compile(
    rf"""[ \t]*(?:(?P<repeat>[0-9]{{1,9}})\*)?
    (?:[{QUOTES}](?P<text>(?:[^{QUOTES}]|'')*)[{QUOTES}]|(?P<word>[^\s,]+))?[ \t]*(?P<comma>,)?""",
    re.VERBOSE,
)
MOST_VALUES = 250_000_000  # in one item, however they are written


class ListReader:
    def __init__(self, source: Source, line: int) -> None:
        """Reading starts after `line`."""
        self.file = source.name
        self.lines = source.lines()
        self.line = line  # the last that was read, counting from 1

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.line)

    def items(self, count: int, name: str) -> Iterator[tuple[str, int]]:
        """Each value with the number of times that it counts, until there are `count`."""
        if count > MOST_VALUES:
            raise self.error(f"{name} would have {count:,} values, above the limit of {MOST_VALUES:,}")
        missing = count
        while missing:
            if self.line == len(self.lines):
                raise self.error(f"the file ends in {name}, after {count - missing} of its {count} values")
            text = self.lines[self.line].strip()
            place = 0
            self.line += 1
            while missing and place < len(text):
                found = ITEM.match(text, place)
                assert found is not None
                word = found["word"] if found["text"] is None else found["text"].replace("''", "'")
                if word is None:
                    raise self.error(f"{name} has an empty value, number {count - missing + 1}")
                if found["text"] is None and word[0] in ":!/":
                    raise self.error(f"{name} stops after {count - missing} of its {count} values")
                times = min(int(found["repeat"] or 1), missing)
                missing -= times
                place = found.end()
                yield word, times
            if not missing and (extra := re.match(r"[\s,]*(?:\d+\*)?([^\s,]+)", text[place:])):
                if parse_number(extra[1]) is not None:
                    left = quoted(extra[1])
                    raise self.error(f"{name} has more than its {count} values: {left} is left over")

    def next_item(self) -> str:
        """The first value of the next read, which is left to be read."""
        text = next((text for text in self.lines[self.line :] if text.strip()), "")
        found = ITEM.match(text.strip())
        return (found["text"] or found["word"] or "").strip() if found else ""

    def words(self, count: int, name: str) -> list[str]:
        return [word.strip() for word, times in self.items(count, name) for _ in range(times)]

    def number(self, word: str, name: str, finite: bool = True) -> float:
        value = parse_number(word)
        if value is None:
            raise self.error(f"{quoted(word)} in {name} {why_not_a_number(word)}")
        if finite and math.isinf(value):
            raise self.error(f"{quoted(word)} in {name} is not a finite number")
        return value

    def integer(self, word: str, name: str, minimum: int, maximum: int = LARGEST_INTEGER) -> int:
        value = self.number(word, name)
        if value != int(value) or not minimum <= value <= maximum:
            has_no_limit = value < minimum and maximum == LARGEST_INTEGER
            allowed = f"at least {minimum}" if has_no_limit else f"from {minimum} to {maximum}"
            raise self.error(f"{name} must be a whole number {allowed}, not {quoted(word)}")
        return int(value)

    def numbers(self, count: int, name: str, finite: bool = True) -> Floats:
        pairs = [(self.number(word, name, finite), times) for word, times in self.items(count, name)]
        return np.repeat([value for value, _ in pairs], as_ints([times for _, times in pairs]))

    def integers(self, count: int, name: str, minimum: int, maximum: int) -> Ints:
        pairs = [
            (self.integer(word, name, minimum, maximum), times) for word, times in self.items(count, name)
        ]
        return as_ints(np.repeat([value for value, _ in pairs], as_ints([times for _, times in pairs])))

    def matrix(self, rows: int, columns: int, name: str) -> Floats:
        return self.numbers(rows * columns, name).reshape(rows, columns)

    def bounds(self, count: int) -> tuple[Floats, Floats]:
        return self.numbers(count, "BL", finite=False), self.numbers(count, "BU", finite=False)

    def sizes(self, **minima: int) -> list[int]:
        """Named integers on one line, each with its minimum."""
        words = self.words(len(minima), " and ".join(minima))
        return [self.integer(word, name, minima[name]) for word, name in zip(words, minima, strict=True)]
