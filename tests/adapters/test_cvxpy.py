import cvxpy as cp
import numpy as np
import pytest

from qpsolve.adapters import SolverWarning
from qpsolve.adapters.cvxpy import NAME, QPSOLVE
from tests.adapters.models import market_split


def tracking(n=6):
    x, target, total = cp.Variable(n, bounds=[0, 1]), cp.Parameter(n), cp.Parameter()
    return cp.Problem(cp.Minimize(cp.sum_squares(x - target)), [cp.sum(x) <= total]), x, target, total


def hard_problem():
    """x = 0 is feasible, and the optimum takes a long search."""
    A, b = market_split()
    x = cp.Variable(A.shape[1], boolean=True)
    return cp.Problem(cp.Maximize(cp.sum(A @ x)), [A @ x <= b]), x


@pytest.mark.parametrize("sense", [cp.Minimize, cp.Maximize])
@pytest.mark.parametrize("seed", range(5))
def test_duals_are_those_of_highs(sense, seed):
    random = np.random.default_rng(seed)
    A, x = random.normal(size=(7, 5)), cp.Variable(5)
    rows = [A[:2] @ x == 0, A[2:5] @ x <= 1, A[5:] @ x >= -1, x >= -3, x <= 3]
    problem = cp.Problem(sense(random.normal(size=5) @ x + 7), rows)
    expected = problem.solve(solver=cp.HIGHS), x.value, *(row.dual_value for row in rows)
    found = problem.solve(solver=QPSOLVE()), x.value, *(row.dual_value for row in rows)
    assert np.hstack(found) == pytest.approx(np.hstack(expected), abs=1e-8)


def test_new_parameters_keep_the_solver():
    problem, x, target, total = tracking()
    random, solvers = np.random.default_rng(0), []
    for _ in range(5):
        target.value, total.value = random.normal(size=6), random.uniform(0.1, 2)
        problem.solve(solver=QPSOLVE())
        solvers.append(problem._solver_cache[NAME].solver)
        fresh = cp.Variable(6, bounds=[0, 1])
        nearest = cp.Minimize(cp.sum_squares(fresh - target.value))
        cp.Problem(nearest, [cp.sum(fresh) <= total.value]).solve(solver=cp.CLARABEL)
        assert x.value == pytest.approx(fresh.value, abs=1e-4)
    assert all(solver is solvers[0] for solver in solvers)
    problem.solve(solver=QPSOLVE(), warm_start=False)
    assert problem._solver_cache[NAME].solver is not solvers[0]


def test_parameters_in_the_matrices_and_a_hessian_that_comes_and_goes():
    x, weight, slope = cp.Variable(bounds=[0, 10]), cp.Parameter(nonneg=True), cp.Parameter()
    problem = cp.Problem(cp.Minimize(weight * cp.square(x) - 4 * x), [slope * x <= 6])
    for weight.value, slope.value, expected in (1, 1, 2), (0, 1, 6), (0, 2, 3), (2, 2, 1), (0.5, 0, 4):
        problem.solve(solver=QPSOLVE())
        assert x.value == pytest.approx(expected)


def test_an_integer_qp():
    x = cp.Variable(3, integer=True)
    problem = cp.Problem(cp.Minimize(cp.sum_squares(x - [0.4, 1.7, -2.2])), [cp.sum(x) >= 1])
    assert problem.solve(solver=QPSOLVE()) == pytest.approx(0.36 + 0.09 + 0.04)
    assert x.value.tolist() == [1, 2, -2]


def test_unbounded_and_infeasible():
    x = cp.Variable(integer=True)
    assert cp.Problem(cp.Maximize(x)).solve(solver=QPSOLVE()) == np.inf
    problem = cp.Problem(cp.Minimize(x), [2 * x == 1])
    problem.solve(solver=QPSOLVE())
    assert (problem.status, x.value) == (cp.INFEASIBLE, None)


def test_a_limit_with_a_point_and_a_start():
    problem, x = hard_problem()
    x.value = np.zeros(x.size)
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=QPSOLVE(), node_limit=1)
    assert problem.status == cp.USER_LIMIT
    assert problem.solver_stats.extra_stats.status == "node_limit"
    assert problem.constraints[0].value()


def test_a_limit_without_a_point():
    A, b = market_split()
    x = cp.Variable(A.shape[1], boolean=True)
    with pytest.raises(cp.SolverError, match=r"node limit.*No feasible point"):
        cp.Problem(cp.Minimize(0), [A @ x == b]).solve(solver=QPSOLVE(), node_limit=1)


def test_a_gap():
    problem, _ = hard_problem()
    problem.solve(solver=QPSOLVE(), relative_gap=0.1, threads=2)
    assert problem.status == cp.OPTIMAL and 0 < problem.solver_stats.extra_stats.gap <= 0.1


def test_options_and_the_log(capsys):
    problem, _, target, total = tracking()
    target.value, total.value = np.ones(6), 3
    problem.solve(solver=QPSOLVE(), backend="sparse")
    assert problem.solver_stats.extra_stats.backend == "sparse"
    assert capsys.readouterr().out == ""
    problem.solve(solver=QPSOLVE(), verbose=True)
    assert "Status      optimal" in capsys.readouterr().out
    with pytest.warns(SolverWarning, match="Branching Strategy"):
        problem.solve(solver=QPSOLVE(), branching_strategy=1)
    with pytest.raises(cp.SolverError, match=r"(?i)speed"):
        problem.solve(solver=QPSOLVE(), speed=11)


def test_a_cone_is_refused():
    x = cp.Variable(2)
    with pytest.raises(cp.SolverError, match=NAME):
        cp.Problem(cp.Minimize(x[0]), [cp.norm(x) <= 1]).solve(solver=QPSOLVE())


@pytest.mark.parametrize(
    ("option", "named"), [({"maximize": True}, "Maximize"), ({"problem_type": "FP"}, "Problem Type")]
)
def test_no_option_changes_the_objective(option, named):
    problem = cp.Problem(cp.Maximize(cp.Variable(bounds=[0, 1])))
    with pytest.raises(cp.SolverError, match=named):
        problem.solve(solver=QPSOLVE(), **option)
