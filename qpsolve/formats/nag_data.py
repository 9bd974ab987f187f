"""The data files of the NAG example programs. docs/formats.md lists their items."""

import re
from typing import Any

import numpy as np

from qpsolve.formats.list_directed import ListReader
from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.model.problem import Origin, Problem
from qpsolve.model.start import Start
from qpsolve.options.settings import Settings
from qpsolve.options.statements import Options, first_word, options_in
from qpsolve.text.errors import InputError
from qpsolve.text.numbers import parse_number
from qpsolve.text.source import Source

# By the first five letters of a title: the routine itself, or its example of reading an option file
TITLES = {
    **dict.fromkeys(("E04MF", "E04MG"), "e04mff"),
    **dict.fromkeys(("E04NF", "E04NG"), "e04nff"),
    **dict.fromkeys(("E04NC", "E04ND"), "e04ncf"),
    **dict.fromkeys(("E04NK", "E04NL"), "e04nkf"),
    **dict.fromkeys(("H02CE", "H02CF"), "h02cef"),
}
TITLE = re.compile(rf"\b({'|'.join(TITLES)})[AFJ]\b".encode(), re.IGNORECASE)
HEAD_SIZE = 4000


def title_of(source: Source) -> tuple[str, int] | None:
    """The routine and the title's line, if a line naming one is followed by numbers."""
    lines = [(k, text) for k, text in enumerate(source.text[:HEAD_SIZE].split(b"\n"), 1) if text.strip()][:6]
    for place, (line, text) in enumerate(lines):
        if (found := TITLE.search(text)) and not text.upper().startswith((b"NAME", b"*")):
            following = b" ".join(text for _, text in lines[place + 1 : place + 2]).decode(errors="replace")
            if not following or parse_number(re.split(r"[\s,*]+", following.strip())[0]) is not None:
                return TITLES[found[1].decode().upper()], line
    return None


