import itertools

import numpy as np
import pytest

from qpsolve import Problem
from qpsolve.model.optimality import residuals
from qpsolve.model.proofs import farkas_proof, ray_proof
from qpsolve.model.rescaling import rescaled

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


def passes(problem, x, multipliers):
    return residuals(problem, np.array(x, float), np.array(multipliers, float)).within(1e-6, 1e-6)


@pytest.mark.parametrize("exponents", list(itertools.product([-40, 0, 40], repeat=4)))
def test_the_verdict_does_not_depend_on_units(exponents):
    scales, root = 2.0 ** np.array(exponents[:3]), 2.0 ** (exponents[3] // 2)
    problem = rescaled(PROBLEM, scales, root)

    def passes_scaled(x, multipliers):
        return passes(problem, x / scales[:2], multipliers * scales * root**2)

    assert passes_scaled([1, 0], [0, 1, 1])
    assert not any(
        passes_scaled(*wrong) for wrong in (([0.99, 0], [0, 1, 1]), ([0, 1], [0, 0, 2]), ([0, 0], [1, 2, 0]))
    )


def test_a_point_is_measured_inside_its_bounds():
    problem = Problem([0, 1], [[-1e10, 1]], lower=0, row_lower=1)
    assert not passes(problem, [-1e-10, 0], [0, 1, 0])


def test_a_dual_residual_is_charged_for_how_far_its_variable_can_move():
    def problem(upper):
        return Problem(
            [-1 - 1e-9, 1, 1], [[1, -1, 0]], lower=[0, 0, 1], upper=[upper, np.inf, 2], row_upper=0
        )

    assert passes(problem(1), [0, 0, 1], [0, 0, 1, -1]) and not passes(problem(1e9), [0, 0, 1], [0, 0, 1, -1])


@pytest.mark.parametrize("unit", [2.0**-60, 1, 2.0**10])
def test_a_row_of_whole_numbers_holds_exactly(unit):
    weights = np.array([[10**13 + 1, 10**13]]) * unit
    for capacity, fits in (2 * 10**13 + 1, True), (2 * 10**13, False):
        problem = Problem([0, 0], weights, row_upper=capacity * unit, integers=[0, 1])
        assert passes(problem.with_integers_at([1, 1]), [1, 1], [0, 0, 0]) == fits


def test_decimal_fractions_are_excused_their_rounding_but_a_big_m_earns_nothing():
    assert passes(Problem([0, 0], [[0.1, 0.2]], lower=1, upper=1, row_upper=0.3), [1, 1], [0, 0, 0])
    switched = Problem([0, 0], [[1, 1e12]], lower=[0, 1], upper=[9, 1], row_upper=1e12 + 2)
    assert passes(switched, [2, 1], [0, 0, 0]) and not passes(switched, [2.0001, 1], [0, 0, 0])


def test_proofs_do_not_depend_on_units():
    assert farkas_proof(Problem(None, [[1, 1e-15]], upper=[1, np.inf], row_lower=3), np.ones(1)) is None
    assert ray_proof(Problem([-1], [[1e-20]], row_upper=1e-19), np.ones(1), np.zeros(1)) is None
