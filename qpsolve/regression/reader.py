"""A printout as data: the outcome, the tables and the log of each solve. Other lines are passed over."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from qpsolve.regression.figures import Figure, only_figures
from qpsolve.regression.rows import COMPONENT, Row, RowReader, component_row, table_under
from qpsolve.text.errors import InputError, quoted
from qpsolve.text.source import Source

COLOUR = re.compile(r"\x1b\[[\d;]*m")  # as in a log saved from a terminal
EXIT = re.compile(r"exit (?:e04|h02)\w{0,3} ?- ?(.*)")
COUNT = re.compile(r"exit from (\w+) problem after ?(\d{1,18}) iterations?( and \d+ nodes)?\.")
INTEGER_VALUE = re.compile(r"optimal integer value is ?=(.*)")  # as H02CEF's example program prints it
FINAL = re.compile(r"(?:final|current|minimum) (?:\w+ )?(objec?tive value|sum of infeasibilities) ?=(.*)")
FEASIBILITY = re.compile(r"feasibility tolerance\.+ ?(\d\.\d+e[-+]\d\d)\b")
LOG_HEADING = re.compile(r"itn (?:step|jdel|pp) |nodes open depth ")
LOG_COLUMN = re.compile(r"(?:Norm|Cond|Min) \S+|\S+")
LOG_LINE = re.compile(r"(?:\* ?)?(\d+ [-+\d.]\S* .+)")
FINAL_DIGITS = 7  # of a final value in fixed point
QUERY = "workspace query"
# The first that fits a message gives its outcome, so that other wordings of it agree.
OUTCOMES = {
    QUERY: r"not enough (?:\w+ )?workspace to start",
    "weak": "weak",
    "dead-point": "dead.?point",
    "optimal": "optimal",
    "unbounded": "unbounded",
    "infeasible": "cannot satisfy|no feasible|infeasible",
    "feasible": "feasible",
    "iteration limit": r"too many iterations\W*$|iterations? limit",
    "too many superbasics": "reduced hessian|superbasics",
    "non-convex": "semi.?definite|indefinite",
}


@dataclass
class Solve:
    outcome: str | None = None
    kind: str = ""  # LP, QP, IQP and so on
    iterations: int | None = None
    final: Figure | None = None  # the objective, or the sum of infeasibilities
    final_label: str = "objective"  # which of them
    tables: dict[str, list[Row]] = field(default_factory=dict)  # by "variable" or "constraint"
    log: list[dict[str, str]] = field(default_factory=list)  # each line's words, by column heading
    additions: list[str] = field(default_factory=list)  # the sections after the documented printout
    counted_first: bool = False  # E04NCF's count comes before the outcome, so its last line is the objective
    feasibility_tolerance: float = 0.0  # from the Parameters block
    has_integers: bool = False
    lists_only_x: bool = False  # as H02CEF's example program does

    def missing(self) -> str | None:
        """The example programs that print ISTATE themselves end with the objective alone."""
        has_final = self.final is not None
        rows = self.tables.get("variable")
        if self.lists_only_x:
            return None if rows else "components of x"
        if self.outcome is None:
            return None if has_final and rows and rows[0].lower is None else "Exit line"
        ends_with_a_value = self.outcome in ("optimal", "weak") or (self.counted_first and self.kind != "FP")
        if ends_with_a_value and not has_final:
            return "final objective value"
        return "count of iterations" if self.iterations is None else None


class OpenTable(NamedTuple):
    """The table that is being read."""

    rows: list[Row]
    read_row: RowReader


class Reader:
    def __init__(self) -> None:
        self.solves = [Solve()]
        self.table: OpenTable | None = None
        self.columns: list[str] = []  # the headings of the log, while one is being read

    def opening(self) -> Solve:
        """The solve that a line belongs to, if it is one that cannot follow a solve's end."""
        if self.solves[-1].outcome is not None or self.solves[-1].final is not None:
            self.solves.append(Solve())
        self.table = None
        return self.solves[-1]

    def open_table(self, solve: Solve, kind: str, read_row: RowReader) -> None:
        self.table = OpenTable([], read_row)
        solve.tables[kind] = self.table.rows
        self.columns = []

    def read(self, line: str) -> None:
        """A line whose blanks are collapsed."""
        lower = line.lower()
        if heading := table_under(lower):
            kind, read_row = heading
            self.open_table(self.opening(), kind, read_row)
        elif self.table is not None and (row := self.table.read_row(line)) is not None:
            self.table.rows.append(row)
        elif self.columns and (found := LOG_LINE.fullmatch(line)):
            self.solves[-1].log.append(dict(zip(self.columns, found[1].split(), strict=False)))
        elif LOG_HEADING.match(lower):
            self.opening()
            self.columns = LOG_COLUMN.findall(line)
        elif lower in ("explanation", "ranging"):
            self.solves[-1].additions.append(lower)
        elif lower == "parameters":
            self.opening()
        elif found := FEASIBILITY.search(lower):
            self.solves[-1].feasibility_tolerance = float(found[1])
        elif found := INTEGER_VALUE.fullmatch(lower):
            self.read_integer_value(found[1])
        else:
            self.read_closing(lower)

    def read_integer_value(self, text: str) -> None:
        """The components follow it. The example stops without either if it finds no optimum."""
        solve = self.opening()
        (solve.final,) = only_figures(text.upper())
        solve.outcome = "optimal"
        solve.has_integers = True
        solve.lists_only_x = True
        solve.tables = {}
        self.open_table(solve, "variable", component_row)

    def read_closing(self, line: str) -> None:
        solve = self.solves[-1]
        if found := EXIT.fullmatch(line):
            fitting = (name for name, pattern in OUTCOMES.items() if re.search(pattern, found[1]))
            self.opening().outcome = next(fitting, found[1].rstrip("."))
            if solve.counted_first and not found[1].endswith("."):
                raise ValueError
        elif found := COUNT.fullmatch(line):
            solve = solve if solve.iterations is None else self.opening()
            solve.kind = found[1].upper()
            solve.iterations = int(found[2])
            solve.has_integers = bool(found[3])
            solve.counted_first = solve.outcome is None
        elif found := FINAL.fullmatch(line):
            (solve.final,) = only_figures(found[2].upper())
            prefix = "minimum " if line.startswith("minimum") else ""
            solve.final_label = "objective" if "value" in found[1] else prefix + found[1]
        else:
            return
        self.table = None
        self.columns = []


