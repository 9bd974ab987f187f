"""The barrier path on LPs and on large QPs."""

import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.csgraph

from benchmarks.generate import control, heating
from qpsolve import Problem, solve
from qpsolve.model.matrices import dense
from tests.support import assert_proof, planted_lp, printed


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


@pytest.mark.parametrize("hessian", [None, np.eye(60)], ids=["LP", "QP"])
@pytest.mark.parametrize("seed", range(5))
def test_the_barrier_proves_infeasibility_by_itself(seed, hessian):
    """The rows add up to 1ᵀAx ≥ 1ᵀb, which no x in the unit box reaches, though each row alone can hold."""
    rng = np.random.default_rng(seed)
    A = rng.standard_normal((30, 60))
    level = 1.01 * np.maximum(A.sum(axis=0), 0).sum() / 30
    problem = Problem(rng.random(60), A, hessian=hessian, lower=0, upper=1, row_lower=np.full(30, level))
    result, text, _ = printed(problem, ["Method Barrier", "Presolve No"])
    assert (result.status, result.method) == ("infeasible", "barrier") and "simplex" not in text
    assert_proof(result)


def test_an_unbounded_lp_is_left_to_the_simplex_method_soon():
    problem, _ = planted_lp(0)
    A = scipy.sparse.hstack((scipy.sparse.csc_array(dense(problem.A)), np.zeros((problem.m, 1))))
    bounds = {"lower": np.r_[problem.lower, 0], "upper": np.r_[problem.upper, np.inf]}
    rows = {"row_lower": problem.row_lower, "row_upper": problem.row_upper}
    result, text, _ = printed(
        Problem(np.r_[problem.c, -1], A, **bounds, **rows), ["Method Barrier", "Presolve No"]
    )
    assert result.status == "unbounded" and "does not converge" in text
    assert_proof(result)


def test_multipliers_that_grow_along_a_chain():
    """The nearest convex sequence to a concave one is a line, and the multipliers sum its errors twice."""
    n = 2000
    points = -(np.linspace(-1, 1, n) ** 2)
    A = scipy.sparse.diags_array([1.0, -2, 1], offsets=[0, 1, 2], shape=(n - 2, n))
    result = solve(Problem(-points, A, hessian=scipy.sparse.eye(n), lower=-np.inf, row_lower=np.zeros(n - 2)))
    assert result.x == pytest.approx(np.full(n, points.mean()), abs=1e-6) and result.iterations < 60


def test_a_dense_row_and_column():
    n, rng = 5000, np.random.default_rng(0)
    A = scipy.sparse.bmat([[scipy.sparse.eye(n), -np.ones((n, 1))], [np.ones((1, n)), None]])
    rows = {"row_lower": np.r_[np.full(n, -np.inf), n], "row_upper": np.r_[np.zeros(n), n]}
    result = solve(Problem(np.r_[rng.random(n), 99], A, hessian=scipy.sparse.eye(n + 1), **rows))
    assert (
        result.success and result.residuals.worst < 1e-12 and result.x[:n].max() == pytest.approx(result.x[n])
    )
