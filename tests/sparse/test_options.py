"""Each option that applies to an LP, with the effect that E04NKF's manual gives it."""

import re

import numpy as np
import pytest

from qpsolve import Problem, Start, read, solve
from tests.support import DIET, planted_lp, printed

PROBLEM, OBJECTIVE = planted_lp(0, 120, 80, 0.08, spread=1)


def monitored(*options, problem=PROBLEM, start=None):
    result, _, text = printed(
        problem, ["Nolist", "Print Level 20", "Itns 10000", *options], start, routine="e04nkf"
    )
    if problem is PROBLEM:
        assert result.objective == pytest.approx(OBJECTIVE, rel=1e-5)
    return text


def figures(text, label):
    return [float(value) for value in re.findall(rf"\b{label} +(-?\d[\d.E+-]*)", text)]


def long_lines(text):
    return np.array(
        [words for words in map(str.split, text.splitlines()) if len(words) == 13 and words[0].isdigit()],
        float,
    )


def documented(problem, *options):
    return solve(problem, options, routine="e04nkf")


def test_iteration_limit():
    for limit in 0, 7:
        result = documented(PROBLEM, f"Iteration Limit {limit}")
        assert (result.status, result.ifail, result.iterations) == ("iteration_limit", 4, limit)


def test_time_limit():
    result = documented(PROBLEM, "Time Limit 0")
    assert (result.status, result.ifail, result.iterations) == ("time_limit", None, 0)


def test_maximize_reverses_the_multipliers():
    low, high = documented(PROBLEM), documented(PROBLEM.replaced(c=-PROBLEM.c), "Maximize")
    assert high.objective == -low.objective and (high.multipliers == -low.multipliers).all()


def test_factorization_frequency():
    assert np.diff(figures(monitored("Factorization Frequency 3"), "Iteration")).mean() < 4
    assert np.diff(figures(monitored(), "Iteration")).mean() > 8


def test_check_frequency():
    problem = PROBLEM.replaced(all_lower=1e9 * PROBLEM.all_lower, all_upper=1e9 * PROBLEM.all_upper)
    assert 10 in figures(monitored("Check Frequency 1", "Scale Option 0", problem=problem), "Demand")
    assert 10 not in figures(monitored("Check Frequency 0", "Scale Option 0", problem=problem), "Demand")


def test_crash_option():
    problem = Problem(np.ones(3), np.eye(3), lower=0, row_lower=[1, 1, 5], row_upper=[1, 2, np.inf])
    start = Start([0, 0, 5])

    def slacks(option, start):
        text = monitored(f"Crash Option {option}", problem=problem, start=start)
        return [figures(block, "Slacks")[0] for block in text.split(" Crash\n")[1:]]

    # The second crash takes the violated row and the active one.
    assert [slacks(option, start) for option in range(3)] == [[3], [1], [2, 0]]
    assert slacks(2, Start([0, 1.5, 9])) == [2, 2]


@pytest.mark.parametrize("keywords", [{"routine": "e04nkf"}, {"backend": "sparse"}])
def test_crash_option_2_satisfies_the_equalities_first(keywords):
    for option in 1, 2:
        result, text, _ = printed(PROBLEM, [f"Crash Option {option}", "Itns 10000"], **keywords)
        assert result.objective == pytest.approx(OBJECTIVE, rel=1e-5)
        assert ("equality constraints)" in text) == (option == 2)


def test_only_a_routine_or_the_option_asks_for_stages():
    assert "equality constraints)" not in printed(PROBLEM, ["Method Primal"], backend="sparse")[1]


def test_equalities_that_cannot_be_satisfied():
    problem = Problem([1, 1], [[1, 1], [1, -1]], lower=0, upper=1, row_lower=[3, 1], row_upper=[3, 2])
    result, text, _ = printed(problem, [], routine="e04nkf")
    assert result.status == "infeasible" and "Feasible point" not in text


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


def test_scale_option():
    problem = Problem([1], [[64]], lower=0, row_lower=64 * 2**14)
    texts = [monitored(f"Scale Option {k}", problem=problem) for k in range(3)]
    assert [figures(text, "Row scales, from") for text in texts] == [[], [64], [256]]


