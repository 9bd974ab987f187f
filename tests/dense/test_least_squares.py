"""Least squares, at sizes that go to the primal method and at sizes that go to block pivoting."""

import numpy as np
import pytest
import scipy.optimize

from qpsolve import Problem, solve
from tests.support import (
    assert_optimal,
)


@pytest.mark.parametrize("shape", [(30, 10), (10, 30), (300, 110), (170, 170), (120, 160)])
def test_nonnegative_least_squares_agrees_with_scipy(shape):
    rng = np.random.default_rng(0)
    data, b = rng.standard_normal(shape), rng.standard_normal(shape[0])
    result = solve(Problem(data=data, observations=b, lower=0))
    assert result.objective == pytest.approx(scipy.optimize.nnls(data, b)[1] ** 2 / 2, abs=1e-12)
    assert result.rank == min(shape)
    assert_optimal(result)


@pytest.mark.parametrize("n", [10, 120])
def test_least_squares_keeps_the_accuracy_that_normal_equations_lose(n):
    rng = np.random.default_rng(0)
    left, right = (np.linalg.qr(rng.standard_normal((rows, n)))[0] for rows in (2 * n, n))
    for condition in 1e6, 1e10:
        data, x = left * np.geomspace(1, 1 / condition, n) @ right, rng.uniform(1, 2, n)
        found = solve(
            Problem(data=data, observations=data @ x, lower=-1e3), ["Crash Tolerance 0"] * (n < 100)
        ).x
        assert found == pytest.approx(x, abs=1e-14 * condition * n)
