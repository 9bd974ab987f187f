import math

import pytest

from qpsolve.text.numbers import general_unscaled, parse_number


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
    ("value", "text"),
    [(0.03703165, "   0.3703165E-01"), (-8.0677778, "   -8.067778"), (-1847784.677, "   -1847785.")],
)
def test_published_objective_fields(value, text):
    assert general_unscaled(value, 16, 7).rstrip() == text