def read_printout(source: Source) -> list[Solve]:
    reader = Reader()
    lines = source.lines()
    for number, line in enumerate(lines, 1):
        try:
            reader.read(" ".join(COLOUR.sub("", line).split()))
        except ValueError:
            cause = f"this line is damaged or cut short: {quoted(line.strip())}"
            raise InputError(cause, source.name, number) from None
    if reader.solves == [Solve()] and not re.search(rb"(?i)\*\*\* *(e04|h02)", source.text):
        raise InputError("this is not a printout: it has no log, tables or Exit line", source.name)
    solves = [solve for solve in reader.solves if solve.outcome != QUERY]
    if not solves:
        raise InputError("the printout has a workspace query, but no solve after it", source.name, len(lines))
    for solve in solves:
        if missing := solve.missing():
            raise InputError(f"the printout is cut short: it has no {missing}", source.name, len(lines))
    if not source.text.endswith(b"\n") and stops_within_a_number(lines[-1]):
        raise InputError("the printout is cut short in its last number", source.name, len(lines))
    return solves


def stops_within_a_number(line: str) -> bool:
    """An objective has seven digits or a whole exponent, and x two decimals. '0.' cannot be told."""
    line = " ".join(line.lower().split())
    if found := COMPONENT.fullmatch(line):
        return not re.search(r"\.\d\d", found[2])
    if not (found := FINAL.fullmatch(line)):
        return False
    number = found[2].strip()
    if re.search("[ed]", number):
        return not re.search(r"[ed][-+]\d\d", number)
    return len(re.sub(r"\D", "", number)) < FINAL_DIGITS or bool(re.match(r"-?0?\.[1-9]", number))
