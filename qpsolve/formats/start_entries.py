"""What all kinds of start file share: the checks on a name's value, and on the names themselves."""

import math

from qpsolve.text.errors import InputError, counted, quoted
from qpsolve.text.numbers import parse_number, why_not_a_number


def finite_value(word: str, name: str, line: int = 0) -> float:
    value = parse_number(word)
    if value is None or not math.isfinite(value):
        cause = why_not_a_number(word) if value is None else "is infinite"
        raise InputError(f"the value {quoted(word)} of {quoted(name)} {cause}", line=line)
    return value


def note_line(line_of: dict[str, int], name: str, line: int) -> None:
    """A name may have only one."""
    if line_of.setdefault(name, line) != line:
        raise InputError(f"{quoted(name)} already has a value on line {line_of[name]}", line=line)


def lacking(names: list[str], kind_of_file: str) -> str:
    return (
        f"the problem lacks {counted(len(names), 'name')} of this {kind_of_file}, such as {quoted(names[0])}"
    )
