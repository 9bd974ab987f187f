"""Least-squares data from a CSV file with a header, as spreadsheets export it."""

import csv
import io
import math
import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.model.problem import Origin, Problem
from qpsolve.text.errors import InputError, counted, located, quoted, suggestion
from qpsolve.text.numbers import parse_number
from qpsolve.text.source import Source

DELIMITERS = ";\t,|"  # a semicolon wins a tie, since its files have commas in their numbers
SAMPLE_LINES = 50  # that are not blank, from which the delimiter is guessed
HEAD_LINES = 1000  # among which those are sought
MOST_NAMES = 10  # that a message lists
GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")  # 1,234 could be either kind of comma


class Row(NamedTuple):
    line: int
    cells: list[str]


class Table:
    def __init__(self, source: Source) -> None:
        self.file = source.name
        self.delimiter, rows = split_rows(source)
        header = header_place(rows, self.file)
        self.header = rows[header]
        self.rows = rows[header + 1 :]
        self.names = self.header.cells
        self.place_of = {name: k for k, name in enumerate(self.names)}
        for name, count in Counter(self.names).items():
            if name and count > 1:
                raise self.error(f"two columns are named {quoted(name)}")
        for row in self.rows:
            if len(row.cells) > len(self.names):
                cause = f"this row has {len(row.cells)} cells, but the header has {len(self.names)}"
                if self.delimiter == ",":
                    cause += "; with decimal commas, separate the cells by semicolons"
                raise InputError(cause, self.file, row.line)
        self.decimal_comma = self.uses_decimal_commas()

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.header.line)

    def uses_decimal_commas(self) -> bool:
        cells = ((row.line, cell) for row in self.rows for cell in row.cells)
        with_comma = [(line, cell) for line, cell in cells if "," in cell and is_number(cell)]
        if with_comma and self.delimiter != ";" and all(GROUPED.fullmatch(cell) for _, cell in with_comma):
            line, cell = with_comma[0]
            cause = f"the comma in {quoted(cell)} is ambiguous; write plain numbers"
            raise InputError(cause, self.file, line)
        return bool(with_comma)

    def column(self, name: str) -> Floats:
        k = self.place_of[name]
        values = []
        for line, cells in self.rows:
            cell = cells[k] if k < len(cells) else ""
            mixed = self.decimal_comma and "." in cell
            value = None if mixed else parse_number(cell.replace(",", "."))
            if value is None or math.isinf(value):
                fault = "is empty" if not cell else f"holds {quoted(cell)}, which is not a finite number"
                hint = " (other cells have decimal commas)" if mixed else ""
                raise InputError(f"the cell in column {quoted(name)} {fault}{hint}", self.file, line)
            values.append(value)
        return np.array(values)

    def find(self, name: str, role: str) -> str:
        """The column of this name, or failing that the only one that differs just in case."""
        if name in self.place_of:
            return name
        alike = [other for other in self.names if other.casefold() == name.casefold()]
        if len(alike) != 1:
            hint = suggestion(name, self.names)
            raise self.error(f"there is no column for the {role} {quoted(name)}{hint}")
        return alike[0]


def is_number(cell: str) -> bool:
    return parse_number(cell.replace(",", ".")) is not None


def is_data(row: Row) -> bool:
    """At least half of its cells are numbers."""
    return 2 * sum(map(is_number, row.cells)) >= len(row.cells)


def header_place(rows: list[Row], file: str) -> int:
    """Title rows may come before the header."""
    if rows and is_data(rows[0]):
        raise InputError("the first row must name the columns", file, rows[0].line)
    place = next((k for k, row in enumerate(rows[1:]) if is_data(row)), None)
    if place is None:
        raise InputError("there are no rows of numbers", file, rows[0].line if rows else 0)
    while place:  # a row with gaps or words just below the header is faulty data, not the header itself
        above, below = rows[place - 1].cells, rows[place + 1].cells
        if len(above) < max(2, len(below)) or not all(above[1:]):
            break
        place -= 1
    return place


def split_rows(source: Source) -> tuple[str, list[Row]]:
    """The delimiter and the rows that are not empty, without their trailing empty cells."""
    text = source.text.decode()
    head = text.split("\n", HEAD_LINES)[:-1] or [text]
    sample = [line for line in head if line.strip()][:SAMPLE_LINES]
    if declared := re.match(r"sep=(.)\n", text):
        delimiter = declared[1]
        text = text[declared.end() - 1 :]  # the line end stays, so that the lines keep their numbers
    else:
        counts = {d: sum(d in line for line in sample) for d in DELIMITERS}
        delimiter = next((d for d in DELIMITERS if 2 * counts[d] > len(sample)), " ")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                rows.append(Row(reader.line_num, cells))
    except csv.Error as error:
        raise InputError(f"this is not CSV: {error}", source.name, reader.line_num) from None
    return delimiter, rows


def with_observations(problem: Problem | None, source: Source, response: str | None) -> Problem:
    """Add ½‖b - Fx‖² to a problem, or without one make an unconstrained fit of all the columns."""
    table = Table(source)
    named = [name for name in table.names if name]
    warnings = list(source.warnings)
    observed = table.find(response, "response") if response is not None else None
    if problem is None:
        observed = observed or named[-1]
        columns = [name for name in named if name != observed]
        if not columns:
            raise table.error("there must be a column for each variable, and one for the response")
        problem = Problem(lower=np.full(len(columns), -np.inf), variable_names=columns)
        problem.origin = Origin(source.name)
    elif problem.kind in ("QP", "LS"):
        cause = "the problem already has a quadratic objective, so it cannot take observations"
        raise InputError(cause, source.name)
    else:
        columns = [table.find(name, "variable") for name in problem.variable_names]
    used = {*columns, observed}
    spare = [name for name in named if name not in used]
    if observed is None and len(spare) != 1:
        left = f"{', '.join(map(quoted, spare[:MOST_NAMES]))} are" if spare else "none is"
        raise table.error(f"one column must be left over as the response, but {left}; see --response")
    if observed in columns:
        raise table.error(f"the response {quoted(str(observed))} is also a variable")
    unnamed = [name for name in table.names if not name]
    unused = spare + unnamed if observed else unnamed
    if unused:
        example = quoted(unused[0]) if unused[0] else "one without a name"
        message = f"{counted(len(unused), 'column')} will not be used, such as {example}"
        warnings.append(located(message, source.name, table.header.line))
    return problem.replaced(
        factor=np.column_stack([table.column(name) for name in columns]),
        observations=table.column(observed or spare[0]),
        has_linear_term=bool(problem.c.any()),
        origin=problem.origin._replace(warnings=(*problem.origin.warnings, *warnings)),
    )
