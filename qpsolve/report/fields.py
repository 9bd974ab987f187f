"""Fields of the printout. Each starts with a blank, so that a wide value never runs into its neighbour."""

import functools
import math
from collections.abc import Iterable

from qpsolve.text.numbers import general

WIDEST_NAME_COLUMN = 256  # a longer name is printed whole, but pushes only its own line
POINT_COLUMN = 8  # where the lone point that stands for zero goes
LAST_POINT_COLUMN = 6  # the same in the last column of a table


@functools.lru_cache(maxsize=1024)  # a large table repeats a few values, above all in its bounds
def number(value: float, width: int, digits: int) -> str:
    """Noise is rounded off first, or it would decide which way a tie such as 2.6875 goes."""
    text = general(float(f"{value:.11e}"), width, digits)
    return text if text[0] == " " else " " + text


def number_or_point(value: float, width: int, digits: int, point: int = POINT_COLUMN) -> str:
    return number(value, width, digits) if value else ".".rjust(point).ljust(width)


def bound(value: float, width: int, digits: int) -> str:
    return "None    ".rjust(width) if math.isinf(value) else number_or_point(value, width, digits)


def slack(value: float, width: int = 12, digits: int = 4) -> str:
    """Blank for something that has no bounds."""
    return " " * width if math.isinf(value) else number_or_point(value, width, digits, LAST_POINT_COLUMN)


def name_width(names: Iterable[str], minimum: int) -> int:
    return max([minimum, *(len(name) for name in names if len(name) <= WIDEST_NAME_COLUMN)])


Parameter = tuple[str, float | int | str]


def parameter_row(label_width: int, *pairs: Parameter) -> str:
    def cell(label: str, value: float | int | str) -> str:
        text = f"{value:.2E}" if isinstance(value, float) else str(value)
        return f"{label:.<{label_width}} {text:>9}"

    return (" " + (" " * 7).join(cell(*pair) for pair in pairs)).rstrip()
