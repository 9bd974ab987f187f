"""Searches with a Hessian whose variables are far from the origin, or in units that are not rescaled."""

import math
import random
import re

import numpy as np
import pytest

import qpsolve
from qpsolve.mip import parameters
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.quadratic.stages import Stage, Structure
from qpsolve.mip.relaxation.safe_bound import SafeBound
from qpsolve.mip.scales import search_scales, without_noise
from qpsolve.model.rescaling import centred
from tests import exact, extremes
from tests.mip.quadratic import models
from tests.support import printed


def bound_at_origin(problem):
    return SafeBound(problem, Domain(problem, False), np.ones(problem.n))


@pytest.mark.parametrize("reach", [1e16, math.inf])
def test_a_flat_parabola_does_not_stop_its_variable_early(reach):
    problem = qpsolve.Problem([-(2.0**-20)], hessian=[[2.0**-50]], lower=-reach, upper=reach)
    assert bound_at_origin(problem).lower_bound(np.zeros(1), math.inf) <= -512


def test_curvature_is_no_part_of_a_proof_of_infeasibility():
    proof = bound_at_origin(qpsolve.Problem([0], [[1]], hessian=[[1]], row_lower=1e9))
    np.asarray(proof.y)[:] = 1.0
    assert not proof.proves_infeasible(np.zeros(1))


def test_rounding_at_a_centre_sets_no_units():
    """Each variable lies a last digit away from a bound, where its slope is next to none."""
    far = np.array([1e6, 2e6, 3e6])
    problem = qpsolve.Problem(
        -far, [[1, 1, 1]], hessian=np.eye(3), lower=far, upper=far + 4, row_upper=6e6 + 5
    )
    centre = np.nextafter(far, math.inf)
    assert search_scales(without_noise(centred(problem, centre), centre)).min() >= 1 / 8


def test_a_tree_whose_squares_cancel_gives_way_to_one_around_the_incumbent(monkeypatch):
    monkeypatch.setattr(parameters, "TREE_SLICE", 1)
    rng, n = np.random.default_rng(0), 10
    data = rng.integers(-9, 10, (n, n))
    near = rng.integers(-40, 40, n)
    best = qpsolve.solve(qpsolve.Problem(data=data, observations=near, integers=range(n)), routine="h02cef")
    problem = qpsolve.Problem(data=data, observations=near + data @ np.full(n, 10**6), integers=range(n))
    result, text, _ = printed(problem, ["Print Level 5"])
    assert result.status == "optimal" and result.objective == pytest.approx(best.objective)
    assert int(re.search(r"(\d+) -- The objective's terms cancel", text)[1]) < result.nodes / 4


def test_qp_nodes_take_over_where_second_opinions_are_most_of_the_work(monkeypatch):
    monkeypatch.setattr(Structure, "first_stage", lambda _: Stage.FULL_OUTER)
    monkeypatch.setattr(parameters, "FREE_OPINION_WORK", -math.inf)
    changes = 0
    for seed in range(12):
        problem, best = models.generators(random.Random(seed), shift=10**6)
        result, text, _ = printed(problem, ["Print Level 5"])
        assert exact.fault(problem, best, result) is None, seed
        changes += "the Hessian in place of its tangents" in text
    assert changes > 0


def test_a_tie_that_rounding_has_widened_shows_in_the_bound_or_is_searched_again():
    """Its terms are 1e13, and its two best points differ by 6e-9 of the objective."""
    problem, best = extremes.instance(models.generators_shifted_far, 55)
    result = qpsolve.solve(problem, ["Presolve No"])
    assert result.status == "optimal" and result.bound <= best
    assert exact.fault(problem, best, qpsolve.solve(problem, ["Relative Gap 0"]), 1e-9) is None
