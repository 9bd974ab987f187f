"""Detection against groups that are known, and orbital fixing against enumeration."""

import itertools

import numpy as np
import pytest

import qpsolve
from qpsolve.mip import parameters
from qpsolve.mip.heuristics.scheduler import Scheduler
from qpsolve.mip.mip_solve import MipSolve
from qpsolve.mip.symmetry.detection import find_generators
from qpsolve.mip.symmetry.permutations import Permutations
from qpsolve.runtime.stops import GO_ON
from tests.mip.symmetry.models import closure, colouring, enumerated_optimum, symmetric_model

WORK = 10**8
PETERSEN = [(k, (k + 1) % 5) for k in range(5)] + [(k, k + 5) for k in range(5)]
PETERSEN += [(k + 5, (k + 2) % 5 + 5) for k in range(5)]


def whole_permutations(problem, work=WORK):
    permutations = []
    for moved, images in find_generators(problem, work)[0]:
        permutations.append(np.arange(problem.n))
        permutations[-1][moved] = images
    return permutations


def group_order(problem):
    return len(closure(whole_permutations(problem), np.arange(problem.n)))


def stable_sets(nodes, edges):
    A = np.array([np.eye(nodes)[u] + np.eye(nodes)[v] for u, v in edges])
    return qpsolve.Problem(-np.ones(nodes), A, lower=0, upper=1, row_upper=1, integers=range(nodes))


def test_the_whole_group_of_the_petersen_graph_is_found():
    assert group_order(stable_sets(10, PETERSEN)) == 120


def test_cycles_that_refinement_cannot_tell_apart_are_not_exchanged():
    hexagon = [(k, (k + 1) % 6) for k in range(6)]
    triangles = [(first + k, first + (k + 1) % 3) for first in (6, 9) for k in range(3)]
    assert group_order(stable_sets(12, hexagon + triangles)) == 12 * 72


@pytest.mark.parametrize("size", [1e-200, 1.0, 1e15])
@pytest.mark.parametrize("field", ["c", "upper", "row_upper", "A", "hessian"])
def test_the_last_bit_of_any_number_breaks_a_symmetry(field, size):
    pair = np.full(2, size)
    fields = {"c": pair, "upper": pair, "row_upper": pair, "A": np.diag(pair), "hessian": np.diag(pair)}
    assert group_order(qpsolve.Problem(**fields, integers=[0, 1])) == 2
    fields[field] = fields[field].copy()
    fields[field].flat[0] = np.nextafter(size, np.inf)
    assert group_order(qpsolve.Problem(**fields, integers=[0, 1])) == 1


def test_an_integer_is_not_exchanged_with_a_continuous_variable():
    assert group_order(qpsolve.Problem(np.ones(4), np.ones((1, 4)), row_lower=1, integers=[0, 2, 3])) == 6


def test_every_generator_maps_the_rows_onto_themselves():
    for seed in range(12):
        problem = symmetric_model(seed)
        rows = np.column_stack((problem.A, problem.row_lower, problem.row_upper))
        generators = whole_permutations(problem)
        assert generators
        for g in generators:
            assert sorted(map(tuple, rows[:, [*g, -2, -1]])) == sorted(map(tuple, rows))
            assert np.array_equal(problem.c[g], problem.c)


def test_the_conjugates_are_all_the_exchanges_of_two_columns():
    rigid_tree = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (2, 6)]
    problem = colouring(7, rigid_tree, 9)
    permutations = Permutations(problem.n, find_generators(problem, WORK)[0], 10_000)
    permutations.extend(10_000, False)
    owners, points, images = permutations.by_point()
    assert np.array_equal(np.bincount(owners), np.full(36, 16))
    assert set(zip(points % 9, images % 9, strict=True)) == set(itertools.permutations(range(9), 2))


@pytest.fixture
def fixings(monkeypatch):
    """Leaves all to the tree, since a point from a heuristic would hide a lost one. Counts the fixings."""
    counts = []
    report_effort = MipSolve.report_effort

    def counting(search):
        counts.append(search.domain.symmetry.successes)
        report_effort(search)

    monkeypatch.setattr(MipSolve, "report_effort", counting)
    monkeypatch.setattr(Scheduler, "before_lp", lambda *_: None)
    monkeypatch.setattr(Scheduler, "before_cuts", lambda *_: GO_ON)
    monkeypatch.setattr(Scheduler, "after_cuts", lambda *_: GO_ON)
    monkeypatch.setattr(Scheduler, "in_tree", lambda *_: None)
    monkeypatch.setattr(parameters, "MOST_CUT_ROUNDS", 0)
    return counts


def force_restarts(monkeypatch):
    monkeypatch.setattr(parameters, "TREE_SLICE", 20_000)
    monkeypatch.setattr(MipSolve, "is_stuck", lambda search: search.may_restart() and search.tree.nodes > 2)


def assert_keeps_the_optimum(seed, options=()):
    problem = symmetric_model(seed)
    best, unit = enumerated_optimum(problem), 1.0 if seed % 7 == 0 else 2.0 ** [0, -40, 40, 0][seed % 4]
    row_unit = 2.0 ** [0, 0, 35, 0, -8][seed % 5]
    scaled = problem.changed(
        c=problem.c * unit,
        A=problem.A * row_unit,
        row_lower=problem.row_lower * row_unit,
        row_upper=problem.row_upper * row_unit,
    )
    result = qpsolve.solve(scaled, options)
    assert result.status == ("infeasible" if best is None else "optimal"), seed
    assert best is None or result.objective / unit == pytest.approx(best, abs=1e-7), seed


@pytest.mark.parametrize("way", ["presolve", "no presolve", "restarts"])
def test_no_optimum_is_lost(way, fixings, monkeypatch):
    if way == "restarts":
        force_restarts(monkeypatch)
    for seed in range(21):
        assert_keeps_the_optimum(seed, ["Presolve = No"] if way == "no presolve" else [])
    assert np.count_nonzero(fixings) >= 3


def test_a_colouring_is_not_tried_in_every_order_of_its_colours(fixings):
    """Nine nodes with all the edges but one need eight colours, which have 9! arrangements."""
    result = qpsolve.solve(
        colouring(9, list(itertools.combinations(range(9), 2))[1:], 9), ["Node Limit 300", "Presolve No"]
    )
    assert (result.status, result.objective) == ("optimal", 8)
    assert sum(fixings) > 0
