"""The primal method's options, with the effect that E04NKF's manual gives them."""

import pytest

from qpsolve import Problem
from tests.sparse.monitoring import PROBLEM, documented, figures, long_lines, monitored


def test_check_frequency():
    problem = PROBLEM.replaced(all_lower=1e9 * PROBLEM.all_lower, all_upper=1e9 * PROBLEM.all_upper)
    assert 10 in figures(monitored("Check Frequency 1", "Scale Option 0", problem=problem), "Demand")
    assert 10 not in figures(monitored("Check Frequency 0", "Scale Option 0", problem=problem), "Demand")


def test_partial_price():
    assert set(long_lines(monitored("Partial Price 4", "Crash Option 1"))[1:, 1]) == {1, 2, 3, 4}
    assert set(long_lines(monitored("Partial Price 1", "Crash Option 1"))[1:, 1]) == {1}


def test_expand_frequency_sets_the_forced_step():
    degenerate = Problem([-1, 0], [[1, -1]], lower=0, upper=1, row_upper=0)
    for frequency in 10, 1000:
        lines = long_lines(monitored(f"Expand Frequency {frequency}", "Scale Option 0", problem=degenerate))
        assert lines[1, 6] == pytest.approx(0.5e-6 / frequency)


def test_pivot_tolerance():
    """The first step passes over a row with a small entry, so the final check must send the method back."""
    problem = Problem([-1], [[1e-4]], lower=0, upper=1.006, row_upper=1e-4)
    usual, careless = (documented(problem, "Scale Option 0", f"Pivot Tolerance {r}") for r in (1e-9, 1e-3))
    assert [usual.x[0], careless.x[0]] == pytest.approx([1, 1])
    assert usual.iterations == 1 < careless.iterations


def test_infinite_step_size():
    result = documented(Problem([-1], lower=0, upper=1e6), "Infinite Step Size 1e5")
    assert (result.status, result.ray) == ("unbounded", None)