class DataFile:
    def __init__(self, source: Source, routine: str, title_line: int, options: Options) -> None:
        """`options` are the caller's, since the Problem Type decides which items an E04NCF file has."""
        self.source, self.routine, self.reader = source, routine, ListReader(source, title_line)
        has_block = "begin" in map(first_word, self.reader.lines[title_line:])
        self.options = options_in(source, title_line) if has_block else Options()
        self.problem_type = (self.options + options).value_of(Settings.problem_type, routine)
        self.start = Start()
        self.origin = Origin(source.name, source.warnings, routine=routine, options=self.options)
        self.hessian_columns: int | None = None  # NCOLH of a sparse file, whose Hessian comes separately

    def problem(self) -> Problem:
        readers = {"e04mff": self.linear, "e04nff": self.quadratic, "e04ncf": self.least_squares}
        arguments = readers.get(self.routine, self.sparse)()
        self.refuse_leftovers()
        try:
            problem = Problem(**arguments)
        except InputError as error:
            raise InputError(error.cause, self.source.name) from None
        problem.origin = self.origin._replace(start=self.start)
        return problem

    def refuse_leftovers(self) -> None:
        for line, text in enumerate(self.reader.lines[self.reader.line :], self.reader.line + 1):
            if first_word(text) == "begin":
                return
            if parse_number(first_word(text.replace(",", " "))) is not None:
                cause = "numbers are left over after the last item; check the sizes and the Problem Type"
                raise InputError(cause, self.source.name, line)

    def constraints(self, n: int, m: int, name: str) -> dict[str, Any]:
        A = self.reader.matrix(m, n, name)
        lower, upper = (self.reader.numbers(n + m, item, finite=False) for item in ("BL", "BU"))
        self.start = Start(self.reader.numbers(n, "X"))
        return {
            "A": A,
            "lower": lower[:n],
            "upper": upper[:n],
            "row_lower": lower[n:],
            "row_upper": upper[n:],
        }

    def linear(self) -> dict[str, Any]:
        n, m = self.reader.sizes(N=1, NCLIN=0)
        return {"c": self.reader.numbers(n, "CVEC"), **self.constraints(n, m, "A")}

    def quadratic(self) -> dict[str, Any]:
        arguments = self.linear()
        n = len(arguments["c"])
        return arguments | {"hessian": from_upper_triangle(self.reader.matrix(n, n, "H"))}

    def least_squares(self) -> dict[str, Any]:
        name = self.problem_type or "LS1"
        rows, n, m = self.reader.sizes(M=0 if name in ("FP", "LP") else 1, N=1, NCLIN=0)
        arguments: dict[str, Any] = {}
        if name in ("LP", "QP2", "QP4", "LS2", "LS4"):
            arguments["c"] = self.reader.numbers(n, "CVEC")
        A = self.reader.matrix(rows, n, "A")
        if name[:2] == "LS":
            arguments |= {"data": A, "observations": self.reader.numbers(rows, "B")}
        elif name in ("QP3", "QP4"):
            arguments["hessian_factor"] = A[:n]
        elif name in ("QP1", "QP2"):
            size = min(rows, n)
            arguments["hessian"] = np.pad(from_upper_triangle(A[:size, :size]), (0, n - size))
        return arguments | self.constraints(n, m, "C")

    def sparse(self) -> dict[str, Any]:
        reader = self.reader
        n, m = reader.sizes(N=1, M=1)
        nnz, iobj, ncolh, start, nname = reader.words(5, "NNZ, IOBJ, NCOLH, START and NNAME")
        entries, objective = reader.whole(nnz, "NNZ", 0), reader.whole(iobj, "IOBJ", 0, m) - 1
        self.hessian_columns = reader.whole(ncolh, "NCOLH", 0, n)
        if start.upper() not in ("C", "W") or reader.whole(nname, "NNAME", 1) not in (1, n + m):
            raise reader.error(f"START must be 'C' or 'W', and NNAME 1 or N + M = {n + m}")
        title, objective_name, *set_names = reader.words(5, "NAMES")
        names = reader.words(reader.whole(nname, "NNAME", 1), "CRNAME")
        values, rows, columns = self.triplets(entries, n, m)
        lower, upper = (reader.numbers(n + m, item, finite=False) for item in ("BL", "BU"))
        if objective >= 0 and min(-lower[n + objective], upper[n + objective]) < 1e20:
            raise reader.error(f"row IOBJ = {objective + 1} must be free, with infinite BL and BU")
        kept = np.arange(n + m) != (n + objective if objective >= 0 else -1)
        self.sparse_start(n, m, start.upper() == "W", kept)

        is_cost, named = rows == objective, len(names) > 1
        shifted = rows - ((objective >= 0) & (rows > objective))
        self.origin = self.origin._replace(
            objective_name=names[n + objective] if named and objective >= 0 else objective_name or "obj",
            objective_row=objective if objective >= 0 else None,
            set_names=(set_names[0], set_names[1], set_names[2]),
        )
        return {
            "c": np.bincount(columns[is_cost], values[is_cost], n) if objective >= 0 else None,
            "A": SparseMatrix.from_entries(
                (kept.sum() - n, n), shifted[~is_cost], columns[~is_cost], values[~is_cost]
            ),
            "lower": lower[:n],
            "upper": upper[:n],
            "row_lower": lower[kept][n:],
            "row_upper": upper[kept][n:],
            "name": title,
            "variable_names": names[:n] if named else None,
            "constraint_names": [name for k, name in enumerate(names) if k >= n and kept[k]]
            if named
            else None,
        }

    def triplets(self, count: int, n: int, m: int) -> tuple[Floats, Any, Any]:
        reader = self.reader
        found: dict[tuple[int, int], float] = {}
        for k in range(1, count + 1):
            value, row, column = reader.words(3, f"element {k} of A")
            place = reader.whole(row, "the row", 1, m) - 1, reader.whole(column, "the column", 1, n) - 1
            if place in found:
                raise reader.error(f"A has a second element in row {place[0] + 1} and column {place[1] + 1}")
            found[place] = reader.number(value, "A")
        rows, columns = np.array(list(found), np.int32).reshape(-1, 2).T
        return np.array(list(found.values())), rows, columns

    def sparse_start(self, n: int, m: int, warm: bool, kept: Any) -> None:
        count = n + m if warm else n
        states = self.reader.wholes(count, "ISTATE", 0, 3 if warm else 5)
        self.start = Start(self.reader.numbers(count, "XS")[:n], states[kept] if warm else states)


def from_upper_triangle(square: Floats) -> Floats:
    return np.triu(square) + np.triu(square, 1).T
