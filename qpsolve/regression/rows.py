"""The lines of the final tables in each layout. They are read by their words, never by their columns."""

import re
from collections.abc import Callable
from typing import NamedTuple

from qpsolve.regression.figures import ZERO, Figure, leading_figures, only_figures

OFF = "off its bounds"
MEANINGS = {
    **dict.fromkeys(("BS", "SBS", "FR"), OFF),
    **{label: label for label in ("LL", "UL", "EQ", "TF", "++", "--")},
}
KEYS = ("A", "D", "I", "N")
DENSE_ISTATE = {"-2": "--", "-1": "++", "0": "FR", "1": "LL", "2": "UL", "3": "EQ", "4": "TF"}
SPARSE_ISTATE = {"0": "LL", "1": "UL", "2": "SBS", "3": "BS"}
NUMBERED = re.compile(
    r"[VL] ?(?P<number>\d{1,10}) (?:(?P<key>[ADIN]) )?(?P<state>\S+) (?P<rest>.*)", re.IGNORECASE
)
TABLE_HEADING = re.compile(
    r"(varbl|l con|variable|constrnt|number (?:row|column)) (i?state) (?:value|activity)"
)
COMPONENT = re.compile(r"x ?\( ?(\d{1,10}|\*+) ?\) ?=(.*)", re.IGNORECASE)


class Row(NamedTuple):
    number: int | None  # None in the sparse layouts
    name: str | None
    key: str  # one of KEYS, or empty
    state: str  # empty where only the value is listed
    value: Figure
    multiplier: Figure
    lower: Figure | None = None
    upper: Figure | None = None
    slack: Figure | None = None
    may_be_fixed: bool = False  # the sparse ISTATE has no code of its own for EQ

    @property
    def is_off(self) -> bool:
        return MEANINGS.get(self.state) == OFF

    def has_state_of(self, other: "Row") -> bool:
        if not (self.state and other.state):
            return True
        if "EQ" in (self.state, other.state) and (self.may_be_fixed or other.may_be_fixed):
            return True
        return MEANINGS[self.state] == MEANINGS[other.state]


RowReader = Callable[[str], Row | None]  # None for a line that is no row; ValueError for a damaged one


def full_row(number: int | None, name: str | None, key: str, state: str, figures: list[Figure]) -> Row:
    """Something without bounds has no slack, and in a dense table no multiplier either."""
    value, lower, upper, *rest = figures
    if state not in MEANINGS or len(rest) > 2 or (len(rest) < 2 and not is_unbounded(lower, upper)):
        raise ValueError
    multiplier = rest[0] if rest else ZERO
    slack = rest[1] if len(rest) == 2 else None
    return Row(number, name, key, state, value, multiplier, lower, upper, slack)


def is_unbounded(lower: Figure, upper: Figure) -> bool:
    return lower.text.lower() == upper.text.lower() == "none"


def dense_row(line: str) -> Row | None:
    if not (found := NUMBERED.fullmatch(line)):
        return None
    key = (found["key"] or "").upper()
    return full_row(int(found["number"]), None, key, found["state"].upper(), only_figures(found["rest"]))


def named_dense_row(line: str) -> Row | None:
    if not (found := NUMBERED.fullmatch(line)):
        return None
    state = found["state"].upper()
    _, lower, upper = leading_figures(found["rest"], limit=3)[0]
    count = 5  # of the numbers before the name, which may itself look like one
    if is_unbounded(lower, upper):
        count = 3 if state == "FR" else 4
    figures, name = leading_figures(found["rest"], limit=count)
    return full_row(int(found["number"]), name, (found["key"] or "").upper(), state, figures)


def split_at_state(line: str) -> tuple[str, str, str, list[Figure]] | None:
    """The name, key, state and numbers of a line.

    A name may hold blanks or look like a state, but no number does, so the last state is the true one.
    """
    words = line.split(" ")
    place = next((k for k in range(len(words) - 1, -1, -1) if words[k].upper() in MEANINGS), None)
    if place is None:
        return None
    before = words[:place]
    has_key = len(before) > 1 and before[-1].upper() in KEYS
    key = before.pop().upper() if has_key else ""
    return " ".join(before), key, words[place].upper(), only_figures(" ".join(words[place + 1 :]))


def sparse_row(line: str) -> Row | None:
    parts = split_at_state(line)
    return None if parts is None else full_row(None, *parts)


def listing_row(line: str) -> Row | None:
    """Of the sparse monitoring file."""
    if (parts := split_at_state(line.partition(" ")[2])) is None:
        return None
    name, key, state, (value, _, lower, upper, multiplier, _) = parts
    return Row(None, name, key, state, value, multiplier, lower, upper)


def dense_istate_row(line: str) -> Row | None:
    """As the example programs of the A routines print it."""
    if not (found := NUMBERED.fullmatch(line)):
        return None
    if found["state"] not in DENSE_ISTATE:
        raise ValueError
    value, multiplier = only_figures(found["rest"])
    state = DENSE_ISTATE[found["state"]]
    return Row(int(found["number"]), name=None, key="", state=state, value=value, multiplier=multiplier)


def sparse_istate_row(line: str) -> Row | None:
    words = line.rsplit(" ", 3)
    if len(words) < 4 or words[1] not in SPARSE_ISTATE:
        return None
    value, multiplier = only_figures(" ".join(words[2:]))
    state = SPARSE_ISTATE[words[1]]
    return Row(
        number=None,
        name=words[0],
        key="",
        state=state,
        value=value,
        multiplier=multiplier,
        may_be_fixed=state in ("LL", "UL"),
    )


def component_row(line: str) -> Row | None:
    """As H02CEF's example program prints x. Its field for the index overflows from 1000 on."""
    if not (found := COMPONENT.fullmatch(line)):
        return None
    (value,) = only_figures(found[2])
    decimals = len(value.text.partition(".")[2])
    if not value.value and decimals:  # in fixed point, a zero is rounded like any other number
        value = value._replace(unit=10.0**-decimals)
    number = int(found[1]) if found[1].isdigit() else None
    return Row(number, name=None, key="", state="", value=value, multiplier=ZERO)


def table_under(heading: str) -> tuple[str, RowReader] | None:
    """What a table lists, and how its rows are read, if this line heads one."""
    found = TABLE_HEADING.match(heading)
    if not found:
        return None
    title = found[1]
    has_istate = found[2] == "istate"
    kind = "variable" if title in ("varbl", "variable", "number column") else "constraint"
    if title.startswith("number"):
        return kind, listing_row
    if title not in ("varbl", "l con"):
        return kind, sparse_istate_row if has_istate else sparse_row
    if has_istate:
        return kind, dense_istate_row
    return kind, named_dense_row if heading.endswith(" name") else dense_row