def test_scale_tolerance():
    rng = np.random.default_rng(0)
    band = (
        sum(np.eye(30, k=k) for k in range(3))
        * 10 ** rng.uniform(-1, 1, (30, 1))
        * 10 ** rng.uniform(-1, 1, 30)
    )
    problem = Problem(np.ones(30), band, lower=0)
    texts = [monitored(f"Scale Tolerance {r}", problem=problem) for r in (0.1, 0.9999)]
    assert [len(re.findall(r"(?m)^ +\d+( +\d\.\d\dE.\d\d){3}$", text)) for text in texts] == [3, 10]


def test_partial_price():
    assert set(long_lines(monitored("Partial Price 4", "Crash Option 1"))[1:, 1]) == {1, 2, 3, 4}
    assert set(long_lines(monitored("Partial Price 1", "Crash Option 1"))[1:, 1]) == {1}


def test_expand_frequency_sets_the_forced_step():
    degenerate = Problem([-1, 0], [[1, -1]], lower=0, upper=1, row_upper=0)
    for frequency in 10, 1000:
        lines = long_lines(monitored(f"Expand Frequency {frequency}", "Scale Option 0", problem=degenerate))
        assert lines[1, 6] == pytest.approx(0.5e-6 / frequency)


def test_lu_factor_tolerance():
    assert (
        max(figures(monitored("LU Factor Tolerance 1.5"), "Lmax")) <= 1.5 < max(figures(monitored(), "Lmax"))
    )


def test_lu_update_tolerance():
    # Taking x1 out of the basis eliminates a row of U with a multiplier of 500,000.
    rows = {"row_lower": [1e6, 1], "row_upper": [1e6, 1]}
    problem = Problem([1, 0, -1], [[1, 5e5, 1], [0, 1, 0]], lower=0, **rows)
    start = Start([5e5, 1, 0], [3, 3, 0, 4, 4])
    demands = [
        figures(
            monitored("Scale Option 0", f"LU Update Tolerance {r}", problem=problem, start=start), "Demand"
        )
        for r in (1, 10)
    ]
    assert 11 in demands[0] and 11 not in demands[1]


def test_lu_singularity_tolerance():
    problem = Problem([1, 1], [[1, 1], [1, 1.0001]], lower=-9, row_lower=[2, 2.0001], row_upper=[2, 2.0001])
    start = Start([1, 1], [3, 3, 4, 4])
    for tolerance, basic in (1e-6, 2), (1e-3, 1):
        result = solve(problem, [f"LU Singularity Tolerance {tolerance}", "Itns 0"], start, routine="e04nkf")
        assert result.states[:2].count("BS") == basic


def test_pivot_tolerance():
    """The first step passes over a row with a small entry, so the final check must send the method back."""
    problem = Problem([-1], [[1e-4]], lower=0, upper=1.006, row_upper=1e-4)
    usual, careless = (documented(problem, "Scale Option 0", f"Pivot Tolerance {r}") for r in (1e-9, 1e-3))
    assert [usual.x[0], careless.x[0]] == pytest.approx([1, 1])
    assert usual.iterations == 1 < careless.iterations


def test_feasibility_tolerance():
    problem = Problem([1], [[1]], upper=1, lower=0, row_lower=1.0001)
    assert documented(problem).status == "infeasible"
    assert documented(problem.replaced(all_lower=np.array([1, 1.0001])), "Feasibility Tolerance 1e-3").success


def test_optimality_tolerance():
    problem = Problem([1, -1e-4], [[1, 1]], lower=0, upper=1, row_upper=5)
    assert documented(problem, "Scale Option 0").x[1] == 1
    assert documented(problem, "Scale Option 0", "Optimality Tolerance 1e-3").x[1] == 0


def test_infinite_bound_size():
    problem = Problem([-1], lower=0, upper=1e6)
    assert documented(problem).objective == -1e6
    assert documented(problem, "Infinite Bound Size 1e6").status == "unbounded"


def test_infinite_step_size():
    result = documented(Problem([-1], lower=0, upper=1e6), "Infinite Step Size 1e5")
    assert (result.status, result.ray) == ("unbounded", None)


def test_options_without_effect_are_named():
    result = documented(
        read(DIET), "Superbasics Limit 3", "Scale Option 0", "Scale Tolerance 0.5", "Warm Start"
    )
    assert [warning.split(" does not")[0] for warning in result.warnings] == [
        "options: Superbasics Limit",
        "options: Scale Tolerance",
        "options: Cold Start / Warm Start",
    ]
