"""Reads what the later sections say of the variables: their bounds, their kinds, and the sets."""

from math import inf

import cython

from qpsolve.formats.common.discrete import SET_KINDS, OrderedSets
from qpsolve.formats.common.names import NameTable
from qpsolve.formats.common.records import Records
from qpsolve.formats.lp.lexer import Lexer
from qpsolve.formats.lp.slips import LIKE_A_HEADER
from qpsolve.formats.lp.tokens import COLON, DOUBLE_COLON, END_OF_FILE, GREATER, LESS, NAME, NUMBER, SECTIONS
from qpsolve.text.errors import quoted, suggestion

EARLIER_SECTIONS = ("minimize", "maximize", "subject to")  # which cannot follow a list
PULP_HEADERS = ("Generals", "Binaries", "SOS", "End")  # PuLP indents no name of a list
SHORTEST_MISSPELLING = 5  # letters; shorter words resemble a header by chance


class DeclarationReader:
    """Each `read_` method leaves the lexer on the next header. The target of every record is a column."""

    def __init__(self, lexer: Lexer, columns: NameTable) -> None:
        self.lexer = lexer
        self.columns = columns
        self.lower, self.upper = Records(), Records()
        self.free_below = Records()  # those that are called free, and keep their upper bound
        self.lists = {section: Records() for section in ("general", "binary", "semi-continuous")}
        self.sets = OrderedSets()
        self.late_columns = Records()  # those that are in no row, nor in the objective
        self.doubts = {"section": Records(), "variable": Records()}  # words that could be either, as read
        self.indents_lists = False  # some name of a list has been further right than its header

    def take_variable(self) -> int:
        lexer = self.lexer
        if lexer.kind(0) != NAME:
            raise lexer.unexpected("a variable")
        known = self.columns.count
        column = self.columns.find_or_add(0)
        if column == known:
            self.late_columns.add(0, column, 0.0, lexer.line)
        lexer.advance(1)
        return column

    def read_bounds(self) -> None:
        lexer = self.lexer
        while not lexer.ends_section():
            line = lexer.line
            if self.opens_with_a_value():
                value = lexer.take_value()
                comparison = lexer.take_comparison("a comparison, since a bound has no coefficient")
                column = self.take_variable()
                self.limit(column, lexer.mirrored(comparison), value, line)
                if lexer.is_comparison(0):
                    lexer.take_second_comparison(comparison)
                    self.limit(column, comparison, lexer.take_value(), line)
            elif lexer.is_free(1):
                self.read_free(line)
            else:
                if lexer.kind(0) == NAME and not lexer.is_comparison(1):
                    word = lexer.word(0)
                    hint = suggestion(word, SECTIONS, LIKE_A_HEADER)
                    raise lexer.error(f"expected a comparison or 'free' after {quoted(word)} in Bounds{hint}")
                column = self.take_variable()
                comparison = lexer.take_comparison("a comparison")
                self.limit(column, comparison, lexer.take_value(), line)

    def read_free(self, line: cython.int) -> int:
        """Cbc writes `x <= 3` and then `x Free` for a variable without a lower bound."""
        column = self.take_variable()
        latest = self.upper.count - 1
        follows_upper: bool = (
            latest >= 0 and self.upper.target[latest] == column and self.upper.line[latest] == line - 1
        )
        if follows_upper and self.lexer.word(0) == "Free":
            self.free_below.add(0, column, 0.0, line)
        else:
            self.upper.add(0, column, inf, line)
        self.lower.add(0, column, -inf, line)
        return self.lexer.advance(1)

    def opens_with_a_value(self) -> bool:
        """In `inf >= x` it is one, and in `inf >= 1` a variable."""
        lexer = self.lexer
        if lexer.is_sign(0) or lexer.kind(0) == NUMBER:
            return True
        return lexer.is_comparison(1) and lexer.kind(2) == NAME and lexer.is_infinity(0)

    def limit(self, column: cython.int, comparison: cython.int, value: float, line: cython.int) -> int:
        if comparison != LESS:
            self.lower.add(0, column, value, line)
        if comparison != GREATER:
            self.upper.add(0, column, value, line)
        return 0

    def read_list(self, records: Records, header: str, indent: cython.int) -> None:
        """The variables under a header that has this spelling and this indent."""
        lexer = self.lexer
        while lexer.kind(0) != END_OF_FILE and not self.ends_list(header, indent):
            line = lexer.line
            if lexer.indent(0) > indent:
                self.indents_lists = True
            elif lexer.starts_line(0) and lexer.starts_line(1) and self.columns.find(0) < 0:
                self.refuse_misspelt_header(lexer.word(0))
            records.add(0, self.take_variable(), 0.0, line)

    def refuse_misspelt_header(self, word: str) -> None:
        if len(word) >= SHORTEST_MISSPELLING and word.isalpha():
            hint = suggestion(word, SECTIONS, LIKE_A_HEADER)
            if hint:
                raise self.lexer.error(f"{quoted(word)} is neither a section nor a variable{hint}")

    def ends_list(self, header: str, indent: cython.int) -> bool:
        """Here nothing but the layout tells a header from a variable that has the same name."""
        lexer = self.lexer
        section = lexer.keyword_at(0)
        if not section:
            return False
        column = self.columns.find(0)
        if column < 0 or lexer.span > 2:
            return True
        if section == "end":
            return lexer.kind(1) == END_OF_FILE
        if section in EARLIER_SECTIONS or not lexer.starts_line(0) or lexer.indent(0) > indent:
            return False
        if self.indents_lists or lexer.indent(1) > indent:
            return True
        is_header: bool = header not in PULP_HEADERS or lexer.word(0) in PULP_HEADERS
        self.doubts["section" if is_header else "variable"].add(0, column, 0.0, lexer.line)
        return is_header

    def read_sets(self) -> None:
        """Each is `name: S1:: x:1 y:2`, where the name may be left out."""
        lexer = self.lexer
        while not lexer.ends_section():
            line = lexer.line
            name = ""
            if lexer.is_label():
                name = lexer.word(0)
                lexer.advance(2)
            kind = SET_KINDS.get(lexer.word(0).upper())
            if kind is None or lexer.kind(1) != DOUBLE_COLON:
                raise lexer.unexpected("S1:: or S2::, or a variable with a colon and its weight")
            lexer.advance(2)
            self.read_members(self.sets.open(kind, name, line))

    def read_members(self, number: int) -> None:
        lexer = self.lexer
        while lexer.is_label() and lexer.kind(3) != DOUBLE_COLON:
            line = lexer.line
            column = self.take_variable()
            lexer.take(COLON)
            self.sets.add_member(number, column, lexer.take_value(), line)
