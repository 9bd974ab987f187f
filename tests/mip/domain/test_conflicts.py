"""Conflict analysis and dual proofs: that they learn, and that what they learn removes no better point."""

import math
import random

import numpy as np
import pytest

import qpsolve
from qpsolve.mip.domain.conflict_analysis import ConflictAnalysis
from qpsolve.mip.domain.domain import Domain
from qpsolve.runtime.stops import CUTOFF, INFEASIBLE, OPTIMAL
from tests import exact
from tests.mip.parts import knapsacks, node_lp_of, with_statistics
from tests.mip.test_optimum import feasible_points, small
from tests.mip.test_safety import feasible_cases, is_inside
from tests.support import highs_answer


def test_a_conflict_names_only_the_decisions_behind_it():
    """With x0 and x2, both x3 and x4 must be 1, and they cannot. x1 has no part in it."""
    A = [[1, 0, 1, -1, 0], [1, 0, 1, 0, -1], [0, 0, 0, 1, 1]]
    domain = Domain(qpsolve.Problem(None, A, lower=0, upper=1, row_upper=[1, 1, 1], integers=range(5)))
    analysis = ConflictAnalysis(domain, 5)
    for j in range(3):
        assert domain.propagate()
        domain.decide(j, 1, 1)
    assert not domain.propagate()
    analysis.from_propagation()
    domain.undo(0)
    domain.decide(2, 1, 1)
    assert domain.propagate() and list(domain.upper) == [0, 1, 1, 1, 1]


def test_a_conflict_of_one_bound_becomes_global():
    domain = Domain(
        qpsolve.Problem(
            None,
            [[1, -1, 0], [1, 0, -1], [0, 1, 1]],
            lower=0,
            upper=1,
            row_upper=[0, 0, 1],
            integers=range(3),
        )
    )
    domain.decide(0, 1, 1)
    assert not domain.propagate()
    ConflictAnalysis(domain, 3).from_propagation()
    domain.undo(0)
    assert domain.make_global() and list(domain.global_upper) == [0, 1, 1] and not domain.top


def test_the_objective_propagates_once_there_is_a_cutoff():
    node_lp = node_lp_of(
        qpsolve.Problem([5, 3, 1], [[1, 1, 1]], lower=0, upper=9, row_lower=[1], integers=range(3))
    )
    node_lp.set_cutoff(6.5)
    assert node_lp.domain.propagate() and list(node_lp.domain.upper) == [1, 2, 6]


def test_they_act_in_a_search():
    problem = knapsacks(0)
    result, parts = with_statistics(problem)
    assert result.objective == pytest.approx(highs_answer(problem)[1])
    assert (
        parts["conflict analysis"][2] > 10
        and parts["conflict propagation"][2] > 10
        and parts["dual proofs"][0] > 10
    )


def dive_at_random(node_lp, integers, chance):
    """To a dead end, if there is one, which the node LP then learns from."""
    domain = node_lp.domain
    stop = node_lp.solve()
    while stop == OPTIMAL and (free := [j for j in integers if domain.lower[j] < domain.upper[j]]):
        j = chance.choice(free)
        value = min(
            max(round(node_lp.relaxation.x[j]) + chance.choice((-1, 0, 1)), domain.lower[j]), domain.upper[j]
        )
        domain.decide(j, value, value)
        stop = node_lp.solve()
    domain.undo(0)
    return stop in (INFEASIBLE, CUTOFF)


def learn_and_check(problem, points, value_of, seed):
    """Return how many conflicts and proofs were kept."""
    chance, node_lp = random.Random(seed), node_lp_of(problem)
    domain = node_lp.domain
    cutoff = chance.choice(sorted(map(value_of, points))[:6])
    node_lp.set_cutoff(math.nextafter(float(cutoff), math.inf) + 1e-9 * abs(float(cutoff)))
    for _ in range(12):
        dive_at_random(node_lp, problem.integers, chance)
    for point in points:
        if value_of(point) <= cutoff:
            for j in chance.sample(list(problem.integers), len(problem.integers)):
                domain.decide(j, float(point[j]), float(point[j]))
                assert domain.propagate() and domain.lower[j] == point[j] == domain.upper[j], seed
            assert len(problem.integers) < problem.n or is_inside(point, domain.lower, domain.upper), seed
            domain.undo(0)
    return np.array([node_lp.analysis.successes, node_lp.dual_proofs.successes])


def test_no_better_point_is_lost_at_extreme_magnitudes():
    kept = sum(
        learn_and_check(problem, points, lambda x, problem=problem: exact.objective(problem, x), number)
        for number, (problem, points) in enumerate(feasible_cases())
        if not problem.maximize
    )
    assert (kept > 30).all()


@pytest.mark.parametrize(("quadratic", "continuous"), [(False, 0), (True, 0), (False, 2)])
def test_no_better_point_is_lost_on_small_problems(quadratic, continuous):
    problems = [
        small(seed, quadratic, continuous).as_minimization().with_hessian()
        for seed in range(60 if continuous else 200)
    ]
    cases = [(problem, points) for problem in problems if (points := feasible_points(problem))]
    kept = sum(
        learn_and_check(problem, points, problem.objective, k) for k, (problem, points) in enumerate(cases)
    )
    assert kept[0] > 5
