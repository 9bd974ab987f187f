"""The compiled formats against Python's own."""

import json
import math

import numpy as np
import pytest

from qpsolve.text.columns import BLOCK, Either, Exponential, General, Labels, Line, Names, Shortest, Whole
from qpsolve.text.errors import printable


def written(count, *parts):
    """Each row. A bar keeps the blanks at its end."""
    return [row[:-1] for row in "\n".join(Line(*parts, "|").blocks(count)).split("\n")]


def awkward_values(seed, count):
    rng = np.random.default_rng(seed)
    tens = np.array([float(f"1e{k}") for k in range(-323, 309)])
    twos = np.ldexp(1.0, np.arange(-1074, 1024))
    lengths = rng.integers(1, 18, count)
    exponents = rng.integers(-25, 12, count)
    short = np.array([float(f"{rng.integers(10**k)}e{e}") for k, e in zip(lengths, exponents, strict=True)])
    ties = np.array([float(f"{rng.integers(10 ** (k % 8 + 1))}5e{e}") for k, e in enumerate(exponents)])
    nines = np.array([float(f"0.{'9' * k}5e{e}") for k in range(1, 17) for e in range(-6, 18)])
    edges = np.concatenate((tens, twos, ties, nines))
    values = np.concatenate(
        (
            rng.integers(0, 0x7FF << 52, count).view(float),  # any finite double
            rng.random(count) * 10.0 ** rng.integers(-8, 20, count),
            rng.integers(0, 2**20, count) / 2.0 ** rng.integers(0, 40, count),
            rng.integers(2**52, 2**58, count).astype(float),
            ties * (1 + rng.normal(size=count) * 5e-12),  # about as much noise as is rounded off
            short,
            edges,
            np.nextafter(edges, 0),
            np.nextafter(edges, math.inf),
        )
    )
    special = [0.0, -0.0, math.inf, -math.inf, math.nan, -math.nan, np.finfo(float).max]
    return np.append(values * rng.choice([-1.0, 1.0], len(values)), special)


VALUES = awkward_values(seed=0, count=1500)


def general(value, width, digits):
    value = float(f"{value:.11e}")
    text = f"{value:{width}.{digits}E}"
    if math.isfinite(value):
        exponent = int(f"{value:.{digits - 1}E}".partition("E")[2])
        if -1 <= exponent < digits:
            text = f"{value + 0.0:#{width - 4}.{digits - 1 - exponent}f}    "
    return text if text[0] == " " else " " + text


@pytest.mark.parametrize(("width", "digits"), [(14, 6), (13, 5), (12, 4), (16, 7), (6, 4)])
def test_general(width, digits):
    expected = [general(value, width, digits) for value in VALUES.tolist()]
    assert written(len(VALUES), General(VALUES, width, digits)) == expected


@pytest.mark.parametrize(
    ("value", "width", "digits", "text"),
    [
        (0.0, 14, 6, "   0.00000    "),
        (-0.01, 14, 6, " -1.000000E-02"),
        (0.15, 14, 6, "  0.150000    "),
        (2360.67, 12, 4, "   2361.    "),
        (9999.6, 12, 4, "  9.9996E+03"),
        (0.099996, 12, 4, "  0.1000    "),
        (2.6875 - 1e-14, 12, 4, "   2.688    "),
    ],
)
def test_published_general_fields(value, width, digits, text):
    assert written(1, General(np.array([value]), width, digits)) == [text]


@pytest.mark.parametrize(("width", "digits"), [(8, 1), (10, 2), (16, 6)])
def test_exponential(width, digits):
    expected = [f" {value:{width - 1}.{digits}E}" for value in VALUES.tolist()]
    assert written(len(VALUES), Exponential(VALUES, width, digits)) == expected


def test_shortest():
    assert written(len(VALUES), Shortest(VALUES)) == [repr(value + 0.0) for value in VALUES.tolist()]


def test_whole():
    numbers = [sign * (10**k - less) for k in range(16) for less in (0, 1) for sign in (1, -1)]
    assert written(len(numbers), Whole(np.array(numbers), 6)) == [f" {number:5d}" for number in numbers]


def test_names():
    rng = np.random.default_rng(0)
    letters = [*'ab1~ "\\{\n\t\0\x7f\xa0é√😀', "\ud800", "\u2028"]
    names = ["".join(letters[k] for k in rng.integers(0, len(letters), size % 5)) for size in range(2000)]
    names.append("long" * 5000)
    assert written(len(names), Names(names, 8)) == [printable(name).ljust(8) for name in names]
    assert Names(names).longest(12) == max(len(text) for text in map(printable, names) if len(text) <= 12)
    quoted = written(len(names), '"', Names(names, spelling=lambda name: json.dumps(name)[1:-1]), '"')
    assert quoted == list(map(json.dumps, names))


def test_a_table_comes_in_blocks_of_lines_that_end_in_no_blank():
    codes = np.arange(2 * BLOCK + 1) % 3
    line = Line("=", Either(codes > 0, Labels(codes, {1: " one ", 2: "   "}), " none"))
    blocks = list(line.blocks(len(codes), ";"))
    assert [block.count(";") + 1 for block in blocks] == [BLOCK, BLOCK, 1]
    assert ";".join(blocks).split(";") == [("= none", "= one", "=")[code] for code in codes]
    assert not list(line.blocks(0))
