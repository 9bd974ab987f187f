"""The LP methods against HiGHS and against solutions that were planted."""

import numpy as np
import pytest

from qpsolve import Problem, Start, solve
from tests.support import BEALE, assert_agrees_with_highs, assert_optimal, planted_lp, random_lp

WAYS = {
    "documented": ([], {"routine": "e04nkf"}),
    "plain": (["Scale Option 0", "Crash Option 0", "Partial Price 1"], {"routine": "e04nkf"}),
    "automatic": ([], {"backend": "sparse"}),
    "dual": (["Method Dual", "Presolve No"], {"backend": "sparse"}),
    "primal": (["Method Primal", "Presolve No"], {"backend": "sparse"}),
    "sifting": (["Method Sifting", "Presolve No"], {"backend": "sparse"}),
    "presolved primal": (["Method Primal"], {"backend": "sparse"}),
}
each_way = pytest.mark.parametrize(("options", "keywords"), WAYS.values(), ids=WAYS)


@each_way
def test_random_lps_agree_with_highs(options, keywords):
    statuses = {assert_agrees_with_highs(random_lp(seed), options, **keywords).status for seed in range(400)}
    assert statuses == {"optimal", "infeasible", "unbounded"}


@each_way
def test_larger_random_lps_agree_with_highs(options, keywords):
    for seed in range(40):
        assert_agrees_with_highs(random_lp(seed, 70), [*options, "Itns 100000"], **keywords)


@each_way
@pytest.mark.parametrize("spread", [0, 3])
def test_planted_solutions_are_found(options, keywords, spread):
    for seed in range(10):
        problem, objective = planted_lp(seed, 150, 100, 0.05, spread)
        result = solve(problem, [*options, "Itns 100000"], **keywords)
        assert result.status == "optimal" and result.objective == pytest.approx(objective, rel=1e-6)
        assert_optimal(result, 1e-6)


@each_way
def test_beales_example_does_not_cycle(options, keywords):
    assert solve(BEALE, options, **keywords).objective == pytest.approx(-0.05)


@each_way
def test_a_warm_start_at_the_solution_takes_no_step(options, keywords):
    problem, _ = planted_lp(1)
    first = solve(problem, options, **keywords)
    again = solve(problem, [], first, **keywords)
    assert first.iterations > 0 == again.iterations and again.states == first.states


@each_way
def test_any_states_make_a_usable_warm_start(options, keywords):
    problem, objective = planted_lp(2)
    rng = np.random.default_rng(0)
    for states in np.full(100, 3), np.zeros(100), *rng.integers(0, 6, (8, 100)):
        result = solve(problem, ["Itns 10000"], Start(rng.standard_normal(60), states), **keywords)
        assert result.objective == pytest.approx(objective)


@each_way
def test_nonbasic_variables_end_exactly_on_their_bounds(options, keywords):
    problem, _ = planted_lp(3, spread=2)
    result = solve(problem, options, **keywords)
    states = np.array(result.states)
    assert (result.values == problem.all_lower)[states == "LL"].all()
    assert (result.values == problem.all_upper)[states == "UL"].all()
    assert (states == "BS").sum() == problem.m


def test_tiny_costs_are_not_taken_for_zero():
    problem = Problem([-1e-9, -2e-9], [[1, 1]], lower=0, row_upper=1)
    assert solve(problem, backend="sparse").x.tolist() == [0, 1]


def test_a_feasible_point():
    result = solve(
        Problem(None, [[1, 1], [1, -1]], lower=0, row_lower=[2, 1], row_upper=[2, 1]), routine="e04nkf"
    )
    assert (result.status, result.ifail, result.objective) == ("feasible", 0, 0)
    assert result.x == pytest.approx([1.5, 0.5])


@pytest.mark.parametrize(
    ("problem", "status", "ifail"),
    [
        (Problem([1, 2], [[1, 1]], lower=0, row_lower=1), "optimal", 0),
        (Problem([1, 1], [[1, 1]], lower=0, row_lower=1), "optimal", 1),
        (Problem([-1, 1], [[1, 1]], lower=0, row_lower=1), "unbounded", 2),
        (Problem([1, 1], [[1, 1]], lower=0, row_upper=-1), "infeasible", 3),
    ],
)
def test_ifail(problem, status, ifail):
    result = solve(problem, routine="e04nkf")
    assert (result.status, result.ifail) == (status, ifail)
