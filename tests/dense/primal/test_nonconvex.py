import numpy as np
import pytest
import scipy.linalg

from qpsolve import Problem, solve
from qpsolve.model.convexity import is_convex
from qpsolve.model.matrices import dense
from tests.support import assert_optimal, assert_proof, random_lp


def least_curvature(result):
    """On the null space of the constraints with a nonzero multiplier or, at a dead point, of all active."""
    problem = result.problem
    normals = np.vstack((np.eye(problem.n), dense(problem.A)))
    held = (abs(result.multipliers) > 1e-9) | (problem.all_lower == problem.all_upper)
    if result.status == "dead_point":
        held |= np.minimum(result.values - problem.all_lower, problem.all_upper - result.values) < 1e-7
    Z = scipy.linalg.null_space(np.vstack((normals[held], np.zeros(problem.n))))
    return np.linalg.eigvalsh(Z.T @ problem.hessian @ Z).min(initial=np.inf)


@pytest.mark.parametrize("linear", [1, 0])
def test_second_order_conditions_on_random_problems(linear):
    statuses = set()
    for seed in range(500):
        lp = random_lp(seed).replaced(maximize=False)
        half = np.random.default_rng(seed).integers(-2, 3, (lp.n, lp.n)) * (seed % 2 or np.eye(lp.n))
        if is_convex(H := (half + half.T).astype(float)):
            continue
        result = solve(lp.replaced(hessian=H, c=linear * lp.c))
        statuses.add(result.status)
        if result.success:
            assert_optimal(result)
            assert least_curvature(result) > (1e-9 if result.status == "local_optimum" else -1e-9), seed
        else:
            assert_proof(result)
    assert statuses == {"local_optimum", "dead_point", "infeasible", "unbounded"}


@pytest.mark.parametrize(
    ("hessian", "lower", "objective"),
    [
        ([[2, 0], [0, -2]], -1, -1),
        ([[0, 1], [1, 0]], -1, -1),
        ([[2, 5], [5, 2]], -1, -3),
        ([[-2, 0], [0, -2]], 0, -2),
        ([[0, -1], [-1, 0]], 0, -1),
    ],
)
def test_a_start_on_a_saddle_or_a_maximum_moves_on(hessian, lower, objective):
    result = solve(Problem(hessian=hessian, lower=lower, upper=1))
    assert (result.status, result.ifail, result.objective) == ("local_optimum", 0, pytest.approx(objective))


def test_a_dead_point():
    result = solve(Problem(hessian=[[0, 1], [1, 0]], lower=0))
    assert (result.status, result.ifail, result.exit_code) == ("dead_point", 1, 0)


def test_negative_curvature_without_a_bound_is_unbounded():
    result = solve(Problem(hessian=[[2, 0], [0, -2]]))
    assert result.status == "unbounded" and abs(result.ray).tolist() == [0, 1]


def test_e04ncf_refuses_an_indefinite_hessian():
    result = solve(Problem(hessian=[[2, 5], [5, 2]], lower=-1, upper=1), routine="e04ncf")
    assert (result.status, result.ifail, result.exit_code) == ("nonconvex", 7, 6)


@pytest.mark.parametrize(
    ("hessian", "convex"),
    [
        ([[1, 1.00005], [1.00005, 1]], True),
        ([[1, 1.0002], [1.0002, 1]], False),
        ([[1e-8, 1], [1, 1e8]], True),
        ([[0, 1e-9], [1e-9, 1]], False),
        ([[0, 0], [0, 1]], True),
        (np.ones((4, 4)), True),
    ],
)
def test_what_counts_as_convex(hessian, convex):
    assert is_convex(np.array(hessian, float)) == convex
    assert (solve(Problem(hessian=hessian, lower=-1, upper=1)).status == "optimal") == convex
