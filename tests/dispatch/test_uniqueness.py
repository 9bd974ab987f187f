"""E04NKF's IFAIL 1 means that x is not unique."""

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse

from qpsolve import Problem, solve
from tests.support import random_lp

SUM = np.ones((2, 2))  # ½(x₀ + x₁)²
CASES = {
    "diagonal": (Problem([0, -1], hessian=np.eye(2), lower=0), 0),
    "definite": (Problem(hessian=np.ones((3, 3)) + 0.1 * np.eye(3), lower=0), 0),
    "a row without a multiplier": (Problem([-1, -1], [[1, 1]], hessian=np.eye(2), row_upper=2), 0),
    "held by an equality": (Problem(None, [[1, -1]], hessian=SUM, lower=0, row_lower=0, row_upper=0), 0),
    "held by a multiplier": (Problem([0, 1], hessian=SUM, lower=0), 0),
    "blocked by the bounds": (Problem(hessian=SUM, lower=0), 0),
    "a segment": (Problem([-1, -1], hessian=SUM, lower=0), 1),
    "a variable without a cost": (Problem([-1, 0], hessian=np.diag([1, 0]), lower=0, upper=5), 1),
    "a line beside a blocked bound": (Problem(hessian=np.diag([1, 0]), lower=[0, -np.inf]), 1),
}


@pytest.mark.parametrize("keywords", [{"routine": "e04nkf"}, {"backend": "sparse"}])
@pytest.mark.parametrize("case", CASES)
def test_weak_only_with_another_minimizer(case, keywords):
    problem, ifail = CASES[case]
    result = solve(problem, **keywords)
    assert (result.status, result.ifail) == ("optimal", ifail)


@pytest.mark.parametrize(("loose", "ifail"), [(0, 0), (1, 1)])
def test_a_large_problem_by_default(loose, ifail):
    """½|Dx|² for second differences D has its minimum at 0, where no bound has a multiplier."""
    n = 200
    D = scipy.sparse.diags([-1.0, 3.0, -1.0], [-1, 0, 1], (n, n + loose), format="lil")
    D[:, n:] = 0
    assert solve(Problem(hessian=D.T @ D, lower=0, upper=1), backend="sparse").ifail == ifail


def test_against_the_extent_of_the_set_of_minimizers():
    """That set is the feasible points with the same Fx and cᵀx."""
    seen = set()
    for seed in range(150):
        lp, rng = random_lp(3 * seed + 1, 6), np.random.default_rng(seed)
        F = rng.integers(-1, 2, (2, lp.n)).astype(float)
        problem = lp.replaced(hessian=F.T @ F, c=lp.c * (seed % 2))
        if not F.any() or (result := solve(problem, routine="e04nkf")).status != "optimal":
            continue
        same = np.vstack((F, problem.c))
        rows = scipy.optimize.LinearConstraint(
            np.vstack((lp.A, same)),
            np.r_[lp.row_lower, same @ result.x],
            np.r_[lp.row_upper, same @ result.x],
        )
        box, way = (np.maximum(lp.lower, -1e3), np.minimum(lp.upper, 1e3)), rng.standard_normal(lp.n)
        extent = -sum(scipy.optimize.milp(c, constraints=rows, bounds=box).fun for c in (way, -way))
        assert result.ifail == (extent > 1e-5), seed
        seen.add(result.ifail)
    assert seen == {0, 1}
