"""What the row types, RHS, RANGES, BOUNDS and the integer markers say about the bounds."""

from collections.abc import Sequence

import numpy as np

from qpsolve.formats.common.spelling import WRITTEN_INFINITY
from qpsolve.formats.common.table import Table, Warnings, repeats
from qpsolve.formats.mps.records import BOUND_KINDS, ROW_KINDS
from qpsolve.linalg.arrays import Floats, Ints, Mask


def bound_kinds(*names: str) -> Mask:
    return np.array([kind in names for kind in BOUND_KINDS])


SETS_LOWER = bound_kinds("LO", "LI", "FX", "FR", "MI", "BV")
SETS_UPPER = bound_kinds("UP", "UI", "FX", "FR", "PL", "BV", "SC", "SI")
MAKES_INTEGER = bound_kinds("LI", "UI", "BV", "SI")
MAKES_SEMICONTINUOUS = bound_kinds("SC", "SI")
TAKES_VALUE = bound_kinds("LO", "UP", "FX", "LI", "UI", "SC", "SI")


def row_bounds(kinds: Ints, rhs: Table, ranges: Table) -> tuple[Floats, Floats]:
    """With RHS b and range r, an L row is [b - |r|, b], a G row [b, b + |r|], and an E row b to b + r."""
    equal, less, greater = (kinds == ROW_KINDS[kind] for kind in "ELG")
    b = np.zeros(len(kinds))
    b[rhs.target] = rhs.value
    width = np.where(equal, 0.0, np.inf)
    width[ranges.target] = ranges.value
    ends_at_b = less | (equal & (width < 0))
    starts_at_b = greater | (equal & (width >= 0))
    with np.errstate(invalid="ignore", over="ignore"):  # inf - inf is no bound
        lower, upper = np.fmax(b - np.abs(width), -np.inf), np.fmin(b + np.abs(width), np.inf)
    return (
        np.where(starts_at_b, b, np.where(ends_at_b, lower, -np.inf)),
        np.where(ends_at_b, b, np.where(starts_at_b, upper, np.inf)),
    )


class ColumnBounds:
    """The owner of a record of BOUNDS is its kind of bound."""

    def __init__(self, records: Table, names: Sequence[str], warnings: Warnings) -> None:
        is_semicontinuous = MAKES_SEMICONTINUOUS[records.owner]
        is_unlimited = is_semicontinuous & ~(records.value < WRITTEN_INFINITY)  # or without a value
        self.records = records._replace(value=np.where(is_unlimited, np.inf, records.value))
        self.names = names  # of the columns
        self.warnings = warnings
        self.lower, self.upper = np.zeros(len(names)), np.full(len(names), np.inf)
        self.integer = self.columns_in(MAKES_INTEGER[records.owner])
        self.semicontinuous = self.columns_in(is_semicontinuous)
        self.apply_records()
        self.free_negative_columns()
        held_at_zero = is_semicontinuous & (records.value == 0) & (self.lower[records.target] >= 0)
        message = "the semi-continuous {} has the upper bound 0, which some solvers take for none"
        warnings.about(records.where(held_at_zero), names, message)

    def columns_in(self, chosen: Mask | slice) -> Mask:
        columns = np.zeros(len(self.names), bool)
        columns[self.records.target[chosen]] = True
        return columns

    def apply_records(self) -> None:
        records = self.records
        kind = records.owner
        binary = kind == BOUND_KINDS["BV"]
        repeated = np.zeros(records.size, bool)
        for bounds, sets, implied in (
            (self.lower, SETS_LOWER[kind], np.where(binary, 0.0, -np.inf)),
            (self.upper, SETS_UPPER[kind], np.where(binary, 1.0, np.inf)),
        ):
            bounds[records.target[sets]] = np.where(TAKES_VALUE[kind], records.value, implied)[sets]
            repeated[sets] |= repeats(records.target[sets])
        message = "a bound of {} is given twice; the last is used"
        self.warnings.about(records.where(repeated), self.names, message)

    def free_negative_columns(self) -> None:
        kind = self.records.owner
        column = self.records.target
        lower_stated = self.columns_in(SETS_LOWER[kind])
        freed = self.records.where(SETS_UPPER[kind] & (self.upper[column] < 0) & ~lower_stated[column])
        self.lower[freed.target] = -np.inf
        message = "{} has a negative upper bound, so its lower bound is -infinity"
        self.warnings.about(freed, self.names, message)

    def add_marked(self, marked: Table, marker_bounds: str | None) -> None:
        """The columns between markers are integers, and binary unless BOUNDS mentions them."""
        self.integer[marked.target] = True
        if marker_bounds == "nonnegative":
            return
        bounded = self.columns_in(slice(None))
        binary = marked.where(~bounded[marked.target] & ~repeats(marked.target))
        self.upper[binary.target] = 1.0
        if marker_bounds is None:
            message = "the integer {} has no bounds, so it is 0 or 1; see --marker-bounds"
            self.warnings.about(binary, self.names, message)
