"""Follows the section headers of an MPS file and collects what stands under each."""

from qpsolve.formats.common.names import NameTable
from qpsolve.formats.common.records import Records
from qpsolve.formats.mps.discrete import SetReader, read_indicators
from qpsolve.formats.mps.records import DataReader
from qpsolve.formats.mps.scanner import Scanner
from qpsolve.text.errors import InputError, quoted, suggestion
from qpsolve.text.numbers import parse_number
from qpsolve.text.source import Source

# Vendors' sections of rows that a solver may hold back. Here they are ordinary rows.
LAZY_ROWS = ("LAZYCONS", "DELAYEDROWS", "MODELCUTS", "USERCUTS")
HESSIANS = ("QUADOBJ", "QMATRIX", "QSECTION")
BARE_HEADERS = ("ROWS", *LAZY_ROWS, "COLUMNS", "QUADOBJ", "QMATRIX", "SOS", "INDICATORS", "ENDATA")
HEADERS_WITH_A_WORD = ("RHS", "RANGES", "BOUNDS", "OBJSENSE", "OBJSENS", "OBJNAME", "QSECTION")
UNSUPPORTED = {
    "SETS": "sets in this layout; write them in an SOS section",
    "REFROW": "reference rows; give the weights in an SOS section",
    "QCMATRIX": "quadratic constraints",
    "CSECTION": "cones",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise linear objectives",
}
SENSES = {"MAX": True, "MAXIMIZE": True, "MAXIMISE": True, "MIN": False, "MINIMIZE": False, "MINIMISE": False}
MOST_TITLE_LINES = 5  # of other text before the first header


