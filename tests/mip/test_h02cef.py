"""What H02CEF's manual promises: the global minimum, the use of a start, and IFAIL 4."""

import itertools

import numpy as np
import pytest

import qpsolve
from qpsolve import Problem, Start, solve
from tests.support import SAMPLES, planted_lp, printed


@pytest.mark.parametrize("seed", range(6))
def test_a_large_constant_hides_no_better_point(seed):
    weights, values = np.random.default_rng(seed).integers(5, 40, (2, 10))
    room = weights.sum() // 2
    points = np.array(list(itertools.product((0, 1), repeat=10)))
    best = (points @ values)[points @ weights <= room].max()
    knapsack = Problem(-values, [weights], lower=0, upper=1, row_upper=room, integers=range(10), constant=1e7)
    result = solve(knapsack, routine="h02cef")
    assert (result.ifail, result.objective) == (0, 1e7 - best)


@pytest.mark.parametrize(("routine", "gap"), [("h02cef", "0.00E+00"), (None, "1.00E-06")])
def test_the_default_relative_gap(routine, gap):
    text = printed(Problem([1], lower=0, integers=[0]), routine=routine)[1]
    assert text.split("Relative gap")[1].split()[1] == gap


@pytest.mark.parametrize("curved", [False, True])
def test_a_warm_start_at_the_optimum_needs_no_iteration(curved):
    lp = planted_lp(3, n=20, m=12, density=0.4)[0]
    problem = Problem(
        np.r_[lp.c, 1],
        np.c_[lp.A.toarray(), np.zeros(12)],
        hessian=np.diag(np.r_[np.ones(20), 0]) if curved else None,
        lower=np.r_[lp.lower, 0],
        upper=np.r_[lp.upper, 5],
        row_lower=lp.row_lower,
        row_upper=lp.row_upper,
        integers=[20],
    )
    cold = solve(problem, routine="h02cef")
    relaxed = solve(problem.relaxed(), routine="e04nkf")
    warm, text, _ = printed(problem, (), Start(relaxed.x, istate=relaxed.istate), routine="h02cef")
    assert "WARM start" in text and cold.iterations > 5
    assert warm.iterations <= curved  # one Newton step shows that the superbasics are at their minimum
    assert (warm.ifail, warm.objective) == (0, pytest.approx(cold.objective))
    ignored = solve(problem, ["Cold Start"], Start(relaxed.x, istate=relaxed.istate), routine="h02cef")
    assert ignored.objective == pytest.approx(cold.objective)


@pytest.mark.parametrize(("state", "x"), [(4, 0), (5, 3)])
def test_a_cold_start_takes_istate_and_xs(state, x):
    """Every point is optimal, so the search ends where it starts."""
    problem = Problem([0, 1], [[1, 1]], lower=0, upper=3, row_upper=9, integers=[0, 1])
    assert solve(problem, start=Start([x, 0], istate=[state, 0]), routine="h02cef").x.tolist() == [x, 0]


@pytest.mark.parametrize("seed", range(8))
def test_any_start_leads_to_the_published_optimum(seed):
    problem, rng = qpsolve.read(SAMPLES / "h02cef.qps"), np.random.default_rng(seed)
    states = rng.integers(0, 4, problem.n + problem.m) if seed % 2 else rng.integers(0, 6, problem.n)
    result = solve(problem, start=Start(rng.uniform(0, 900, problem.n), istate=states), routine="h02cef")
    assert (result.ifail, result.objective) == (0, pytest.approx(-1847518, abs=0.5))


def far_optimum(hessian=None):
    """x₀ = x₂ climbs to 1e6 in one step."""
    return Problem(
        [-1, 1, 0],
        [[1, 1, 1], [1, 0, -1]],
        hessian=hessian,
        lower=0,
        row_lower=[-np.inf, 0],
        row_upper=[2e6, 0],
        integers=[1],
    )


@pytest.mark.parametrize("hessian", [None, np.diag([0, 1, 0])])
@pytest.mark.parametrize(
    ("routine", "options"), [("h02cef", {}), (None, {"Method": "Primal", "Presolve": "No"})]
)
def test_exceeding_infinite_step_size_is_ifail_4(routine, options, hessian):
    result = solve(far_optimum(hessian), options | {"Infinite Step Size": 1e3}, routine=routine)
    assert (result.status, result.ifail, result.bound) == ("unbounded", 4, -np.inf)
    result = solve(far_optimum(hessian), options | {"Infinite Step Size": 1e7}, routine=routine)
    assert (result.ifail, result.objective) == (0, -1e6)


def test_a_long_step_in_the_check_of_a_point_is_no_numerical_error():
    rng = np.random.default_rng(0)
    A = rng.uniform(1, 2, (6, 6)) + 5 * np.eye(6)
    problem = Problem(-A.sum(axis=0), A, lower=0, row_upper=1e6, integers=[0])
    assert solve(problem, {"Infinite Step Size": 1e3, "Time Limit": 10}).ifail == 4


def test_only_the_routines_own_steps_count():
    A = np.array([[3, 1, 0], [1, 3, 0]])
    problem = Problem([-1, -1, 1], A, lower=0, row_upper=4e6, integers=[2])
    start = Start([1e6, 1e6, 0], istate=[3, 3, 0, 1, 1])
    assert solve(problem, {"Infinite Step Size": 1e3}, routine="h02cef").ifail == 4
    result = solve(problem, {"Infinite Step Size": 1e3}, start, routine="h02cef")
    assert (result.ifail, result.objective) == (0, pytest.approx(-2e6))


def test_a_step_beyond_infinite_bound_size():
    problem = Problem([-1, 1], [[1e-9, 1]], lower=0, row_upper=1e13, integers=[1])
    assert solve(problem, routine="h02cef").objective == pytest.approx(-1e22)
    assert solve(problem, {"Infinite Bound Size": 1e21}, routine="h02cef").ifail == 4
