import math

import pytest

from qpsolve.text.numbers import general, general_unscaled, parse_number


@pytest.mark.parametrize(
    ("word", "value"),
    [
        ("5", 5),
        ("-.5", -0.5),
        ("+5.", 5),
        ("1.0D-3", 1e-3),
        ("2e+2", 200),
        ("\u22123", -3),
        ("-Inf", -math.inf),
    ],
)
def test_fortran_numbers(word, value):
    assert parse_number(word) == value


@pytest.mark.parametrize("word", ["", ".", "nan", "6,5", "1_0", "1e", "0x10", "--1", "\u0663"])
def test_other_words_are_not_numbers(word):
    assert parse_number(word) is None


@pytest.mark.parametrize(
    ("value", "width", "digits", "text"),
    [
        (0.0, 14, 6, "   0.00000    "),
        (-0.01, 14, 6, " -1.000000E-02"),
        (0.15, 14, 6, "  0.150000    "),
        (2360.67, 12, 4, "   2361.    "),
        (9999.6, 12, 4, "  9.9996E+03"),
        (0.099996, 12, 4, "  0.1000    "),
    ],
)
def test_g_format(value, width, digits, text):
    assert general(value, width, digits) == text


@pytest.mark.parametrize(
    ("value", "text"),
    [(0.03703165, "   0.3703165E-01"), (-8.0677778, "   -8.067778"), (-1847784.677, "   -1847785.")],
)
def test_published_objective_fields(value, text):
    assert general_unscaled(value, 16, 7).rstrip() == text
