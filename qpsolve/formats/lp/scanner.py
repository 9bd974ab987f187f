"""Cuts a file in LP format into tokens, a batch at a time, without making strings."""

import cython

from qpsolve.formats.common.words import Words
from qpsolve.formats.lp.tokens import (
    ARROW,
    BLANK,
    CLOSE,
    COLON,
    COMMENT,
    DOUBLE_COLON,
    END_OF_FILE,
    EQUAL,
    GREATER,
    ILLEGAL,
    KIND_OF_BYTE,
    LESS,
    MINUS,
    NAME,
    NEWLINE,
    NUMBER,
    OPEN,
    PLUS,
    SLASH,
)
from qpsolve.linalg.arrays import ints
from qpsolve.text.errors import InputError
from qpsolve.text.source import Source

BATCH = 128  # tokens
LONGEST_WORD = 1_000_000  # bytes
LONGEST_SUBSCRIPT = 255  # bytes in which a bracket of a name must close; keeps the time linear

POINT = ord(".")
STROKE = ord("/")
LETTER_E = ord("e")
LOWER_CASE = 0x20  # the bit that makes a letter so
LEFT_PARENTHESIS = ord("(")
RIGHT_PARENTHESIS = ord(")")
NO_NAME_AFTER_A_NUMBER = b".,;'/()"  # what follows with these, as in 1,5 or 3/4, is meant as arithmetic


class Scanner(Words):
    def __init__(self, source: Source, start: int) -> None:
        """Begin at a place that starts a line."""
        Words.__init__(self, source, BATCH)
        self.kind_of_byte = KIND_OF_BYTE
        self.kinds = ints(BATCH)
        self.line_of = ints(BATCH)
        self.indents = ints(BATCH)  # in bytes, of a token that is first on its line; otherwise -1
        self.position = start  # behind the latest token
        self.kind_of_latest = END_OF_FILE
        self.line_of_latest = 0
        self.line_start = start  # of the line that `position` is on
        self.lines = self.text.count(b"\n", 0, start) + 1  # and its number
        self.at = BATCH  # none is left
        self.cut_tokens()
        self.line = self.line_of[0]

    def kind_at(self, place: cython.int) -> int:
        return self.kind_of_byte[self.data[place]]

    def skip_blanks(self) -> int:
        """And comments. Return the place of the next token."""
        place = self.position
        while place < self.size:
            kind = self.kind_at(place)
            if kind < BLANK:
                break
            if kind == COMMENT:
                while self.kind_at(place) != NEWLINE:
                    place += 1
                continue
            place += 1
            if kind == NEWLINE and place < self.size:
                self.lines += 1
                self.line_start = place
        return place

    def cut_tokens(self) -> int:
        """Move those that are left to the front, and fill the arrays behind them."""
        kept: cython.int = len(self.kinds) - self.at
        for k in range(kept):
            self.kinds[k] = self.kinds[self.at + k]
            self.first[k] = self.first[self.at + k]
            self.last[k] = self.last[self.at + k]
            self.line_of[k] = self.line_of[self.at + k]
            self.indents[k] = self.indents[self.at + k]
        self.at = 0
        for k in range(kept, len(self.kinds)):
            first = self.skip_blanks()
            starts_line: bool = self.lines != self.line_of_latest
            self.line_of_latest = self.lines
            self.kind_of_latest = self.cut_token(first, starts_line)
            self.kinds[k] = self.kind_of_latest
            self.first[k] = first
            self.last[k] = self.position
            self.line_of[k] = self.lines
            self.indents[k] = first - self.line_start if starts_line else -1
            if self.position - first > LONGEST_WORD:
                cause = f"a word is longer than the limit of {LONGEST_WORD:,} bytes"
                raise InputError(cause, self.name, self.lines)
        return 0

    def cut_token(self, first: cython.int, starts_line: bool) -> int:
        """Move `position` behind the token and return its kind."""
        if first == self.size:
            self.position = first
            return END_OF_FILE
        if starts_line and self.cut_label(first):
            return NAME
        kind = self.kind_at(first)
        if kind > NUMBER:
            return self.cut_symbol(first)
        if kind == NUMBER or (self.data[first] == POINT and self.is_digit(first + 1)):
            return self.cut_number(first)
        if self.data[first] == STROKE and (self.kind_of_latest == CLOSE or self.kind_at(first + 1) != NAME):
            self.position = first + 1
            return SLASH
        self.position = self.end_of_name(first + 1)
        return NAME

    def is_digit(self, place: cython.int) -> bool:
        return self.kind_at(place) == NUMBER

    def cut_label(self, first: cython.int) -> bool:
        """Writers let through the names of rows that the format forbids, such as `2nd-shift:`."""
        place = first
        while self.kind_at(place) <= MINUS or COLON < self.kind_at(place) < ILLEGAL:
            place += 1
        if place == first or self.kind_at(place) != COLON:
            return False
        self.position = place
        return True

    def cut_number(self, first: cython.int) -> int:
        """An e belongs to the number only if digits follow, so 2e1 is 20 but 2e+x is a sum."""
        place = self.end_of_digits(first)
        if self.data[place] == POINT:
            place = self.end_of_digits(place + 1)
        if self.data[place] | LOWER_CASE == LETTER_E:
            digits: cython.int = place + (2 if PLUS <= self.kind_at(place + 1) <= MINUS else 1)
            if self.is_digit(digits):
                place = self.end_of_digits(digits)
        if self.kind_at(place) == NAME and self.data[place] in NO_NAME_AFTER_A_NUMBER:
            self.position = self.end_of_name(place)
            return ILLEGAL
        self.position = place
        return NUMBER

    def end_of_digits(self, place: cython.int) -> int:
        while self.is_digit(place):
            place += 1
        return place

    def end_of_name(self, place: cython.int) -> int:
        end = place
        while self.kind_at(end) <= NUMBER:
            end += 1
        return end if self.kind_at(end) >= ILLEGAL else self.end_of_name_with_subscripts(place)

    def end_of_name_with_subscripts(self, place: cython.int) -> int:
        while True:
            if self.data[place] == LEFT_PARENTHESIS or self.kind_at(place) == OPEN:
                end = self.end_of_subscript(place)
                if end > place:
                    place = end
                    continue
            if self.kind_at(place) > NUMBER:
                return place
            place += 1

    def end_of_subscript(self, first: cython.int) -> int:
        """Behind the bracket that closes this one before any blank, as in x[1,-2]. If none does, `first`."""
        depth = 0
        place = first
        while self.kind_at(place) < ILLEGAL and place - first < LONGEST_SUBSCRIPT:
            if self.data[place] == LEFT_PARENTHESIS or self.kind_at(place) == OPEN:
                depth += 1
            elif self.data[place] == RIGHT_PARENTHESIS or self.kind_at(place) == CLOSE:
                depth -= 1
            place += 1
            if depth == 0:
                return place
        return first

    def cut_symbol(self, first: cython.int) -> int:
        kind = self.kind_at(first)
        following = self.kind_at(first + 1)
        self.position = first + 2
        if kind == EQUAL and LESS <= following <= EQUAL:
            return following
        if LESS <= kind <= GREATER and following == EQUAL:
            return kind
        if kind == MINUS and following == GREATER:
            return ARROW
        if kind == COLON and following == COLON:
            return DOUBLE_COLON
        self.position = first + 1
        return kind
