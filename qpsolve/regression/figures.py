"""Printed numbers, which know how many digits they have, and when two of them agree."""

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
ABSOLUTE_NOISE, RELATIVE_NOISE = 1e-11, 1e-14  # the second, of the largest number of the same kind


class Figure(NamedTuple):
    value: float
    unit: float  # of its last digit; 0 for a zero, which is printed only when exact
    text: str


def leading_figures(text: str, most: int = 99) -> tuple[list[Figure], str]:
    """The numbers with which a text starts, and the rest of it."""
    figures: list[Figure] = []
    plain, place = text if text.isascii() else text.translate(PLAIN_SPELLING), 0
    while len(figures) < most and (found := FIELD.match(plain, place)):
        figures.append(figure_of(found))
        place = found.end()
    return figures, text[place:].strip()


def figure_of(found: re.Match[str]) -> Figure:
    if word := found["word"]:
        value = 0.0 if word == "." else math.inf if word.lower() == "none" else float(word)
        return Figure(value, 0.0, "0" if word == "." else word)
    power = int(found["power"] or found["bare"] or 0)
    value, decimals = float(f"{found['mantissa']}e{power}"), len(found["mantissa"].partition(".")[2])
    return Figure(value, float(f"1e{power - decimals}") if value else 0.0, found[0].strip())


def noise_level(sizes: list[float]) -> float:
    return max(ABSOLUTE_NOISE, RELATIVE_NOISE * max(filter(math.isfinite, map(abs, sizes)), default=0.0))


class Tolerance(NamedTuple):
    relative: float = 0.0
    absolute: float = 0.0

    def accepts(self, expected: Figure, got: Figure, noise: float = 0.0, size: float = 0.0) -> bool:
        """Whether both are noise, or could be one number printed to different lengths, or are near enough."""
        a, b = expected.value, got.value
        if not (math.isfinite(a) and math.isfinite(b)):
            return a == b or (math.isnan(a) and math.isnan(b))
        if math.isclose(expected.unit, got.unit):
            rounding = expected.unit / 2
        else:
            rounding = 0.500001 * (expected.unit + got.unit) if a and b else 0.0
        allowed = self.absolute + self.relative * max(abs(a), size)
        return max(abs(a), abs(b)) <= noise or abs(a - b) <= max(rounding, allowed)
