"""The barrier path on LPs and on large QPs."""

import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.csgraph

from benchmarks.generate import control, heating
from qpsolve import Problem, solve
from tests.support import planted_lp, printed


def test_the_barrier_solves_an_lp():
    problem, objective = planted_lp(0)
    result, text, _ = printed(problem, ["Method Barrier"])
    assert "Barrier method" in text and result.objective == pytest.approx(objective, rel=1e-9)


@pytest.mark.parametrize("problem", [control(4000), heating(2500)], ids=["control", "heating"])
def test_thousands_of_superbasics_and_a_warm_start_among_them(problem):
    result, text, _ = printed(problem)
    assert "takes over" not in text and result.residuals.worst < 1e-12
    assert result.states.count("BS") == problem.m
    changed = problem.replaced(c=1.001 * problem.c)
    warm, cold = solve(changed, None, result), solve(changed)
    assert warm.objective == pytest.approx(cold.objective, rel=1e-10) and warm.iterations < cold.iterations


def test_a_dense_row_and_column():
    n, rng = 5000, np.random.default_rng(0)
    A = scipy.sparse.bmat([[scipy.sparse.eye(n), -np.ones((n, 1))], [np.ones((1, n)), None]])
    rows = {"row_lower": np.r_[np.full(n, -np.inf), n], "row_upper": np.r_[np.zeros(n), n]}
    result = solve(Problem(np.r_[rng.random(n), 99], A, hessian=scipy.sparse.eye(n + 1), **rows))
    assert (
        result.success and result.residuals.worst < 1e-12 and result.x[:n].max() == pytest.approx(result.x[n])
    )
