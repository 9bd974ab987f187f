"""Sifting on problems that are wide enough to leave columns out. `test_lp` has it on small ones."""

import numpy as np
import pytest
import scipy.sparse

from qpsolve import Problem, Start, solve
from tests.support import assert_agrees_with_highs, assert_proof, printed

SIFTING = ["Method Sifting", "Presolve No"]


def wide_lp(seed, m=30, n=900, **changes):
    """Rows and columns of every kind, feasible at a planted point, and bounded by planted multipliers."""
    rng = np.random.default_rng(seed)
    A = scipy.sparse.random(m, n, 4 / m, "csc", random_state=rng, data_rvs=rng.standard_normal)
    lower = rng.choice([0.0, -2.0, 1.0], n, p=[0.8, 0.1, 0.1])
    upper = lower + rng.choice([np.inf, 1.0, 0.0], n, p=[0.6, 0.35, 0.05])
    activity = A @ np.minimum(lower + (rng.random(n) < 0.05), upper)
    lower[:2], upper[:2] = -np.inf, np.inf
    side = rng.integers(-1, 2, m)
    d = np.where(upper < np.inf, rng.standard_normal(n), rng.random(n) * (lower > -np.inf))
    parts = {
        "c": d + A.T @ np.where(side, side * rng.random(m), rng.standard_normal(m)),
        "A": A,
        "lower": lower,
        "upper": upper,
        "row_lower": np.where(side >= 0, activity, -np.inf),
        "row_upper": np.where(side <= 0, activity, np.inf),
    }
    return Problem(**(parts | changes))


def rounds(problem, options):
    result, printout, _ = printed(problem, options)
    return result, printout.count("attractive among the rest")


@pytest.mark.parametrize("seed", range(8))
def test_it_ends_at_an_optimal_basis_of_the_whole_problem(seed):
    problem = wide_lp(seed)
    result = assert_agrees_with_highs(problem, SIFTING)
    assert result.status == "optimal" and result.states.count("BS") == problem.m
    assert solve(problem, ["Warm Start"], result, backend="sparse").iterations == 0


@pytest.mark.parametrize("seed", range(3))
def test_infeasible_and_unbounded_problems_get_their_proofs(seed):
    infeasible = wide_lp(seed, lower=0, upper=1, row_lower=100, row_upper=np.inf)
    unbounded = wide_lp(seed, c=-np.ones(900))
    for problem, status in (infeasible, "infeasible"), (unbounded, "unbounded"):
        result = solve(problem, SIFTING)
        assert result.status == status
        assert_proof(result)


@pytest.mark.parametrize("price", [1e3, 1e6, 1e12])
def test_a_column_that_is_dearer_than_the_artificials_is_still_found(price):
    """Only the last column covers the second row."""
    A = np.vstack([np.ones(500), np.eye(500)[-1]])
    result = solve(Problem([*np.ones(499), price], A, lower=0, row_lower=[3, 1]), SIFTING)
    assert result.status == "optimal" and result.objective == pytest.approx(price + 2, rel=1e-14)


@pytest.mark.parametrize("limit", [0, 1, 10])
def test_the_iteration_limit_covers_the_subproblems(limit):
    result = solve(wide_lp(0), [*SIFTING, f"Iteration Limit {limit}"])
    assert (result.status, result.iterations) == ("iteration_limit", limit)


def test_the_time_limit_stops_it():
    assert solve(wide_lp(0), [*SIFTING, "Time Limit 1e-9"]).status == "time_limit"


def test_auto_sifts_only_a_cold_start_on_a_large_wide_problem():
    large = wide_lp(0, n=5000)
    sifted, count = rounds(large, ["Presolve No"])
    by_dual, none = rounds(large, ["Presolve No", "Method Dual"])
    assert count and not none and sifted.objective == pytest.approx(by_dual.objective)
    assert not rounds(wide_lp(0), ["Presolve No"])[1]
    assert not rounds(large, ["Presolve No", "Partial Price 5"])[1]


@pytest.mark.parametrize(
    ("changes", "keywords", "reason"),
    [
        ({"hessian": np.eye(2)}, {}, "to a quadratic objective"),
        ({"hessian": np.eye(2)}, {"backend": "sparse"}, "to a quadratic objective"),
        ({"integers": [0]}, {}, "to the nodes of a search"),
        ({}, {"backend": "dense"}, "to the dense backend"),
        ({}, {"start": Start([1.0, 1.0])}, "when a start is given"),
    ],
)
def test_it_warns_where_it_does_not_apply(changes, keywords, reason):
    problem = Problem([1.0, 2.0], [[1.0, 1.0]], lower=0, row_lower=1, **changes)
    result = solve(problem, ["Method Sifting"], **keywords)
    assert result.status == "optimal"
    assert any(f"does not apply as Sifting {reason}" in warning for warning in result.warnings)
