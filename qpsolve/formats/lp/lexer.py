"""The next few tokens of a file in LP format, and what they are.

The format has no reserved words and no end of a statement, so what a word is depends on those after it.
"""

import math

import cython

from qpsolve.formats.lp.scanner import Scanner
from qpsolve.formats.lp.tokens import (
    COLON,
    END_OF_FILE,
    EQUAL,
    FIRST_OF_TWO_WORDS,
    GREATER,
    ILLEGAL,
    INFINITIES,
    LESS,
    MINUS,
    NAME,
    NUMBER,
    PLUS,
    SECTIONS,
)
from qpsolve.text.errors import InputError, quoted
from qpsolve.text.numbers import why_not_a_number
from qpsolve.text.source import Source

WINDOW = 4  # tokens that are always in view: as many as `b = 1 ->` has


class Lexer(Scanner):
    """Token 0 is the next to be taken."""

    def __init__(self, source: Source, start: int) -> None:
        Scanner.__init__(self, source, start)
        self.span = 0  # the tokens of the keyword that `keyword_at` found last

    def advance(self, count: cython.int) -> int:
        """By no more than are in view."""
        self.at += count
        if self.at + WINDOW > len(self.kinds):
            self.cut_tokens()
        self.line = self.line_of[self.at]
        return 0

    def kind(self, k: cython.int) -> int:
        return self.kinds[self.at + k]

    def indent(self, k: cython.int) -> int:
        return self.indents[self.at + k]

    def is_plain_term(self) -> bool:
        """A sign, a number and a name on one line, before another sign: most of a large file."""
        if not (self.is_sign(0) and self.kind(1) == NUMBER and self.kind(2) == NAME and self.is_sign(3)):
            return False
        return self.indent(1) < 0 and self.indent(2) < 0

    def is_sign(self, k: cython.int) -> bool:
        return PLUS <= self.kind(k) <= MINUS

    def is_comparison(self, k: cython.int) -> bool:
        return LESS <= self.kind(k) <= EQUAL

    def is_label(self) -> bool:
        return self.kind(0) <= NUMBER and self.kind(1) == COLON

    def is_infinity(self, k: cython.int) -> bool:
        return self.kind(k) == NAME and self.word(k).lower() in INFINITIES

    def is_free(self, k: cython.int) -> bool:
        return self.kind(k) == NAME and self.word(k).lower() == "free"

    def starts_line(self, k: cython.int) -> bool:
        return self.indent(k) >= 0 or self.kind(k) == END_OF_FILE

    def keyword_at(self, k: cython.int) -> str:
        """The section that token k, with the next if need be, is a word for. Empty if there is none."""
        self.span = 1
        if self.kind(k) != NAME:
            return ""
        word = self.word(k).lower()
        if word in FIRST_OF_TWO_WORDS:
            has_hyphen: bool = (
                self.kind(k + 1) == MINUS and self.first[self.at + k + 2] == self.last[self.at + k] + 1
            )
            second: cython.int = k + (2 if has_hyphen else 1)
            if self.kind(second) == NAME and not (word in SECTIONS and self.starts_line(second)):
                section = SECTIONS.get(f"{word} {self.word(second).lower()}")
                if section:
                    self.span = second - k + 1
                    return section
        return SECTIONS.get(word, "")

    def header_at(self, k: cython.int) -> str:
        """As `keyword_at`, unless what follows shows the word to be the name of a row or a variable."""
        if self.kind(k + 1) == COLON or self.is_comparison(k + 1):
            return ""
        section = self.keyword_at(k)
        if section and self.span == 1 and not self.starts_line(k + 1):
            if self.is_sign(k + 1) or self.is_free(k + 1):
                return ""
        return section

    def ends_section(self) -> bool:
        return self.kind(0) == END_OF_FILE or (self.kind(0) == NAME and len(self.header_at(0)) > 0)

    def take(self, kind: cython.int) -> bool:
        """Pass over the next token if it is of this kind."""
        if self.kind(0) != kind:
            return False
        self.advance(1)
        return True

    def take_signs(self) -> float:
        sign = 1.0
        while self.is_sign(0):
            if self.kind(0) == MINUS:
                sign = -sign
            self.advance(1)
        return sign

    def take_value(self) -> float:
        """A number or an infinity, with its sign."""
        sign = self.take_signs()
        if self.kind(0) == NUMBER:
            value = self.number(0)
        elif self.is_infinity(0):
            value = math.inf
        else:
            raise self.unexpected("a number")
        self.advance(1)
        return sign * value

    def take_comparison(self, expected: str) -> int:
        kind = self.kind(0)
        if not self.is_comparison(0):
            raise self.unexpected(expected)
        self.advance(1)
        return kind

    def take_second_comparison(self, first: cython.int) -> int:
        if self.kind(0) != first or first == EQUAL:
            raise self.error(f"at {quoted(self.word(0))}: a range has two <=, or two >=")
        return self.advance(1)

    def mirrored(self, comparison: cython.int) -> int:
        """The one that says the same with its sides exchanged."""
        return comparison if comparison == EQUAL else LESS + GREATER - comparison

    def unexpected(self, expected: str) -> InputError:
        word = self.word(0)
        if self.kind(0) == END_OF_FILE:
            return self.error(f"the file ends where {expected} should follow, so it may be cut short")
        if self.kind(0) == ILLEGAL and len(word) > 1:
            return self.error(f"{quoted(word)} {why_not_a_number(word)}")
        return self.error(f"expected {expected}, not {quoted(word)}")
