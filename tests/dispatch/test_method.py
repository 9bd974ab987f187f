"""A result names the method that gave it."""

import json
import pickle

import numpy as np
import pytest

import qpsolve
from tests.support import DIET, cli

rng = np.random.default_rng(0)
A = rng.integers(1, 9, (6, 10))
ROWS = {"c": -A.sum(0) - rng.integers(0, 9, 10), "A": A, "lower": 0, "upper": 1, "row_upper": A.sum(1) // 2}
LP = qpsolve.Problem(**ROWS)
QP = qpsolve.Problem(**ROWS, hessian=np.eye(10) + 1)
SPARSE = {"backend": "sparse"}


@pytest.mark.parametrize(
    ("method", "problem", "options", "keywords"),
    [
        ("dual simplex", LP, "Method = Dual", SPARSE),
        ("primal simplex", LP, "Method = Primal", SPARSE),
        ("barrier", LP, "Method = Barrier", SPARSE),
        ("barrier", QP, "", SPARSE),
        ("reduced gradient", QP, "", {"routine": "e04nkf"}),
        ("dense primal", QP, "", {"routine": "e04nff"}),
        ("dense dual", QP, "", {}),
        ("dense dual", QP, "Method = Dual", {}),
        ("block pivoting", qpsolve.Problem(np.ones(120), hessian=np.eye(120) + 1, upper=-1), "", {}),
        ("branch and bound", qpsolve.Problem(**ROWS, integers=[0, 1]), "", {}),
        ("presolve", qpsolve.Problem([1, 1], [[1, 0]], lower=0, row_lower=1), "", SPARSE),
        ("none", qpsolve.Problem([1], lower=1, upper=0), "", {}),
    ],
)
def test_of_a_solve(method, problem, options, keywords):
    result = qpsolve.solve(problem, options, **keywords)
    assert pickle.loads(pickle.dumps(result)).method == result.method == method


@pytest.mark.parametrize(
    ("method", "problem", "backend", "change"),
    [
        ("dual simplex", LP, "sparse", {"row_upper": A.sum(1) // 4}),
        ("primal simplex", LP, "sparse", {"c": -np.arange(10)}),
        ("dense primal", LP, "dense", {"c": -np.arange(10)}),
        ("dense dual", QP, "dense", {"c": -np.arange(10)}),
        ("polishing", QP, "sparse", {"c": 1.01 * QP.c}),
    ],
)
def test_of_a_solver(method, problem, backend, change):
    solver = qpsolve.Solver(problem, backend=backend)
    solver.solve()
    solver.update(**change)
    assert solver.solve().method == method


def test_in_the_json():
    document = json.loads(cli(DIET, "--routine", "e04mff", "--json", "-").stdout)
    assert (document["format"], document["method"]) == (1, "dense primal")
