"""Printed numbers, which know how many digits they have, and when two of them agree."""

import functools
import math
import re
from typing import NamedTuple

from qpsolve.text.numbers import PLAIN_SPELLING

# Fortran drops the E from an exponent of three digits.
FIELD = re.compile(
    r"\s*(?:(?P<mantissa>[-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ED](?P<power>[-+]?\d{1,4})|(?P<bare>[-+]\d{3})(?![\d.]))?"
    r"(?![\w.])|(?P<word>\.|None|[-+]?(?:nan|inf(?:inity)?))(?![\w.]))",
    re.IGNORECASE | re.ASCII,
)
# Two numbers that are both below the larger of these are rounding errors of zero, and agree.
ABSOLUTE_NOISE = 1e-11
RELATIVE_NOISE = 1e-14  # of the largest number of the same kind
HALF_A_UNIT = 0.500001  # of the last digit, and a little for the rounding errors of the comparison itself
BOUNDARY = 0.01  # of the last digit: this near to a tie, another method's rounding errors decide it


class Figure(NamedTuple):
    value: float
    unit: float  # of its last digit; 0 for a zero that is printed only when exact
    text: str
    unrounded: float | None = None  # known where the run is at hand


ZERO = Figure(0.0, unit=0.0, text="0")


def leading_figures(text: str, limit: int = 99) -> tuple[list[Figure], str]:
    """The numbers with which a text starts, and the rest of it."""
    figures: list[Figure] = []
    plain = text if text.isascii() else text.translate(PLAIN_SPELLING)
    place = 0
    while len(figures) < limit and (found := FIELD.match(plain, place)):
        figures.append(figure_of(found))
        place = found.end()
    return figures, text[place:].strip()


def only_figures(text: str) -> list[Figure]:
    """ValueError if the text holds anything else."""
    return [figure for word in text.split() for figure in figures_in(word)]


@functools.lru_cache(maxsize=1024)  # a large table repeats a few words, above all in its bounds
def figures_in(word: str) -> list[Figure]:
    figures, rest = leading_figures(word)
    if rest:
        raise ValueError
    return figures


def figure_of(found: re.Match[str]) -> Figure:
    word = found["word"]
    if word == ".":
        return ZERO
    if word:
        return Figure(math.inf if word.lower() == "none" else float(word), unit=0.0, text=word)
    power = int(found["power"] or found["bare"] or 0)
    value = float(f"{found['mantissa']}e{power}")
    decimals = len(found["mantissa"].partition(".")[2])
    return Figure(value, float(f"1e{power - decimals}") if value else 0.0, found[0].strip())


def noise_level(sizes: list[float]) -> float:
    return max(ABSOLUTE_NOISE, RELATIVE_NOISE * max(filter(math.isfinite, map(abs, sizes)), default=0.0))


class Tolerance(NamedTuple):
    relative: float = 0.0
    absolute: float = 0.0

    def accepts(
        self, expected: Figure, got: Figure, noise: float = 0.0, size: float = 0.0, margin: float = 0.0
    ) -> bool:
        """Whether both are noise, or could be one number printed to different lengths, or are near enough.

        The relative tolerance is of at least `size`. `margin` is an error that comes on top of the rounding.
        """
        a, b = expected.value, got.value
        if a == b:
            return True
        if not (math.isfinite(a) and math.isfinite(b)):
            return math.isnan(a) and math.isnan(b)
        if math.isclose(expected.unit, got.unit):
            rounding = expected.unit / 2
        elif expected.unit and got.unit:
            rounding = HALF_A_UNIT * (expected.unit + got.unit)
        else:
            rounding = 0.0
        if got.unrounded is not None and abs(a - got.unrounded) <= (0.5 + BOUNDARY) * expected.unit + margin:
            return True
        allowed = self.absolute + self.relative * max(abs(a), size)
        return max(abs(a), abs(b)) <= noise or abs(a - b) <= max(rounding + margin, allowed)
