"""Reads the objective and the constraints into arrays of numbers."""

from math import inf

import cython

from qpsolve.formats.common.names import NameTable
from qpsolve.formats.common.records import Records
from qpsolve.formats.lp.lexer import Lexer
from qpsolve.formats.lp.tokens import (
    ARROW,
    CLOSE,
    COLON,
    EQUAL,
    GREATER,
    LESS,
    MINUS,
    NAME,
    NUMBER,
    OPEN,
    POWER,
    SLASH,
    TIMES,
)
from qpsolve.text.errors import quoted

OBJECTIVE = -1  # in place of a row's number
TERM_SIZE = 12  # bytes of a file for each coefficient, as a first guess


class RowReader:
    """Each `read_` method leaves the lexer on the first token that is not its own."""

    def __init__(self, lexer: Lexer, columns: NameTable) -> None:
        self.lexer = lexer
        self.columns = columns
        self.objective_name = ""
        self.objective_constant = 0.0
        self.costs = Records()  # the target is the column
        self.products = Records()  # terms of xᵀHx: the owner and the target are the two columns
        self.unhalved_line = 0  # of the first brackets without / 2, if there are any
        self.names: list[str] = []  # of each row, or empty
        self.coefficients = Records(
            lexer.size // TERM_SIZE
        )  # the owner is the row, and the target the column
        self.lower, self.upper = Records(), Records()  # one for each row, which is the target
        self.shifted = Records()  # the targets are the rows that have a constant among their terms
        self.indicators = Records()  # the owner is the row, and the target the binary
        self.constant = 0.0  # of the expression that was read last
        self.least, self.greatest = -inf, inf  # the sides of the row that is being read

    def read_objective(self) -> None:
        self.objective_name = self.read_label()
        self.read_expression(OBJECTIVE, True)
        self.objective_constant = self.constant
        if not self.lexer.keyword_at(0) and not self.lexer.ends_section():
            raise self.lexer.unexpected("a sign or the next section, such as Subject To")

    def read_rows(self) -> None:
        while not self.lexer.ends_section():
            self.read_row(len(self.names))
            if not (self.lexer.starts_line(0) or self.lexer.is_label() or self.lexer.ends_section()):
                raise self.lexer.unexpected("the end of the row, which has one number on its right side")

    def read_label(self) -> str:
        if not self.lexer.is_label():
            return ""
        label = self.lexer.word(0)
        self.lexer.advance(2)
        return label

    def read_row(self, row: cython.int) -> int:
        """`expression <= b`, `a <= expression` or `a <= expression <= b`, with any comparison."""
        lexer = self.lexer
        line = lexer.line
        entries = self.coefficients.count
        if lexer.is_comparison(0):  # it may be the second side of the row before
            raise lexer.unexpected("a new row (a range is written a <= expression <= b)")
        self.names.append(self.read_label())
        self.read_indicator(row)
        self.least, self.greatest = -inf, inf
        if self.opens_with_a_side():
            self.read_from_left_side(row)
        else:
            self.read_expression(row, False)
            comparison = lexer.take_comparison("a sign or a comparison")
            self.limit(comparison, lexer.take_value())
        if self.constant != 0.0 and self.coefficients.count > entries:
            self.shifted.add(0, row, self.constant, line)
        self.lower.add(0, row, self.least - self.constant, line)
        self.upper.add(0, row, self.greatest - self.constant, line)
        return 0

    def read_indicator(self, row: cython.int) -> int:
        lexer = self.lexer
        if (
            lexer.kind(3) == ARROW
            and lexer.kind(0) == NAME
            and lexer.kind(1) == EQUAL
            and lexer.kind(2) == NUMBER
        ):
            self.indicators.add(row, self.columns.find_or_add(0), lexer.number(2), lexer.line)
            lexer.advance(4)
        return 0

    def opens_with_a_side(self) -> bool:
        k: cython.int = 1 if self.lexer.is_sign(0) else 0
        if not self.lexer.is_comparison(k + 1):
            return False
        return self.lexer.kind(k) == NUMBER or (self.lexer.is_infinity(k) and self.columns.find(k) < 0)

    def read_from_left_side(self, row: cython.int) -> int:
        lexer = self.lexer
        side = lexer.take_value()
        comparison = lexer.take_comparison("a comparison")
        self.limit(lexer.mirrored(comparison), side)
        if not self.read_expression(row, True) and not lexer.is_comparison(0):
            raise lexer.unexpected("a number or a variable")
        if lexer.is_comparison(0):
            lexer.take_second_comparison(comparison)
            self.limit(comparison, lexer.take_value())
        return 0

    def limit(self, comparison: cython.int, side: float) -> None:
        if comparison != LESS:
            self.least = side
        if comparison != GREATER:
            self.greatest = side

    def read_expression(self, row: cython.int, is_open_ended: bool) -> bool:
        """Return whether there is one. If it is open-ended, a header may follow it directly."""
        lexer = self.lexer
        self.constant = 0.0
        kind = lexer.kind(0)
        if not (lexer.is_sign(0) or kind == NUMBER or kind == OPEN or self.is_variable(is_open_ended)):
            return False
        while True:
            self.read_plain_terms(row)
            sign = lexer.take_signs()
            if lexer.kind(0) == OPEN:
                self.read_brackets(row, sign)
            else:
                self.read_term(row, sign, is_open_ended)
            if not lexer.is_sign(0):
                return True

    def read_plain_terms(self, row: cython.int) -> int:
        """What `read_term` would do with them, in fewer steps."""
        lexer = self.lexer
        while lexer.is_plain_term():
            value = self.coefficient(1)
            sign = -1.0 if lexer.kind(0) == MINUS else 1.0
            self.add_term(row, self.columns.find_or_add(2), sign * value, lexer.line)
            lexer.advance(3)
        return 0

    def is_variable(self, is_open_ended: bool) -> bool:
        """Whether the next token is one, in a place where the expression could also be over."""
        lexer = self.lexer
        if lexer.kind(0) != NAME or lexer.kind(1) == COLON:
            return False
        if not is_open_ended or not lexer.header_at(0):
            return True
        if lexer.span > 1:
            return False
        return not lexer.starts_line(0) or lexer.header_at(1) == "subject to"

    def read_term(self, row: cython.int, sign: float, is_open_ended: bool) -> int:
        lexer = self.lexer
        value = sign
        if lexer.kind(0) == NUMBER:
            value *= self.coefficient(0)
            lexer.advance(1)
            if not lexer.take(TIMES) and not self.is_variable(is_open_ended):
                self.constant += value
                if self.constant - self.constant != 0.0:
                    raise lexer.error("the sum of the constants is infinite")
                return 0
        line = lexer.line
        column = self.take_variable()
        if lexer.kind(0) == POWER or lexer.kind(0) == TIMES:
            self.refuse_unless_objective(row)
            raise lexer.error(f"{quoted(lexer.word(0))} after a variable must stand within [ ] / 2")
        return self.add_term(row, column, value, line)

    def add_term(self, row: cython.int, column: cython.int, value: float, line: cython.int) -> int:
        if row == OBJECTIVE:
            return self.costs.add(0, column, value, line)
        return self.coefficients.add(row, column, value, line)

    def coefficient(self, k: cython.int) -> float:
        value = self.lexer.number(k)
        if value == inf:
            raise self.lexer.error(f"the coefficient {quoted(self.lexer.word(k))} is infinite")
        return value

    def take_variable(self) -> int:
        if self.lexer.kind(0) != NAME:
            raise self.lexer.unexpected("a variable")
        column = self.columns.find_or_add(0)
        self.lexer.advance(1)
        return column

    def refuse_unless_objective(self, row: cython.int) -> int:
        if row != OBJECTIVE:
            which = f"the row {quoted(self.names[row])}" if self.names[row] else "this row"
            cause = (
                f"{which} is quadratic, at {quoted(self.lexer.word(0))}: qpsolve has no quadratic constraints"
            )
            raise self.lexer.error(cause)
        return 0

    def read_brackets(self, row: cython.int, sign: float) -> int:
        lexer = self.lexer
        self.refuse_unless_objective(row)
        first = self.products.count
        lexer.advance(1)
        while lexer.kind(0) != CLOSE:
            if self.products.count > first and not lexer.is_sign(0):
                raise lexer.unexpected("a sign or ]")
            self.read_product(sign * lexer.take_signs())
        line = lexer.line
        lexer.advance(1)
        if lexer.take(SLASH):
            return self.take_two("2 after ] /")
        self.unhalved_line = self.unhalved_line or line
        for k in range(first, self.products.count):
            self.products.value[k] *= 2.0
        return 0

    def read_product(self, value: float) -> int:
        lexer = self.lexer
        if lexer.kind(0) == NUMBER:
            value *= self.coefficient(0)
            lexer.advance(1)
            lexer.take(TIMES)
        line = lexer.line
        column = other = self.take_variable()
        if lexer.take(POWER):
            self.take_two("the power 2")
        elif lexer.take(TIMES):
            other = self.take_variable()
        else:
            raise lexer.unexpected("^ 2 or * and a variable, since every term within [ ] is quadratic")
        return self.products.add(column, other, value, line)

    def take_two(self, expected: str) -> int:
        if self.lexer.kind(0) != NUMBER or self.lexer.number(0) != 2.0:
            raise self.lexer.unexpected(expected)
        return self.lexer.advance(1)
