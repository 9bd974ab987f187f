"""The sections SOS and INDICATORS."""

from qpsolve.formats.common.discrete import SET_KINDS
from qpsolve.formats.common.records import Records
from qpsolve.formats.mps.records import DataReader
from qpsolve.formats.mps.scanner import Scanner
from qpsolve.text.errors import quoted, suggestion
from qpsolve.text.numbers import parse_number, why_not_a_number


def words_of(scanner: Scanner, data: DataReader) -> list[str]:
    """Those of the current line, up to a comment."""
    words = [scanner.word(k) for k in range(scanner.count)]
    for k in range(1, len(words)):
        if words[k].startswith("$") and data.columns.find(k) < 0 and data.rows.find(k) < 0:
            return words[:k]
    return words


def number_in(word: str, scanner: Scanner) -> float:
    if (value := parse_number(word)) is None:
        raise scanner.error(f"{quoted(word)} {why_not_a_number(word)}")
    return value


def read_indicators(scanner: Scanner, data: DataReader, indicators: Records) -> None:
    while data.next_data():
        words = words_of(scanner, data)
        if len(words) != 4 or words[0].upper() != "IF":
            raise data.malformed("IF, a row, a binary and its value")
        row = data.declared(1, data.rows)
        indicators.add(row, data.declared(2, data.columns), number_in(words[3], scanner), scanner.line)


class SetReader:
    """A set opens with `S1 [SOS] [name] [priority]`, and a member is `[set] column [weight]`."""

    def __init__(self, scanner: Scanner, data: DataReader) -> None:
        self.scanner = scanner
        self.data = data
        self.sets = data.ordered_sets
        self.columns = {name: j for j, name in enumerate(data.columns.names())}
        self.numbers: dict[str, int] = {}  # of the latest set with each name
        self.current = -1  # the set that was opened last
        self.opening_indent = 0  # of its line
        self.member_indent = 0  # of the latest member's line

    def read(self) -> None:
        while self.data.next_data():
            words = words_of(self.scanner, self.data)
            line = self.scanner.whole_line()
            indent = len(line) - len(line.lstrip())
            if self.opens_a_set(words, indent):
                self.open(words)
                self.opening_indent = indent
            else:
                self.add_member(words)
                self.member_indent = indent

    def opens_a_set(self, words: list[str], indent: int) -> bool:
        """A column or a set may itself be called S1. Then the line opens a set if it stands out."""
        if words[0].upper() not in SET_KINDS:
            return False
        column, *weight = words[1:] if self.names_its_set(words) else words
        could_be_member = column in self.columns and len(weight) <= 1
        if self.current < 0 or not could_be_member or None in map(parse_number, weight):
            return True
        return indent <= self.opening_indent and indent < self.member_indent

    def names_its_set(self, words: list[str]) -> bool:
        if len(words) == 2:  # only with the weight behind a colon
            return words[0] in self.numbers and ":" in words[1]
        return len(words) == 3 and words[0] in self.numbers

    def open(self, words: list[str]) -> None:
        rest = words[2:] if len(words) > 2 and words[1].upper() == "SOS" else words[1:]
        if len(rest) > 2 or (len(rest) == 2 and parse_number(rest[1]) is None):
            raise self.data.malformed("S1 or S2, the set's name and perhaps its priority")
        name = rest[0] if rest else ""
        self.current = self.sets.open(SET_KINDS[words[0].upper()], name, self.scanner.line)
        self.numbers[name] = self.current
        if len(rest) == 1 and len(words) == 3:  # SOS may be the name, and the last word the priority
            self.numbers[words[1]] = self.current

    def add_member(self, words: list[str]) -> None:
        if self.current < 0:
            raise self.data.malformed("S1 or S2, which opens a set")
        number = self.current
        if self.names_its_set(words):
            number = self.numbers[words.pop(0)]
        if len(words) == 1 and words[0] not in self.columns:
            words = words[0].rsplit(":", 1)
        if len(words) > 2:
            raise self.data.malformed("a column and its weight, perhaps after the name of their set")
        if words[0] not in self.columns:
            hint = suggestion(words[0], self.columns)
            raise self.scanner.error(f"the column {quoted(words[0])} is not declared in COLUMNS{hint}")
        weight = number_in(words[1], self.scanner) if len(words) == 2 else None
        self.sets.add_member(number, self.columns[words[0]], weight, self.scanner.line)
