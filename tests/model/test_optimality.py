import numpy as np
import pytest

from qpsolve import Problem
from qpsolve.model.optimality import residuals
from qpsolve.model.proofs import farkas_proof, ray_proof

# min x + 2y with x + y >= 1 and x, y >= 0 is solved by (1, 0), with multipliers 0, 1 and 1.
PROBLEM = Problem([1, 2], [[1, 1]], lower=0, row_lower=1)


@pytest.mark.parametrize(
    ("x", "multipliers", "faulty"),
    [
        ([1, 0], [0, 1, 1], set()),
        ([0.9, 0], [0, 1, 1], {"primal", "gap"}),
        ([1, 0], [0, 1, 0.5], {"dual", "gap"}),
        ([0, 1], [-1, 0, 2], {"dual", "gap"}),
        ([2, 0], [0, 1, 1], {"gap"}),
    ],
)
def test_each_fault_shows_in_its_residual(x, multipliers, faulty):
    errors = residuals(PROBLEM, np.array(x, float), np.array(multipliers, float))
    assert {name for name, value in errors._asdict().items() if value > 1e-12} == faulty


def test_nan_never_passes():
    assert not residuals(PROBLEM, np.array([np.nan, 0]), np.zeros(3)).within(1, 1)


def test_only_a_true_proof_of_infeasibility_is_accepted():
    tight = Problem(None, [[1, 1]], upper=1, row_lower=3)
    assert farkas_proof(tight, np.array([2.0])).tolist() == [-1, -1, 1]
    assert farkas_proof(tight, np.array([-2.0])) is None
    assert farkas_proof(Problem(None, [[1, 1e-6]], upper=[1, np.inf], row_lower=3), np.ones(1)) is None


def test_only_a_true_ray_is_accepted():
    problem = Problem([-1, 0], [[1, -1]], lower=0, row_upper=1)
    assert ray_proof(problem, np.array([2.0, 2.0]), np.zeros(2)).tolist() == [1, 1]
    assert ray_proof(problem, np.array([2.0, 1.0]), np.zeros(2)) is None
    assert ray_proof(problem, np.array([0.0, 1.0]), np.zeros(2)) is None


def test_a_slope_that_is_only_rounding_proves_no_ray():
    level = Problem([0, 0, 1], hessian=[[1, -1, 0], [-1, 1, 0], [0, 0, 1]])
    assert ray_proof(level, np.array([1, 1 - 1e-15, 0]), np.array([0, 9.0, 0])) is None
    assert ray_proof(level, np.array([1, 1, -1e-17]), np.zeros(3)) is None


def test_a_point_far_along_a_ray_is_not_optimal():
    valley = Problem([-1, -1], hessian=[[1, -1], [-1, 1]])
    errors = residuals(valley, np.full(2, 1e12), np.zeros(2))
    assert errors.dual < 1e-9 and not errors.within(1e-6, 1e-6)
