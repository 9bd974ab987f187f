"""The solution files of HiGHS, SCIP and Cbc, as starts. Each is told by its first lines."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from qpsolve.formats.start_entries import finite_value, lacking, note_line
from qpsolve.model.problem import Problem
from qpsolve.model.start import Start
from qpsolve.text.errors import InputError, counted, located, quoted, suggestion
from qpsolve.text.numbers import parse_number
from qpsolve.text.source import Source

Lines = list[tuple[int, str]]  # those that are not blank, each with its number

HIGHS_COUNT = re.compile(r"#\s*Columns\s+(-?)([0-9]{1,10})\b")  # negative in the sparse style
NO_SOLUTION = "this solution file holds no values, since its solver found no point"


class Entry(NamedTuple):
    line: int
    name: str
    value: str


def malformed(expected: str, line: int, text: str) -> InputError:
    return InputError(f"expected {expected}, not {quoted(text)}", line=line)


def highs_entries(lines: Lines, problem: Problem) -> Iterator[Entry]:
    """`name value` after `# Columns N`. The sparse style leaves out zeros, and adds each column's index."""
    for k, (line, text) in enumerate(lines):
        if text == "None" or text.startswith("# Dual"):
            raise InputError(NO_SOLUTION, line=line)
        if found := HIGHS_COUNT.match(text):
            count = int(found[2])
            fields = 2 if found[1] else 1  # after the name
            if k + count >= len(lines):
                break
            for place, entry in lines[k + 1 : k + 1 + count]:
                name, *words = entry.rsplit(None, fields)
                if len(words) < fields or name.startswith("# "):
                    raise malformed(f"one of {counted(count, 'column')} with its value", place, entry)
                yield Entry(place, name, words[0])
            return
    raise InputError("the file ends before its last column, so it may be cut short", line=lines[-1][0])


def highs_table_entries(lines: Lines, problem: Problem) -> Iterator[Entry]:
    """The pretty style: index, perhaps a status, the two bounds, the value, and last the name."""
    for line, text in lines[2:]:
        if text == "Rows":
            return
        *words, name = text.split()
        numbers = [word for word in words if parse_number(word) is not None]
        if len(numbers) == 3:
            raise InputError(NO_SOLUTION, line=line)
        if len(numbers) < 3:
            raise malformed("a column's index, bounds, value and name", line, text)
        yield Entry(line, name, numbers[3])
    raise InputError("the file ends before its rows, so it may be cut short", line=lines[-1][0])


def scip_entries(lines: Lines, problem: Problem) -> Iterator[Entry]:
    """`name value (obj:cost)`, without zeros."""
    for line, text in lines:
        if text == "no solution available":
            raise InputError(NO_SOLUTION, line=line)
        if not text.startswith(("solution status:", "objective value:", "=obj=")):
            words = text.partition("(obj:")[0].rsplit(None, 1)
            if len(words) != 2:
                raise malformed("a name and a value", line, text)
            yield Entry(line, *words)


def cbc_entries(lines: Lines, problem: Problem) -> Iterator[Entry]:
    """`index name value multiplier`, perhaps without zeros. Rows may come first; ** marks a violation."""
    entries: list[Entry] = []
    last_index = -1
    for line, text in lines[1:]:
        words = text.removeprefix("**").split()
        if len(words) != 4 or not re.fullmatch("[0-9]{1,10}", words[0]):
            raise malformed("an index, a name, a value and a multiplier", line, text)
        if int(words[0]) <= last_index:  # the columns begin
            entries.clear()
        last_index = int(words[0])
        entries.append(Entry(line, words[1], words[2]))
    rows = problem.constraint_names
    if rows != problem.variable_names[: len(rows)] and [entry.name for entry in entries[: len(rows)]] == rows:
        del entries[: len(rows)]
    yield from entries


def cbc_csv_entries(lines: Lines, problem: Problem) -> Iterator[Entry]:
    for line, text in lines[1:]:
        name, comma, value = text.rpartition(",")
        if not comma:
            raise malformed("a name, a comma and a value", line, text)
        yield Entry(line, name, value.strip())


class Style(NamedTuple):
    beginning: bytes  # a pattern
    entries_in: Callable[[Lines, Problem], Iterator[Entry]]
    omits_zeros: bool  # otherwise a variable that the file lacks is not given


HIGHS_BEGINNING = rb"(Model status\s+[^\n]*\s+)?# Primal solution values"
STYLES = (
    Style(HIGHS_BEGINNING + rb"[^#]*#\s*Columns\s+-", highs_entries, omits_zeros=True),
    Style(HIGHS_BEGINNING, highs_entries, omits_zeros=False),
    Style(rb"Columns\s+Index\s+Status\s+Lower", highs_table_entries, omits_zeros=False),
    Style(
        rb"solution status:[^\n]*\s+(objective value:|no solution)|objective value:|no solution|=obj=",
        scip_entries,
        omits_zeros=True,
    ),
    Style(rb"[A-Z][^\n]* - objective value\s", cbc_entries, omits_zeros=True),
    Style(rb"name,solution\s", cbc_csv_entries, omits_zeros=False),
)
# How the styles begin that are known, but not read
UNREAD_STYLES = {
    rb"\d+ \d+ : Number of columns and rows": "HiGHS's old raw style",
    rb"(c )?Problem:[^\n]*\n(c )?Rows:": "a style of GLPK",
}
HEAD_SIZE = 400  # bytes that are looked at


def start_from_solution(source: Source, problem: Problem) -> Start | None:
    """None if no such solver wrote the file."""
    head = source.text.lstrip()[:HEAD_SIZE]
    for beginning, name in UNREAD_STYLES.items():
        if re.match(beginning, head):
            cause = f"this solution is in {name}, which qpsolve does not read; give `name value` lines"
            raise InputError(f"{cause}, or a file in the default style of HiGHS, SCIP or Cbc", source.name)
    for beginning, entries_in, omits_zeros in STYLES:
        if re.match(beginning, head):
            lines = [(k, text) for k, text in enumerate(map(str.strip, source.lines()), 1) if text]
            try:
                return start_from_entries(list(entries_in(lines, problem)), source, problem, omits_zeros)
            except InputError as error:
                raise InputError(error.cause, source.name, error.line) from None
    return None


def start_from_entries(entries: list[Entry], source: Source, problem: Problem, omits_zeros: bool) -> Start:
    """Unknown names only get a warning, since solvers list variables of their own, as SCIP does slacks."""
    index = {name: j for j, name in enumerate(problem.variable_names)}
    x = np.zeros(problem.n)
    line_of: dict[str, int] = {}
    for line, name, word in entries:
        value = finite_value(word, name, line)
        note_line(line_of, name, line)
        if name in index:
            x[index[name]] = value
    is_left_out = None if omits_zeros else np.array([name not in line_of for name in problem.variable_names])
    unknown = [entry for entry in entries if entry.name not in index]
    if not unknown:
        return Start(x, warnings=source.warnings, is_left_out=is_left_out)
    line, name, _ = unknown[0]
    if len(unknown) == len(entries):
        cause = f"the problem has no variable of this solution, such as {quoted(name)}"
        raise InputError(cause + suggestion(name, index), line=line)
    message = lacking([entry.name for entry in unknown], "solution")
    return Start(x, warnings=(*source.warnings, located(message, source.name, line)), is_left_out=is_left_out)
