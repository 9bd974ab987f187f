"""Answers that small residuals alone would let pass: nearly singular data, decimal fractions, far bounds."""

import itertools
import random
from fractions import Fraction

import numpy as np
import pytest

from qpsolve import Problem, solve
from qpsolve.dense.rational import RationalSimplex
from tests import exact
from tests.extremes import built

INF = np.inf
TIMES, READINGS = [0, 3, 7, 12, 13, 20, 26, 29], [5, 31, 22, 64, 40, 77, 59, 93]


def least_misfit(degree):
    """Of a polynomial through the readings. That does not depend on where time starts."""
    residuals = np.linalg.lstsq(np.vander(np.array(TIMES, float), degree + 1), READINGS, rcond=None)[1]
    return residuals[0] / 2


@pytest.mark.parametrize("routine", [None, "e04ncf", "e04nkf"])
@pytest.mark.parametrize(("origin", "degree"), [(1_700_000_000, 1), (2000, 3), (100_000, 2)])
def test_a_polynomial_in_timestamps_or_years(origin, degree, routine):
    data = [[float((origin + time) ** power) for power in range(degree + 1)] for time in TIMES]
    result = solve(Problem(data=data, observations=READINGS), routine=routine)
    assert result.status == "optimal" and result.objective == pytest.approx(least_misfit(degree), rel=1e-6)


def test_a_nearly_singular_fit_stops_at_a_bound():
    """The free line has a slope above 2, so the best one has the slope 1 and the mean of what is left."""
    data = [[1.0, 1.7e9 + time] for time in TIMES]
    result = solve(Problem(data=data, observations=READINGS, upper=[INF, 1]))
    left = np.subtract(READINGS, TIMES)
    assert result.x[1] == 1 and result.objective == pytest.approx(len(left) * left.var() / 2, rel=1e-6)


@pytest.mark.parametrize("weight", [10**10, 10**12, 10**13])
def test_a_heavy_penalty(weight):
    """The minimum comes from the formula of Sherman and Morrison."""
    a, c = np.array([1, -2, 1]), np.array([3, 1, -2])
    result = solve(Problem(c, hessian=weight * np.outer(a, a) + np.eye(3)))
    best = -(c @ c - weight * (a @ c) ** 2 / (1 + weight * (a @ a))) / 2
    assert result.status == "optimal" and result.objective == pytest.approx(best, rel=1e-6)


@pytest.mark.parametrize("integers", [[], [2]])
def test_a_tiny_slope_along_a_flat_direction(integers):
    hessian, bounds = [[4, -2, 0], [-2, 1, 0], [0, 0, 0]], {"lower": [0, 0, 1], "upper": [2**40, INF, 3]}
    result = solve(Problem([-(2**-38), 0, 1], hessian=hessian, integers=integers, **bounds))
    assert result.status == "optimal" and result.objective == pytest.approx(-3)


@pytest.mark.parametrize("routine", [None, "h02cef"])
@pytest.mark.parametrize("size", [10**7, 10**11])
def test_a_fit_of_large_integers(size, routine):
    data, noise = np.array([[9, 2], [-1, 8], [2, 1]]), np.array([5, -4, 3])
    steps = itertools.product(range(-3, 4), repeat=2)
    best = min(np.square(data @ step - noise).sum() for step in steps) / 2
    observations = data @ [size + 3, -size // 3] + noise
    result = solve(Problem(data=data, observations=observations, integers=[0, 1]), routine=routine)
    assert (result.status, result.objective) == ("optimal", best)


@pytest.mark.parametrize("seed", range(20))
def test_large_totals_in_cents(seed):
    r = random.Random(seed)
    x = [r.randint(10**7, 10**9) for _ in range(2)]
    rows = [[Fraction(r.randint(-99, 99) + 500 * (i == j), 100) for j in range(2)] for i in range(2)]
    totals = [sum(a * v for a, v in zip(row, x, strict=True)) for row in rows]
    problem = built([5, 4], list(zip(rows, totals, totals, strict=True)), [0, 0], [INF, INF], [0, 1])
    assert solve(problem).x.tolist() == x


def test_a_choice_of_large_amounts_with_one_decimal():
    amounts = [979951752.1, 576316912.5, 781706693.9, 753759789.5, 602003927.8]
    others = [625540769.7, 801943204.7, 337954688.5, 975414353.1, 941512549.6]
    rows = [(amounts, 1960027534.2, 1960027534.2), (others, 2081410442.7, INF)]
    result = solve(built([-5, -11, -9, 19, -6], rows, [0] * 5, [1] * 5, range(5)))
    assert (result.status, result.x.tolist()) == ("optimal", [0, 1, 1, 0, 1])


def test_a_chain_of_growth_is_feasible():
    rows = [(np.eye(7)[i + 1] - 100 * np.eye(7)[i], 0, INF) for i in range(6)] + [(np.ones(7), 0, INF)]
    result = solve(built([1] * 7, rows, [1] + [0] * 6, [INF] * 7))
    assert result.objective == pytest.approx(sum(100**i for i in range(7)), rel=1e-9)


def test_nearly_parallel_rows_meet_far_away():
    rows = [
        ([-40000000000, -49999999998], -INF, -2e10),
        ([-39999999999, -49999999999], 3e10, INF),
        ([-39999999999, -50000000001], -3e10, INF),
    ]
    problem = built([3, -3], rows, [-INF] * 2, [INF] * 2)
    assert solve(problem).objective == pytest.approx(float(exact.optimum(problem)), rel=1e-6)


@pytest.mark.parametrize("bound", [1e15, 1e18])
def test_a_far_bound_excuses_no_cycle(bound):
    rows = [([1, -1, 0], 1, INF), ([0, 1, -1], 1, INF), ([-1, 0, 1], 1, INF)]
    assert solve(built([0] * 3, rows, [-INF] * 3, [bound] * 3)).status == "infeasible"


@pytest.mark.parametrize("seed", range(60))
def test_the_rational_method_agrees_with_an_independent_one(seed):
    r = random.Random(seed)

    def bounds():
        low = r.randint(-4, 3)
        return r.choice([low, -INF]), r.choice([low + r.randint(0, 5), INF])

    rows = [([r.randint(-3, 3) for _ in range(4)], *bounds()) for _ in range(4)]
    lower, upper = zip(*(bounds() for _ in range(4)), strict=True)
    problem = built([r.randint(-3, 3) for _ in range(4)], rows, lower, upper)
    best, found = exact.optimum(problem), RationalSimplex(problem).solve()
    if best is None:
        assert found.status == "infeasible" and found.farkas is not None
    elif best == exact.UNBOUNDED:
        assert found.status == "unbounded" and found.ray is not None
    else:
        assert problem.objective(found.values[:4]) == pytest.approx(float(best))
        assert found.residuals(problem).worst < 1e-12
