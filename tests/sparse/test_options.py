"""The options that apply to an LP whatever the method, with the effect that E04NKF's manual gives them."""

import numpy as np

from qpsolve import Problem, read
from tests.sparse.monitoring import PROBLEM, documented
from tests.support import DIET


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


def test_options_without_effect_are_named():
    result = documented(
        read(DIET), "Superbasics Limit 3", "Scale Option 0", "Scale Tolerance 0.5", "Warm Start"
    )
    assert [warning.split(" does not")[0] for warning in result.warnings] == [
        "options: Superbasics Limit",
        "options: Scale Tolerance",
        "options: Cold Start / Warm Start",
    ]
