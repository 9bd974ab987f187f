"""Reading a start: `name value` lines, an earlier JSON result, or another solver's solution file."""

import json
import math
import re
from typing import Any

import numpy as np

from qpsolve.formats.results import FORMAT
from qpsolve.formats.solutions import start_from_solution
from qpsolve.formats.start_entries import finite_value, lacking, note_line
from qpsolve.linalg.arrays import as_ints
from qpsolve.model.problem import Problem
from qpsolve.model.start import Start
from qpsolve.model.states import AT_LOWER, BASIC, state_named
from qpsolve.options.routines import ROUTINES
from qpsolve.text.errors import InputError, located, quoted, suggestion
from qpsolve.text.numbers import parse_number
from qpsolve.text.source import PathLike, Source, load

HINTS = ("0", "1", "2", "3", "4", "5")  # ISTATE values, which may follow a variable's value
QUOTED_NAME = re.compile(r'"(?:[^"\\]|\\.)*"')


def read_start(path: PathLike, problem: Problem) -> Start:
    """Variables that the file leaves out start at zero, and are marked as not given."""
    return start_in(load(path), problem)


def start_in(source: Source, problem: Problem) -> Start:
    if re.match(rb'\s*\{\s*["}]', source.text):
        return start_from_result(source, problem)
    return start_from_solution(source, problem) or start_from_lines(source, problem)


def start_from_lines(source: Source, problem: Problem) -> Start:
    names = problem.variable_names
    index = {name: j for j, name in enumerate(names)}
    x = np.zeros(problem.n)
    hints = np.zeros(problem.n, np.int32)
    line_of: dict[str, int] = {}
    title_error: InputError | None = None  # of a first line that was taken for a title
    for line, text in enumerate(map(str.strip, source.lines()), 1):
        try:
            if text and (entry := split_entry(text, index)):
                j, value, hint = entry
                x[j] = value
                hints[j] = hint
                note_line(line_of, names[j], line)
        except InputError as error:
            if line_of or title_error or looks_like_an_entry(text, index):
                raise InputError(error.cause, source.name, line) from None
            title_error = InputError(error.cause, source.name, line)
    if not line_of:
        raise title_error or InputError("the file gives no values; write `name value` lines", source.name)
    is_left_out = np.array([name not in line_of for name in names])
    return Start(x, hints if hints.any() else None, warnings=source.warnings, is_left_out=is_left_out)


def looks_like_an_entry(text: str, index: dict[str, int]) -> bool:
    """So that a faulty first line is not taken for a title."""
    words = re.split(r"[\s,;=]+", text)
    return text.split()[0] in index or words[0] in index or parse_number(words[-1]) is not None


def split_entry(text: str, index: dict[str, int]) -> tuple[int, float, int] | None:
    """The variable, value and hint of a line, or None for a comment. Names may hold blanks."""
    readings = []  # each a name, and the words after it
    for count in 1, 2:
        name, *words = text.rsplit(None, count)
        if len(words) == count:
            readings.append((name, words))
    if found := QUOTED_NAME.match(text):
        try:
            readings.append((json.loads(found[0]), text[found.end() :].split()))
        except ValueError:
            pass
    for name, words in readings:
        if name in index and 1 <= len(words) <= 2:
            value = finite_value(words[0], name)
            if len(words) == 2 and words[1] not in HINTS:
                cause = f"after its value {quoted(name)} may have a hint 0-5, not {quoted(words[1])}"
                raise InputError(cause)
            return index[name], value, int(words[1]) if len(words) == 2 else 0
    if text[0] in "#*":
        return None
    if not readings:
        raise InputError(f"expected a name and a value, separated by blanks, not {quoted(text)}")
    name = readings[0][0]
    raise InputError(f"the problem has no variable {quoted(name)}{suggestion(name, index)}")


def start_from_result(source: Source, problem: Problem) -> Start:
    """Match by name, so that a result can start a problem that has since gained or lost some items."""
    document = load_result(source)
    routine = ROUTINES.get(str(document.get("routine")))
    backend = routine.backend if routine else "sparse"
    n = problem.n
    x = np.zeros(n)
    states = as_ints(np.repeat([AT_LOWER, BASIC], [n, problem.m]))
    multipliers = np.zeros(len(states))
    unknown = []
    is_left_out = np.ones(n, bool)
    for key, names, first in (
        ("variables", problem.variable_names, 0),
        ("constraints", problem.constraint_names, n),
    ):
        index = {name: k for k, name in enumerate(names, first)}
        for name, value, state, multiplier in entries_of(document, key, backend, source.name):
            if name not in index:
                unknown.append(name)
                continue
            k = index[name]
            states[k] = state
            multipliers[k] = multiplier
            if k < n:
                x[k] = value
                is_left_out[k] = False
    if is_left_out.all():
        raise InputError("this result has no variable in common with the problem", source.name)
    warnings = (located(lacking(unknown, "result"), source.name),) if unknown else ()
    return Start(x, states, multipliers, warnings=warnings, is_left_out=is_left_out)


def load_result(source: Source) -> dict[str, Any]:
    try:
        document: dict[str, Any] = json.loads(source.text)
    except json.JSONDecodeError as error:
        cause = f"this JSON is damaged or cut short: {error.msg}"
        raise InputError(cause, source.name, error.lineno) from None
    except (RecursionError, ValueError):
        raise InputError("this JSON is not a qpsolve result", source.name) from None
    if document.get("format") != FORMAT:
        found = quoted(str(document.get("format")))
        cause = f"this is not a qpsolve result of format {FORMAT}: its format is {found}"
        raise InputError(cause, source.name)
    return document


def entries_of(
    document: dict[str, Any], key: str, backend: str, file: str
) -> list[tuple[str, float, int, float]]:
    """The name, value, state and multiplier of each. What is no list is refused as one faulty entry."""
    listed = document.get(key, [])
    entries = []
    for k, entry in enumerate(listed if isinstance(listed, list) else [{}]):
        try:
            name = entry["name"]
            value = float(entry["value"] or 0)
            state = state_named(entry["state"], backend)
            multiplier = float(entry.get("multiplier") or 0)
            if state is None or not isinstance(name, str) or not math.isfinite(value + multiplier):
                raise ValueError
        except (KeyError, TypeError, ValueError, OverflowError):
            raise InputError(f"{key}[{k}] needs a name, a known state and a finite value", file) from None
        entries.append((name, value, state, multiplier))
    return entries
