"""Follows the sections of a file in LP format."""

import re

from qpsolve.formats.common.names import NameTable
from qpsolve.formats.common.table import Warnings
from qpsolve.formats.lp.assembly import Assembly
from qpsolve.formats.lp.declarations import DeclarationReader
from qpsolve.formats.lp.lexer import Lexer
from qpsolve.formats.lp.rows import RowReader
from qpsolve.formats.lp.slips import with_advice
from qpsolve.formats.lp.tokens import COLON, END_OF_FILE, NUMBER
from qpsolve.model.problem import Problem
from qpsolve.text.errors import InputError, quoted
from qpsolve.text.source import Source

TYPOGRAPHIC = {"\u2212": "-", "≤": "<=", "≥": ">=", "∞": "inf"}
# Within a name a dash is itself, as in Paris\u2013Lyon, but not in an exponent.
DASH_FOR_MINUS = re.compile(r"(?:(?<![\w)\]])|(?<=[\d.][eE]))[\u2013\u2011]")
SEVERAL_OBJECTIVES = re.compile(rb"\s*\w+\s+multi-objectives", re.IGNORECASE)  # as Gurobi writes them
PROBLEM_NAME = re.compile(rb"(?im)^\\\*? *(?:problem(?: name)? *:|model ) *(.*?)(?:\*\\)?$")
ANOTHER_END = re.compile(rb"(?im)^[ \t]*+end[ \t]*+$")
GLPK_CONSTANT = b"\n\\* constant term = "
HEAD_SIZE = 1000  # bytes in which the name is sought


def read_lp(source: Source, start: int) -> Problem:
    """`start` is the place of the line with Minimize or Maximize."""
    if not source.text.isascii():
        head, text = source.text[:start], source.text[start:].decode()
        for symbol, plain in TYPOGRAPHIC.items():
            text = text.replace(symbol, plain)
        source = source._replace(text=head + DASH_FOR_MINUS.sub("-", text).encode())
    try:
        return Sections(source, start).problem()
    except InputError as error:
        raise with_advice(error, source.text) from None


class Sections:
    def __init__(self, source: Source, start: int) -> None:
        self.source = source
        self.start = start
        self.lexer = Lexer(source, start)
        self.columns = NameTable(self.lexer)
        self.rows = RowReader(self.lexer, self.columns)
        self.declarations = DeclarationReader(self.lexer, self.columns)
        self.warnings = Warnings(source)

    def problem(self) -> Problem:
        lexer = self.lexer
        if SEVERAL_OBJECTIVES.match(self.source.text, self.start):
            raise lexer.error("'multi-objectives' opens several objectives; qpsolve takes only one")
        if lexer.keyword_at(0) not in ("minimize", "maximize"):
            raise lexer.unexpected("Minimize or Maximize")
        maximize = self.take_header() == "maximize"
        lexer.take(COLON)
        self.rows.read_objective()
        if lexer.keyword_at(0) == "subject to":
            self.take_header()
            lexer.take(COLON)
            self.rows.read_rows()
        while lexer.keyword_at(0) != "end":
            self.read_section()
        if not self.columns.count:
            raise lexer.error("the file has no variables")
        self.read_end()
        self.warn_of_glpk_constant()
        assembly = Assembly(self.columns.names(), self.rows, self.declarations, self.warnings)
        return assembly.problem(maximize, self.name())

    def take_header(self) -> str:
        section = self.lexer.keyword_at(0)
        self.lexer.advance(self.lexer.span)
        return section

    def read_section(self) -> None:
        """Any of those that follow the rows. They may come in any order, and more than once."""
        lexer = self.lexer
        if lexer.kind(0) == END_OF_FILE:
            raise lexer.error("the file ends without End, so it may be cut short")
        header = lexer.word(0)
        indent = max(lexer.indent(0), 0)
        section = lexer.keyword_at(0)
        if section in ("minimize", "maximize"):
            raise lexer.error(f"{quoted(header)} opens a second objective; qpsolve takes only one")
        if section == "subject to":
            raise lexer.error(f"{quoted(header)} opens the rows, which must follow the objective, and once")
        if section in ("general constraints", "piecewise linear objectives", "partial integers"):
            raise lexer.error(f"the section {quoted(header)} is not supported: qpsolve has no {section}")
        if section == "semi-integer":
            raise lexer.error(
                "there is no section for semi-integers; list them as General and as Semi-Continuous"
            )
        self.take_header()
        if section == "lazy constraints":
            if not lexer.starts_line(0) and lexer.starts_line(1):
                lexer.take(NUMBER)  # Gurobi's level of laziness
            self.rows.read_rows()
        elif section == "bounds":
            self.declarations.read_bounds()
        elif section == "sos":
            self.declarations.read_sets()
        else:
            self.declarations.read_list(self.declarations.lists[section], header, indent)

    def read_end(self) -> None:
        """A note may follow it, but no more of a model."""
        lexer = self.lexer
        while lexer.keyword_at(0) == "end":
            self.take_header()
        if lexer.kind(0) == END_OF_FILE:
            return
        rest = self.source.text.split(b"\n", lexer.line)[lexer.line :]
        if lexer.keyword_at(0) or ANOTHER_END.search(b"".join(rest)):
            raise lexer.error(
                f"the model goes on after End, with {quoted(lexer.word(0))}; End must come last"
            )
        self.warnings.add("the text after End is ignored", lexer.line)

    def name(self) -> str:
        """Most writers put it in a comment."""
        found = PROBLEM_NAME.search(self.source.text[: min(self.start, HEAD_SIZE)])
        return found[1].decode(errors="ignore").strip() if found else ""

    def warn_of_glpk_constant(self) -> None:
        text = self.source.text
        if text.startswith(b"\\* Problem:") and (place := text.find(GLPK_CONSTANT)) >= 0:
            message = "GLPK has put the objective's constant in a comment, where no solver counts it"
            self.warnings.add(message, text.count(b"\n", 0, place) + 2)
