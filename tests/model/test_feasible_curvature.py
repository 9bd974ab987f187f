"""Indefinite Hessians that the sparse backend takes, and those that it must still refuse."""

import numpy as np
import pytest
import scipy.sparse

import qpsolve
from qpsolve import Problem, solve
from qpsolve.model.feasible_curvature import is_convex_where_feasible
from tests.support import cli

each_method = pytest.mark.parametrize("keywords", [{"routine": "e04nkf"}, {"backend": "sparse"}])


def coupled(entry, width, unit=1.0, **more):
    """x₀² - x₀ + entry·x₀x₁ + x₁, with 0 ≤ x₁ ≤ width. The minimum is -1/4, at (1/2, 0)."""
    hessian = unit * np.array([[2, entry], [entry, 0]])
    return Problem([-unit, unit], hessian=hessian, lower=[-1, 0], upper=[1, width], **more)


@each_method
@pytest.mark.parametrize("unit", [1e-9, 1, 1e4])
def test_a_tiny_coupling_within_bounds(unit, keywords):
    result = solve(coupled(8e-9, 10, unit), **keywords)
    assert (result.status, result.objective) == ("optimal", pytest.approx(-unit / 4, rel=1e-9))


@each_method
def test_the_entries_are_kept(keywords):
    """x₁ goes to its upper bound, and then x₀ = (1 - 1e-5)/2."""
    problem = coupled(1e-5, 1).changed(c=[-1, -1])
    assert solve(problem, **keywords).x == pytest.approx([(1 - 1e-5) / 2, 1], abs=1e-10)


@each_method
@pytest.mark.parametrize(
    "problem",
    [
        coupled(8e-9, 1e9),
        coupled(8e-9, np.inf),
        coupled(0.1, 1),
        coupled(0.1, 1, unit=1e-12),
        Problem(hessian=[[0, 1e-9], [1e-9, 0]], lower=-1, upper=1),
        Problem(hessian=np.diag([2, -1e-9]), lower=[-1, -1e4], upper=[1, 1e4]),
    ],
    ids=range(6),
)
def test_curvature_that_can_move_the_objective_is_refused(problem, keywords):
    assert solve(problem, **keywords).status == "nonconvex"


def test_integer_problems_need_a_convex_hessian():
    assert solve(coupled(8e-9, 10, integers=[1])).status == "nonconvex"


def controlled(n, gain, row_upper=0.0):
    """Σ xᵢ² - 3xᵢ + gain·ε·xᵢuᵢ with free u, where xᵢ = εuᵢ. That is Σ (1 + gain)xᵢ² - 3xᵢ."""
    one, eps = scipy.sparse.identity(n), 2.0**-27
    return Problem(
        np.repeat([-3, 0], n),
        scipy.sparse.hstack((one, -eps * one)),
        hessian=scipy.sparse.bmat([[2 * one, gain * eps * one], [gain * eps * one, None]]),
        lower=np.repeat([-1, -np.inf], n),
        upper=np.repeat([1, np.inf], n),
        row_lower=0,
        row_upper=row_upper,
    )


@each_method
@pytest.mark.parametrize(("gain", "least"), [(2, -0.75), (-0.5, -2.5)])
def test_equalities_that_make_it_convex(gain, least, keywords):
    result = solve(controlled(5, gain), **keywords)
    assert (result.status, result.objective) == ("optimal", pytest.approx(5 * least, rel=1e-9))


@each_method
@pytest.mark.parametrize("problem", [controlled(5, -1.001), controlled(5, 2, row_upper=1)], ids=range(2))
def test_rows_that_leave_it_nonconvex(problem, keywords):
    assert solve(problem, **keywords).status == "nonconvex"


def test_a_tiny_pivot_hides_no_negative_curvature():
    """With u = 1e18 (x₀ + x₁), the objective is 1e18 (x₀ + x₁)² + x₀x₁, which is concave along (1, -1)."""
    hessian = [[1e-3, 1, 1], [1, 1e-3, 1], [1, 1, 0]]
    box = {"lower": [-1, -1, -np.inf], "upper": [1, 1, np.inf], "row_lower": 0, "row_upper": 0}
    assert not is_convex_where_feasible(Problem(None, [[1, 1, -1e-18]], hessian=hessian, **box))


def test_too_large_for_the_dense_backend():
    qpsolve.write(controlled(2000, 2), "p.qps")
    assert "only within the constraints" in cli("stats", "p.qps").stdout
    result = solve(qpsolve.read("p.qps"))
    assert (result.status, result.objective) == ("optimal", pytest.approx(-1500, rel=1e-9))
