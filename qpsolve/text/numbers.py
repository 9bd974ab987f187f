"""Numbers as Fortran reads and writes them."""

import math
import re

LARGEST_INTEGER = 2**31 - 1  # of Fortran's default INTEGER
NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][+-]?[0-9]+)?")
INFINITY = re.compile(r"[+-]?(?:inf|infinity|∞)", re.IGNORECASE)
# Word processors turn a minus into U+2212 or a dash.
PLAIN_SPELLING = str.maketrans("\u2212\u2013\u2011", "---")


def parse_number(word: str) -> float | None:
    """The value of a number in I, F, E or D form, or of a spelt-out infinity; None for anything else."""
    word = word if word.isascii() else word.translate(PLAIN_SPELLING)
    if NUMBER.fullmatch(word):
        return float(word.replace("D", "e").replace("d", "e"))
    if INFINITY.fullmatch(word):
        return -math.inf if word[0] == "-" else math.inf
    return None


def why_not_a_number(word: str) -> str:
    """The end of a message about a word that `parse_number` refused."""
    if "," in word and parse_number(word.replace(".", "").replace(",", "")) is not None:
        return "is not a number: write a decimal point, and no thousands separators"
    return "is not a number"


def _fixed_point(value: float, digits: int) -> str | None:
    """The F form that Gw.d takes when the rounded value lies in [0.1, 10^d)."""
    if value == 0:
        return f"{0:.{digits - 1}f}"
    if not math.isfinite(value):
        return None
    exponent = int(f"{value:.{digits - 1}E}".rpartition("E")[2])
    return f"{value:#.{digits - 1 - exponent}f}" if -1 <= exponent < digits else None


def general(value: float, width: int, digits: int) -> str:
    """Fortran's 1PGw.d. The F form ends in four blanks, for the exponent. A wide number widens the field."""
    fixed = _fixed_point(value, digits)
    return f"{value:{width}.{digits}E}" if fixed is None else f"{fixed:>{width - 4}}    "


def general_unscaled(value: float, width: int, digits: int) -> str:
    """Gw.d without 1P, whose exponent form has its digits behind '0.'."""
    if _fixed_point(value, digits) is not None or not math.isfinite(value):
        return general(value, width, digits)
    mantissa, exponent = f"{abs(value):.{digits - 1}E}".split("E")
    return f"{'-' if value < 0 else ''}0.{mantissa.replace('.', '')}E{int(exponent) + 1:+03d}".rjust(width)
