"""Turns the data lines of each section into arrays of numbers. Their meaning is left to `assembly`."""

import math
from collections.abc import Callable

import cython

from qpsolve.formats.common.discrete import SET_KINDS, OrderedSets
from qpsolve.formats.common.names import NameTable
from qpsolve.formats.common.records import Records
from qpsolve.formats.mps.scanner import Scanner
from qpsolve.text.errors import InputError, quoted, suggestion
from qpsolve.text.numbers import parse_number

DOLLAR = ord("$")
QUOTES = "'\"\u2018\u2019"
ROW_KINDS = {"N": 0, "E": 1, "L": 2, "G": 3}
BOUND_KINDS = {kind: number for number, kind in enumerate("LO UP FX LI UI FR MI PL BV SC SI".split())}
FIRST_BARE_BOUND = BOUND_KINDS["FR"]  # from here on a bound needs no value
FIRST_SEMICONTINUOUS_BOUND = BOUND_KINDS["SC"]  # ... and from here on it uses one if there is one


class DataReader:
    """Each `read_` method consumes data lines and leaves the scanner on the next header."""

    def __init__(self, scanner: Scanner, is_header: Callable[[], bool]) -> None:
        self.scanner = scanner
        self.is_header = is_header  # of the current line, if that is not indented
        self.rows, self.columns = NameTable(scanner), NameTable(scanner)
        self.row_kinds = Records()  # one for each row, whose kind is the owner
        self.coefficients = Records()  # the owner is the column, and the target the row
        self.marked = Records()  # the targets are the columns between integer markers
        self.late_columns = Records()  # the targets are the columns that first appear in BOUNDS
        self.among_integers = False  # after INTORG, and before INTEND
        self.ordered_sets = OrderedSets()
        self.marked_set = -1  # the set that SOSORG has opened, until SOSEND

    def next_data(self) -> bool:
        if not self.scanner.next_line():
            return False
        if not self.scanner.indented and self.is_header():
            return False
        if self.scanner.fixed:
            self.scanner.split_fixed()
        return True

    def malformed(self, expected: str) -> InputError:
        return self.scanner.error(f"expected {expected}, not {quoted(self.scanner.whole_line().strip())}")

    def drop_comment(self, k: cython.int, names: NameTable) -> None:
        """End the line before word k if that begins with $ and is none of the names."""
        if self.scanner.starts_with(k, DOLLAR) and names.find(k) < 0:
            self.scanner.count = k

    def declared(self, k: cython.int, names: NameTable) -> int:
        number = names.find(k)
        if number < 0:
            word = self.scanner.word(k)
            kind, section = ("row", "ROWS") if names is self.rows else ("column", "COLUMNS")
            hint = suggestion(word, names.names())
            raise self.scanner.error(f"the {kind} {quoted(word)} is not declared in {section}{hint}")
        return number

    def read_rows(self, has_levels: bool) -> None:
        while self.next_data():
            if self.scanner.count != 2 and not self.scanner.starts_with(2, DOLLAR):
                self.check_words_after_name(has_levels)
            kind = ROW_KINDS.get(self.scanner.word(0).upper())
            if kind is None:
                raise self.scanner.error(f"the row type {quoted(self.scanner.word(0))} is not N, E, L or G")
            row = self.rows.find_or_add(1)
            if row < self.row_kinds.count:
                name = quoted(self.scanner.word(1))
                line = self.row_kinds.line[row]
                raise self.scanner.error(f"the row {name} was already declared on line {line}; rename one")
            self.row_kinds.add(kind, row, 0.0, self.scanner.line)

    def check_words_after_name(self, has_levels: bool) -> None:
        """Gurobi writes a lazy row's level there, and an objective's priority, weight and two tolerances."""
        words = self.scanner.whole_line().split("$")[0].split()
        numbers = [parse_number(word) for word in words[2:]]
        if words and words[0].upper() == "N" and len(numbers) == 4 and None not in numbers:
            cause = f"the row {quoted(words[1])} has a priority, so it is one of several objectives"
            raise self.scanner.error(f"{cause}; qpsolve takes only one")
        has_one_more = self.scanner.count == 3 or self.scanner.starts_with(3, DOLLAR)
        if not (has_levels and has_one_more and parse_number(self.scanner.word(2)) is not None):
            raise self.malformed("a row's type and name")

    def read_columns(self) -> None:
        while self.next_data():
            if self.scanner.count == 1:
                raise self.malformed("a column, a row and a value")
            if (self.scanner.count == 4 or self.rows.find(1) < 0) and self.read_marker():
                continue
            column = self.columns.find_or_add(0)
            if self.among_integers:
                self.marked.add(0, column, 0.0, self.scanner.line)
            if self.marked_set >= 0:
                self.add_to_marked_set(column)
            self.read_pairs(self.coefficients, column, 1, self.rows, True)
        if self.marked_set >= 0:
            line = self.ordered_sets.lines[self.marked_set]
            raise InputError("the marker 'SOSORG' has no 'SOSEND'", self.scanner.name, line)

    def add_to_marked_set(self, column: int) -> None:
        """A column has a line for each row or two, but is a member once."""
        if column != self.ordered_sets.last_member(self.marked_set):
            self.ordered_sets.add_member(self.marked_set, column, None, self.scanner.line)

    def read_marker(self) -> int:
        """Follow a marker, and return whether the line is one. That of a set may begin with S1 or S2."""
        words = [self.scanner.word(k) for k in range(self.scanner.count)]
        set_kind = None
        if len(words) > 3 and words[0].upper() in SET_KINDS and words[2].strip(QUOTES).upper() == "MARKER":
            set_kind = SET_KINDS[words.pop(0).upper()]
        elif words[1].strip(QUOTES).upper() != "MARKER" or self.rows.find(1) >= 0:
            return False
        marker = words[2].strip(QUOTES) if len(words) > 2 else ""
        if marker.upper() in ("INTORG", "INTEND"):
            self.among_integers = marker.upper() == "INTORG"
        elif marker.upper() == "SOSEND":
            if self.marked_set < 0:
                raise self.scanner.error("the marker 'SOSEND' has no 'SOSORG'")
            self.marked_set = -1
        elif marker.upper() == "SOSORG":
            if self.marked_set >= 0:
                raise self.scanner.error("the marker 'SOSORG' stands within another set")
            set_kind = set_kind or SET_KINDS.get(words[0].upper())
            self.marked_set = self.ordered_sets.open(set_kind, words[0], self.scanner.line)
        else:
            raise self.scanner.error(f"the marker {quoted(marker)} is not INTORG, INTEND, SOSORG or SOSEND")
        return True

    def read_pairs(
        self, records: Records, owner: cython.int, k: cython.int, names: NameTable, finite: bool
    ) -> int:
        """One or two pairs of a name and a value, from word k on. If `finite`, the values must be."""
        self.drop_comment(k + 2, names)
        self.drop_comment(k, names)
        if self.scanner.starts_with(k + 4, DOLLAR):
            self.scanner.count = k + 4
        if self.scanner.count > k + 4 or (self.scanner.count - k) % 2:
            raise self.malformed("one or two names, each with a value")
        for word in range(k, self.scanner.count, 2):
            target = self.declared(word, names)
            try:
                value = self.scanner.number(word + 1)
            except InputError as error:
                raise self.scanner.error(f"{error.cause} {self.place(word, names, finite)}") from None
            if finite and value - value != 0.0:  # not finite, without a call into Python
                cause = f"the coefficient {quoted(self.scanner.word(word + 1))} is infinite"
                raise self.scanner.error(f"{cause} {self.place(word, names, finite)}")
            records.add(owner, target, value, self.scanner.line)
        return 0

    def place(self, k: cython.int, names: NameTable, has_column: bool) -> str:
        """Where the value after word k belongs, for a message."""
        first, second = quoted(self.scanner.word(0)), quoted(self.scanner.word(k))
        if names is self.columns:
            return f"(columns {first} and {second})"
        return f"(column {first}, row {second})" if has_column else f"(row {second})"

    def read_row_values(self, records: Records, sets: NameTable) -> None:
        """RHS or RANGES. A line without a set name has owner -1."""
        while self.next_data():
            for k in range(1, min(self.scanner.count, 6)):
                self.drop_comment(k, self.rows)
            if self.scanner.count == 1:
                raise self.malformed("a row and a value")
            if self.scanner.count % 2:
                self.read_pairs(records, sets.find_or_add(0), 1, self.rows, False)
            elif self.rows.find(0) < 0 and self.rows.find(1) >= 0:
                raise self.malformed("a value after each row")
            else:
                self.read_pairs(records, -1, 0, self.rows, False)

    def read_quadratic(self, records: Records) -> None:
        while self.next_data():
            if self.scanner.count == 1:
                raise self.malformed("two columns and a value")
            self.read_pairs(records, self.declared(0, self.columns), 1, self.columns, True)

    def read_bounds(self, records: Records, set_of_record: Records, sets: NameTable) -> None:
        """A record's owner is the kind of bound; the same place in `set_of_record` has its set."""
        while self.next_data():
            kind: cython.int = BOUND_KINDS.get(self.scanner.word(0).upper(), -1)
            if kind < 0:
                cause = (
                    f"the bound type {quoted(self.scanner.word(0))} is not one of {', '.join(BOUND_KINDS)}"
                )
                raise self.scanner.error(cause)
            k = self.bound_column_word(kind)
            value = self.scanner.number(k + 1) if k + 1 < self.scanner.count else math.nan
            known = self.columns.count
            column = self.columns.find_or_add(k)
            if column == known:
                self.late_columns.add(0, column, 0.0, self.scanner.line)
            records.add(kind, column, value, self.scanner.line)
            set_of_record.add(sets.find_or_add(1) if k == 2 else -1, column, 0.0, self.scanner.line)

    def bound_column_word(self, kind: cython.int) -> int:
        """Which word names the column: the second, or the third if a set name comes first."""
        for k in range(2, min(self.scanner.count, 5)):
            self.drop_comment(k, self.columns)
        count = self.scanner.count
        bare: bool = kind >= FIRST_BARE_BOUND
        if kind >= FIRST_SEMICONTINUOUS_BOUND and count == 3:
            bare = self.columns.find(1) < 0 and self.columns.find(2) >= 0
        if count == 4:
            return 2
        if count == 3 and bare:
            without_set = self.columns.find(2) < 0 and self.columns.find(1) >= 0
            return 1 if without_set and parse_number(self.scanner.word(2)) is not None else 2
        if count == 3 and self.columns.find(1) < 0 and self.columns.find(2) >= 0:
            raise self.malformed("a value after the column")
        if count == (2 if bare else 3):
            return 1
        raise self.malformed("a bound's type, set, column and value")
