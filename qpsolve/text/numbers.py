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


def general_unscaled(value: float, width: int, digits: int) -> str:
    """Fortran's Gw.d without 1P, whose exponent form has its digits behind '0.'."""
    if not math.isfinite(value):
        return f"{value:{width}E}"
    mantissa, _, power = f"{abs(value):.{digits - 1}E}".partition("E")
    exponent = int(power)
    if -1 <= exponent < digits:  # the F form ends in four blanks, for the exponent
        return f"{value + 0.0:#{width - 4}.{digits - 1 - exponent}f}    "
    return f"{'-' if value < 0 else ''}0.{mantissa.replace('.', '')}E{exponent + 1:+03d}".rjust(width)
