"""Fields of the printout: the columns of its tables, and the rows of its Parameters block."""

from collections.abc import Iterable

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.model.states import LABELS
from qpsolve.report.items import Items
from qpsolve.text.columns import Column, Either, General, Labels, Line

WIDEST_NAME_COLUMN = 256  # a longer name is printed whole, but pushes only its own line
POINT_COLUMN = 8  # where the lone point that stands for zero goes
LAST_POINT_COLUMN = 6  # the same in the last column of a table
KEYS = {0: "   "} | {ord(key): f" {key} " for key in "ADIN"}


def key_and_state(items: Items, backend: str) -> Column:
    width = max(map(len, LABELS[backend]))
    labels = {code: label.rjust(width) for code, label in enumerate(LABELS[backend])}
    return Line(Labels(items.keys, KEYS), Labels(items.states, labels))


def number_or_point(values: Floats, width: int, digits: int, point: int = POINT_COLUMN) -> Column:
    return Either(values == 0, ".".rjust(point).ljust(width), General(values, width, digits))


def bound(values: Floats, width: int, digits: int) -> Column:
    return Either(np.isinf(values), "None    ".rjust(width), number_or_point(values, width, digits))


def slack(values: Floats, width: int = 12, digits: int = 4) -> Column:
    """Blank for something that has no bounds."""
    return Either(np.isinf(values), " " * width, number_or_point(values, width, digits, LAST_POINT_COLUMN))


def name_width(names: Iterable[str], minimum: int) -> int:
    return max([minimum, *(len(name) for name in names if len(name) <= WIDEST_NAME_COLUMN)])


Parameter = tuple[str, float | int | str]


def parameter_row(label_width: int, *pairs: Parameter) -> str:
    def cell(label: str, value: float | int | str) -> str:
        text = f"{value:.2E}" if isinstance(value, float) else str(value)
        return f"{label:.<{label_width}} {text:>9}"

    return (" " + (" " * 7).join(cell(*pair) for pair in pairs)).rstrip()
