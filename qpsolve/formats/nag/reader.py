"""A data file as a whole: the title that names its routine, its items, and the options after them."""

import re
from typing import NamedTuple

from qpsolve.formats.nag.dense import read_least_squares, read_linear, read_quadratic
from qpsolve.formats.nag.list_directed import ListReader
from qpsolve.formats.nag.sparse import read_sparse
from qpsolve.model.problem import Problem
from qpsolve.options.routines import ROUTINES, Routine
from qpsolve.options.settings import Settings
from qpsolve.options.statements import Options, first_word, options_in
from qpsolve.text.errors import InputError
from qpsolve.text.numbers import parse_number
from qpsolve.text.source import Source

TITLES = {letters: routine for routine in ROUTINES.values() for letters in routine.data_titles}
TITLE = re.compile(rf"\b({'|'.join(TITLES)})[AFJ]\b".encode(), re.IGNORECASE)
HEAD_SIZE = 4000  # bytes in which a title is sought
HEAD_LINES = 6  # and lines, not counting blank ones


class Title(NamedTuple):
    routine: Routine
    line: int


def title_of(source: Source) -> Title | None:
    """A line that names a routine and is followed by numbers."""
    head = source.text[:HEAD_SIZE].split(b"\n")
    lines = [(k, text) for k, text in enumerate(head, 1) if text.strip()][:HEAD_LINES]
    for place, (line, text) in enumerate(lines):
        if (found := TITLE.search(text)) and not text.upper().startswith((b"NAME", b"*")):
            following = b" ".join(text for _, text in lines[place + 1 : place + 2]).decode(errors="replace")
            if not following or parse_number(re.split(r"[\s,*]+", following.strip())[0]) is not None:
                return Title(TITLES[found[1].decode().upper()], line)
    return None


def read_data_file(source: Source, title: Title, options: Options) -> tuple[Problem, int | None]:
    """The problem, and NCOLH if the file is sparse, since its Hessian then comes separately.

    `options` are the caller's: the Problem Type decides which items an E04NCF file has.
    """
    reader = ListReader(source, title.line)
    has_block = "begin" in map(first_word, reader.lines[title.line :])
    own_options = options_in(source, title.line) if has_block else Options()
    problem_type = (own_options + options).value_of(Settings.problem_type, title.routine.name)
    try:
        problem, hessian_columns = read_items(reader, title.routine, problem_type)
    except InputError as error:  # those of `Problem` name no file
        raise InputError(error.cause, source.name, error.line) from None
    refuse_leftovers(reader)
    problem.origin = problem.origin._replace(
        file=source.name, warnings=source.warnings, routine=title.routine.name, options=own_options
    )
    return problem, hessian_columns


def read_items(reader: ListReader, routine: Routine, problem_type: str | None) -> tuple[Problem, int | None]:
    match routine.data_file:
        case "linear":
            return read_linear(reader), None
        case "quadratic":
            return read_quadratic(reader), None
        case "least squares":
            return read_least_squares(reader, problem_type or "LS1"), None
        case "sparse":
            return read_sparse(reader)


def refuse_leftovers(reader: ListReader) -> None:
    for line, text in enumerate(reader.lines[reader.line :], reader.line + 1):
        if first_word(text) == "begin":
            return
        if parse_number(first_word(text.replace(",", " "))) is not None:
            cause = "numbers are left over after the last item; check the sizes and the Problem Type"
            raise InputError(cause, reader.file, line)
