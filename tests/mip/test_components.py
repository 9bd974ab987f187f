"""Problems that fall apart, against the enumeration of each part."""

import itertools

import numpy as np
import pytest
import scipy.linalg

import qpsolve
from qpsolve.mip import parameters
from qpsolve.mip.components import Components, component_labels

ITEMS = 12
POINTS = np.array(list(itertools.product((0.0, 1.0), repeat=ITEMS)))


def market_split(random):
    """Two equations in binaries, each missed at a price by two continuous slacks; and the optimum."""
    A, c = random.integers(1, 100, (2, ITEMS)), random.random(ITEMS)
    b = A.sum(axis=1) // 2
    best = (POINTS @ c + np.abs(POINTS @ A.T - b).sum(axis=1)).min()
    return np.r_[c, np.ones(4)], np.hstack((A, np.eye(2), -np.eye(2))), b, best


def side_by_side(seed, units):
    random = np.random.default_rng(seed)
    costs, blocks, limits, optima = zip(*(market_split(random) for _ in units), strict=True)
    is_integer = np.tile(np.arange(ITEMS + 4) < ITEMS, len(units))
    problem = qpsolve.Problem(
        np.concatenate([unit * c for unit, c in zip(units, costs, strict=True)]),
        scipy.linalg.block_diag(*blocks),
        lower=0,
        upper=np.where(is_integer, 1, np.inf),
        row_lower=np.concatenate(limits),
        row_upper=np.concatenate(limits),
        integers=np.flatnonzero(is_integer),
    )
    return problem, np.dot(units, optima)


@pytest.fixture
def outcomes(monkeypatch):
    """Of the parts' searches."""
    seen, fix = [], Components.fix
    monkeypatch.setattr(Components, "fix", lambda *arguments: seen.append(fix(*arguments)) or seen[-1])
    return seen


def test_labels_follow_a_long_path_in_any_order():
    order = np.random.default_rng(0).permutation(1000)
    linked = np.arange(999) != 399
    label = component_labels(1000, order[:-1][linked], order[1:][linked])
    assert set(label[order[:400]]) == {order[:400].min()} and set(label[order[400:]]) == {order[400:].min()}


@pytest.mark.parametrize("units", [[1.0] * 6, [1e-12] * 3, [1e12, 1.0, 1e6]])
def test_the_trees_of_the_parts_do_not_multiply(units, outcomes):
    problem, best = side_by_side(1, units)
    result = qpsolve.solve(problem, ["Node Limit 3000"])
    assert result.status == "optimal" and any(outcomes)
    assert result.objective == pytest.approx(best, rel=1e-6, abs=0) and result.bound <= best * (1 + 1e-9)


def test_the_nodes_of_the_parts_count_and_the_limit_binds_them(monkeypatch):
    problem, _ = side_by_side(1, [1.0] * 4)
    searched, state_for = [], Components.state_for
    monkeypatch.setattr(
        Components, "state_for", lambda *given: searched.append(state_for(*given)) or searched[-1]
    )
    needed = qpsolve.solve(problem).nodes
    assert needed > sum(part.nodes - 1 for part in searched) > 20
    assert qpsolve.solve(problem, {"Node Limit": needed}).status == "optimal"
    for limit in 1, 20:
        searched.clear()
        result = qpsolve.solve(problem, {"Node Limit": limit})
        assert (result.status, result.nodes) == ("node_limit", limit)
        assert searched and sum(part.nodes - 1 for part in searched) < limit


def test_a_part_is_solved_without_the_users_gap(outcomes):
    problem, best = side_by_side(2, [1.0] * 4)
    result = qpsolve.solve(problem, ["Relative Gap 0.3"])
    assert any(outcomes) and result.bound <= best * (1 + 1e-9) and result.objective <= best / 0.7


def test_a_part_that_runs_out_of_work_is_left_to_the_tree(outcomes, monkeypatch):
    monkeypatch.setattr(parameters, "COMPONENT_WORK", 0)
    monkeypatch.setattr(parameters, "COMPONENT_SHARE", 0.0)
    problem, best = side_by_side(3, [1.0] * 2)
    assert qpsolve.solve(problem).objective == pytest.approx(best) and outcomes and not any(outcomes)


def test_a_part_without_a_point_ends_the_search(outcomes, monkeypatch):
    """Ten nodes cannot be split into threes. The other part is far too hard to finish."""
    monkeypatch.setattr(parameters, "MOST_CUT_ROUNDS", 0)
    incidence = np.array([np.isin(range(10), three) for three in itertools.combinations(range(10), 3)]).T
    weights = np.random.default_rng(4).integers(1, 100, (6, 150))
    A, b = scipy.linalg.block_diag(incidence, weights), np.r_[np.ones(10), weights.sum(axis=1) // 2]
    problem = qpsolve.Problem(
        np.ones(270), A, lower=0, upper=1, row_lower=b, row_upper=b, integers=range(270)
    )
    assert qpsolve.solve(problem, ["Node Limit 100"]).status == "infeasible" and outcomes == [True]


def test_a_part_does_not_branch_on_a_costless_implied_integer(monkeypatch):
    """Each block's last variable is at least the distance of a whole sum from 30, and has no upper bound."""
    random = np.random.default_rng(5)
    costs, blocks, limits, optima = zip(*(market_split(random) for _ in range(3)), strict=True)
    distance = np.c_[np.tile(random.integers(1, 9, ITEMS), (2, 1)), np.zeros((2, 4)), [1, -1]]
    is_integer = np.tile(np.arange(ITEMS + 5) < ITEMS, 3)
    problem = qpsolve.Problem(
        np.concatenate([np.r_[c, 0] for c in costs]),
        scipy.linalg.block_diag(*(np.r_[np.c_[A, [0, 0]], distance] for A in blocks)),
        lower=0,
        upper=np.where(is_integer, 1, np.inf),
        row_lower=np.concatenate([np.r_[b, 30, -np.inf] for b in limits]),
        row_upper=np.concatenate([np.r_[b, np.inf, 30] for b in limits]),
        integers=np.flatnonzero(is_integer),
    )
    parts, part_of = [], Components.part_of
    monkeypatch.setattr(Components, "part_of", lambda *given: parts.append(part_of(*given)) or parts[-1])
    assert qpsolve.solve(problem).objective == pytest.approx(sum(optima)) and parts
    for part in parts:
        assert np.isfinite(part.upper[part.integers[part.c[part.integers] == 0]]).all()
