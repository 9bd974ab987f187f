"""No wrong answer, whatever the size of the numbers: against exact arithmetic, on every way to a solution."""

import random

import numpy as np
import pytest

from qpsolve import Problem, solve
from tests import exact, extremes
from tests.extremes import built, instance
from tests.support import convex_qp, planted_lp, printed

INF = np.inf
SEARCHES = {"default": ({}, None), "no presolve": ({"Presolve": "No"}, None), "h02cef": ({}, "h02cef")}
METHODS = {
    "default": ({}, {}),
    "sparse": ({}, {"backend": "sparse"}),
    "sifting": ({"Method": "Sifting"}, {}),
    "barrier": ({"Method": "Barrier"}, {"backend": "sparse"}),
    "e04nkf": ({}, {"routine": "e04nkf"}),
}


def named(family):
    return family.__name__


def jobs_on_one_machine(lengths, weights, big):
    """Starting times, then a binary for each pair that says which of the two goes first."""
    n, rows = len(lengths), []
    pairs = [(i, j) for i in range(n) for j in range(i + 1, n)]
    for k, (i, j) in enumerate(pairs):
        a = np.zeros(n + len(pairs))
        a[[i, j, n + k]] = 1, -1, big
        rows += [(a, -INF, big - lengths[i]), (-a, -INF, -lengths[j])]
    upper = [INF] * n + [1] * len(pairs)
    return built([*weights] + [0] * len(pairs), rows, [0] * len(upper), upper, range(n, len(upper)))


def knapsack(profits, weights, capacity):
    n = len(profits)
    return built([-p for p in profits], [(weights, -INF, capacity)], [0] * n, [1] * n, range(n))


SOLUTION = 60_000_000_001, 59_999_999_990
EQUATIONS = [(a, exact.dot(a, SOLUTION), exact.dot(a, SOLUTION)) for a in ([31, 7], [2, 39])]
# Each with the values that its integers need to be tried at, if its bounds do not say.
REPORTED = {
    "a huge bound for none": (
        built([9, 10], [([23, 31], 66, INF)], [0, 0], [2**31 - 1] * 2, [0, 1]),
        [range(5)] * 2,
    ),
    "ten-digit weights": (
        knapsack([2, 23, 7], [912_345_671, 4_876_543_219, 9_765_432_107], 5_000_000_011),
        None,
    ),
    "over by one unit": (knapsack([20, 15, 12], [61_234_567, 38_765_434, 30_000_000], 100_000_000), None),
    "a small flow through a big M": (
        built([50, 2], [([-1e11, 1], -INF, 0), ([0, 1], 0.05, 0.05)], [0, 0], [1, INF], [0]),
        None,
    ),
    "jobs with a big M": (jobs_on_one_machine([3, 5, 2, 7], [4, 1, 6, 2], 1e12), None),
    "tiny profits": (
        knapsack([6.8e-13, 8.6e-13, 1.3e-13, 3.9e-13, 9.1e-13], [32, 80, 84, 33, 21], 125),
        None,
    ),
    "huge whole values": (built([1, 1], EQUATIONS, [0, 0], [INF, INF], [0, 1]), [[v] for v in SOLUTION]),
}


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("name", REPORTED)
def test_reported_integer_problems(name, search):
    (problem, ranges), (options, routine) = REPORTED[name], SEARCHES[search]
    best = exact.optimum(problem, ranges)
    assert best is not None and not exact.fault(problem, best, solve(problem, options, routine=routine))


@pytest.mark.parametrize("routine", [None, "e04nff", "e04ncf", "e04nkf"])
def test_a_hessian_of_extreme_range(routine):
    result = solve(Problem([-2, -3], hessian=np.diag([4e-12, 3e12])), routine=routine)
    assert result.status == "optimal" and result.x == pytest.approx([5e11, 1e-12], rel=1e-9, abs=0)


@pytest.mark.parametrize("routine", [None, "e04ncf"])
def test_a_fit_with_huge_columns(routine):
    """The first column is not needed, and the second alone fits with (5 × 4 + 7 × 9) / (5² + 7²)."""
    result = solve(Problem(data=[[9e10, 5e10], [9e10, 7e10]], observations=[4, 9], lower=0), routine=routine)
    assert result.status == "optimal" and result.x == pytest.approx([0, 83e-10 / 74], rel=1e-9, abs=0)


@pytest.mark.parametrize("routine", [None, "e04mff", "e04nff", "e04nkf"])
def test_a_tiny_slope_over_a_long_way(routine):
    problem = Problem([-1 - 2**-29, 1], [[1, -1]], lower=0, upper=[2**30, INF], row_upper=0)
    assert solve(problem, routine=routine).objective == -2


def test_a_failed_check_leads_to_another_solve_and_the_log_says_so():
    problem = Problem([-2, -3], hessian=np.diag([4e-12, 3e12]))
    assert "Solved again in natural units" in printed(problem, routine="e04nff")[1]


def test_an_objective_that_cancels_keeps_its_digits():
    problem = Problem([0.1, 1], lower=[1e15, 1 / 3], constant=-1e14)
    result = solve(problem)
    assert result.objective == float(exact.objective(problem, [1e15, 1 / 3]))


def test_no_gap_means_no_gap_beside_a_huge_constant():
    problem = knapsack([10, 11, 12, 14], [4, 5, 6, 7], 11).replaced(constant=1e13)
    assert solve(problem, {"Relative Gap": 0}).objective == 1e13 - 24


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("family", extremes.WITH_INTEGERS, ids=named)
def test_integer_families(family, search):
    options, routine = SEARCHES[search]
    for seed in range(25):
        problem, best = instance(family, seed)
        assert not exact.fault(problem, best, solve(problem, options, routine=routine)), seed


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("family", extremes.CONTINUOUS, ids=named)
def test_continuous_families(family, method):
    options, keywords = METHODS[method]
    for seed in range(60):
        problem, best = instance(family, seed)
        assert not exact.fault(problem, best, solve(problem, options, **keywords)), seed


@pytest.mark.parametrize("family", extremes.CONTINUOUS, ids=named)
def test_an_unscaled_routine_is_right_or_out_of_iterations(family):
    for seed in range(60):
        problem, best = instance(family, seed)
        result = solve(problem, routine="e04ncf")
        assert result.status == "iteration_limit" or not exact.fault(problem, best, result), seed


@pytest.mark.parametrize("backend", ["dense", "sparse"])
@pytest.mark.parametrize("change", ["columns", "rows", "costs", "bounds"])
def test_other_units_and_huge_bounds_leave_a_larger_optimum_as_it_is(change, backend):
    for seed in range(8):
        problem, best = convex_qp(seed, n=40, m=25, rank=20) if seed % 2 else planted_lp(seed)
        r, best = random.Random(seed), exact.Fraction(best)
        if change == "bounds":
            problem, best = extremes.with_huge_bounds(r, problem, best)
        else:
            which = {part: part == change for part in ("columns", "rows", "costs")}
            problem, best = extremes.in_other_units(r, problem, best, **which)
        assert not exact.fault(problem, best, solve(problem, backend=backend)), seed
