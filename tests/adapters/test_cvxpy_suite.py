"""The solver tests that CVXPY ships, run against our adapter."""

import inspect
import types

import pytest
from cvxpy.tests import solver_test_helpers as shipped
from cvxpy.tests import test_qp_solvers

from qpsolve.adapters.cvxpy import QPSOLVE

CONIC = "its constraints are cones, not linear"
EXCLUDED = {
    "test_lp_7": "it is for the multiple-precision solver SDPA, which it imports",
    "test_soc": CONIC,
    "test_power_cone_3d": CONIC,
    "test_power_cone_nd": CONIC,
    "test_exp_cone": CONIC,
    "test_psd_cone": CONIC,
    "test_soc_exp_mixed": CONIC,
    "norm_2": CONIC,
    "mat_norm_2": CONIC,
}
SUITES = shipped.StandardTestLPs, shipped.StandardTestQPs, shipped.StandardTestInfeasibleProblems
STANDARD = {
    name: getattr(suite, name) for suite in SUITES for name in vars(suite) if name.startswith("test_")
}
QUADRATIC = [
    name
    for name, member in vars(test_qp_solvers.QPTestBase).items()
    if isinstance(member, types.FunctionType) and "solver" in inspect.signature(member).parameters
]


def included(names):
    return [name for name in names if name not in EXCLUDED]


class Problems(test_qp_solvers.QPTestBase):
    def solve_QP(self, problem, solver):
        return problem.solve(solver=solver)


def test_none_goes_missing():
    assert set(EXCLUDED) <= {*STANDARD, *QUADRATIC}
    assert len(included([*STANDARD, *QUADRATIC])) >= 41


@pytest.mark.parametrize("name", included(STANDARD))
def test_standard(name):
    STANDARD[name](solver=QPSOLVE())


@pytest.mark.parametrize("name", included(QUADRATIC))
def test_quadratic(name):
    problems = Problems()
    problems.setUp()
    getattr(problems, name)(QPSOLVE())
