"""The crash's options and hints, with the effect that E04NKF's manual gives them."""

import numpy as np
import pytest

from qpsolve import Problem, Start, solve
from tests.sparse.monitoring import PROBLEM, documented, figures, monitored


def test_crash_option():
    problem = Problem(np.ones(3), np.eye(3), lower=0, row_lower=[1, 1, 5], row_upper=[1, 2, np.inf])
    start = Start([0, 0, 5])

    def slacks(option, start):
        text = monitored(f"Crash Option {option}", problem=problem, start=start)
        return [figures(block, "Slacks")[0] for block in text.split(" Crash\n")[1:]]

    # The second crash takes the violated row and the active one.
    assert [slacks(option, start) for option in range(3)] == [[3], [1], [2, 0]]
    assert slacks(2, Start([0, 1.5, 9])) == [2, 2]


def test_crash_tolerance():
    problem = Problem([1, 1], [[1, 0.05], [0.05, 1]], lower=0, row_lower=1, row_upper=1)
    assert figures(monitored("Crash Tolerance 0.1", problem=problem), "Pad") == [0]
    assert figures(monitored("Crash Tolerance 0", problem=problem), "Pad") == [1]


@pytest.mark.parametrize(
    ("hints", "states"),
    [([0, 0, 0], "BS FR FR"), ([0, 0, 3], "FR FR BS"), ([4, 1, 0], "FR BS FR"), ([2, 5, 0], "FR FR BS")],
)
def test_cold_start_hints(hints, states):
    problem = Problem([1, 2, 3], [[1, 1, 1]], lower=0, upper=9, row_lower=3, row_upper=3)
    result = solve(problem, ["Itns 0"], Start([1, 1, 1], hints), routine="e04nkf")
    assert result.states[:3] == states.split() and result.x.tolist() == [1, 1, 1]


def test_cold_start_overrides_the_states_of_a_result():
    first = documented(PROBLEM)
    assert " Crash\n" in monitored("Cold Start", start=first)
    assert " Crash\n" not in monitored(start=first)