class Sections:
    def __init__(self, source: Source, fixed: bool) -> None:
        self.source = source
        self.scanner = Scanner(source, fixed)
        self.data = DataReader(self.scanner, self.is_header)
        self.name = ""
        self.maximize: bool | None = None  # None without OBJSENSE
        self.objective_name: tuple[str, int] | None = None  # with its line
        self.row_values = {"RHS": Records(), "RANGES": Records()}
        self.bounds = Records()
        self.bound_sets = Records()  # the set of each record in `bounds`
        self.sets = {section: NameTable(self.scanner) for section in ("RHS", "RANGES", "BOUNDS")}
        self.triangle = Records()  # of the Hessian, from QUADOBJ or QSECTION
        self.full_matrix = Records()  # from QMATRIX
        self.quadratic_rows: list[tuple[str, int]] = []  # named by QSECTION, with their lines
        self.indicators = Records()  # the owner is the row, and the target the binary
        self.line_after_end = 0  # where ignored text follows ENDATA, if any does
        self.seen: set[str] = set()  # the headers so far

    def read(self) -> None:
        self.skip_title()
        while self.scanner.count:
            header = self.scanner.word(0).upper()
            if header == "ENDATA":
                if not self.move_to_late_hessian():
                    return
                header = self.scanner.word(0).upper()
            self.seen.add(header)
            self.read_section(header)
        raise self.scanner.error("the file ends without ENDATA, so it may be cut short")

    def move_to_late_hessian(self) -> bool:
        """CPLEX and Clp put the Hessian in a second block, after ENDATA. Other text there is passed over."""
        if not self.scanner.next_line():
            return False
        first_line = self.scanner.line
        if self.scanner.word(0).upper() == "NAME" and not self.scanner.indented:
            self.scanner.next_line()
        if self.scanner.count and self.scanner.word(0).upper() in HESSIANS and self.is_known_header():
            if self.scanner.indented:
                raise self.scanner.error(f"the header {self.scanner.word(0).upper()} must start in column 1")
            return True
        self.line_after_end = first_line
        return False

    def skip_title(self) -> None:
        first_line = 0
        for _ in range(MOST_TITLE_LINES + 1):
            if not self.scanner.next_line():
                break
            if not self.scanner.indented and self.is_known_header():
                return
            first_line = first_line or self.scanner.line
            word = self.scanner.word(0).upper()
            could_be_title = word == "NAME" and self.scanner.count > 2
            if self.is_known_header() and not could_be_title:
                raise self.scanner.error(f"the header {word} must start in column 1")
            if word in SENSES and self.scanner.count == 1:
                raise self.scanner.error(f"{quoted(self.scanner.word(0))} stands outside an OBJSENSE section")
        if not first_line:
            raise InputError("the file is empty", self.source.name)
        cause = "this is not an MPS file: it does not begin with NAME or ROWS"
        raise InputError(cause, self.source.name, first_line)

    def is_known_header(self) -> bool:
        word = self.scanner.word(0).upper()
        count = self.scanner.count
        if word == "NAME":
            return "ROWS" not in self.seen
        if word not in BARE_HEADERS and word not in HEADERS_WITH_A_WORD:
            return False
        if count == 1 or self.scanner.word(1)[0] in "$*":
            return True
        if count == 2 and (word == "QSECTION" or (word in LAZY_ROWS and "COLUMNS" not in self.seen)):
            return True
        return count == 2 and word in HEADERS_WITH_A_WORD and parse_number(self.scanner.word(1)) is None

    def is_header(self) -> bool:
        """Whether the current line, which is not indented, is a header rather than data."""
        if self.is_known_header():
            return True
        word = self.scanner.word(0)
        if word.upper() in UNSUPPORTED and (self.scanner.count <= 2 or word.upper() == "CSECTION"):
            raise self.scanner.error(
                f"the section {word.upper()} is not supported: qpsolve has no {UNSUPPORTED[word.upper()]}"
            )
        if self.scanner.count == 1:
            hint = suggestion(word, BARE_HEADERS + HEADERS_WITH_A_WORD)
            raise self.scanner.error(f"unknown section {quoted(word)}{hint}")
        return False

    def read_section(self, header: str) -> None:
        if header == "NAME":
            self.read_name()
        elif header in ("OBJSENSE", "OBJSENS"):
            word, line = self.read_word(header)
            if word.upper() not in SENSES:
                raise InputError(f"OBJSENSE must be MAX or MIN, not {quoted(word)}", self.source.name, line)
            self.maximize = SENSES[word.upper()]
        elif header == "OBJNAME":
            self.objective_name = self.read_word(header)
        elif header == "ROWS" or header in LAZY_ROWS:
            self.data.read_rows(has_levels=header != "ROWS")
        elif header == "COLUMNS":
            self.data.read_columns()
        elif header in self.row_values:
            self.data.read_row_values(self.row_values[header], self.sets[header])
        elif header == "BOUNDS":
            self.data.read_bounds(self.bounds, self.bound_sets, self.sets[header])
        elif header == "SOS":
            SetReader(self.scanner, self.data).read()
        elif header == "INDICATORS":
            read_indicators(self.scanner, self.data, self.indicators)
        else:
            if header == "QSECTION" and self.scanner.count == 2:
                self.quadratic_rows.append((self.scanner.word(1), self.scanner.line))
            self.data.read_quadratic(self.full_matrix if header == "QMATRIX" else self.triangle)

    def read_name(self) -> None:
        words = self.scanner.whole_line().split()[1:]
        self.name = " ".join(words[:-1] if len(words) > 1 and words[-1].upper() == "FREE" else words)
        self.move_to_header()

    def read_word(self, header: str) -> tuple[str, int]:
        """The word that follows a header, on its line or the next."""
        if self.scanner.count > 1 and self.scanner.word(1)[0] not in "$*":
            word = self.scanner.word(1)
        elif self.scanner.next_line() and (self.scanner.indented or not self.is_known_header()):
            word = self.scanner.whole_line().strip()
        else:
            raise self.scanner.error(f"{header} must be followed by a word")
        line = self.scanner.line
        self.move_to_header()
        return word, line

    def move_to_header(self) -> None:
        if self.scanner.next_line() and (self.scanner.indented or not self.is_header()):
            text = quoted(self.scanner.whole_line().strip())
            raise self.scanner.error(f"expected a section header in column 1, such as ROWS, not {text}")
