"""Each part of the search with a Hessian acts on a model built for it, and loses no optimum."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

import qpsolve
from qpsolve.mip import parameters
from qpsolve.mip.divisors import objective_step
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.quadratic.binary_squares import with_linear_binaries
from qpsolve.mip.quadratic.descent import Descent
from qpsolve.mip.quadratic.on_off import OnOffVariables
from qpsolve.mip.quadratic.solve import QuadraticSolve
from qpsolve.mip.quadratic.squares import as_squares, blocks_of
from qpsolve.mip.quadratic.stages import Stage, Structure
from qpsolve.mip.relaxation.base import Relaxation
from qpsolve.mip.relaxation.choice import NodeSolver
from qpsolve.mip.relaxation.second_opinion import SecondOpinion
from qpsolve.model.matrices import dense, sparse
from qpsolve.runtime.stops import STALLED
from qpsolve.sparse.log import SparseLog
from tests import exact, extremes
from tests.mip.parts import with_statistics
from tests.mip.quadratic import models
from tests.support import printed

INF = math.inf


def begin_with(monkeypatch, stage):
    monkeypatch.setattr(Structure, "first_stage", lambda _: stage)


def test_on_off_variables_are_found_through_sums_chains_and_either_value():
    rows = [
        ([1, 1, 0, 0, -9, 0, 0], -INF, 0),  # the first two are off with z1 = 0
        ([0, 0, 0, 0, 1, -1, 0], -INF, 0),  # and so with z2 = 0, which is true less often
        ([0, 0, 1, 0, 0, 0, 5], -INF, 7),  # the third rests at 2 with z3 = 1
        ([0, 0, 0, 1, 0, 0, -3], -INF, 1),  # the fourth is only held down
    ]
    problem = extremes.built([0] * 7, rows, [0, 0, 2, 0, 0, 0, 0], [9, 9, 7, 4, 1, 1, 1], [4, 5, 6])
    found = OnOffVariables(Domain(problem))
    found.find(problem.binaries[::-1], 10**6)
    assert list(found.literal[:4]) == [2 * 4 + 1, 2 * 4 + 1, 2 * 6, -1]
    assert list(found.lower[:3]) == list(found.upper[:3]) == [0, 0, 2]


def test_the_perspective_closes_most_of_the_gap_at_the_root():
    problem, best = models.facilities(1)
    plain, root = qpsolve.solve(problem.relaxed()), qpsolve.solve(problem, {"Node Limit": 1})
    assert best - 0.1 * (best - plain.objective) < root.bound <= best * (1 + 1e-12)
    result, parts = with_statistics(problem)
    assert result.status == "optimal" and result.objective == pytest.approx(best, rel=1e-6)
    assert parts["on-off variables"][2] == 8 * 20 and parts["tangents"][2] > 0


def test_a_dense_block_gives_its_diagonal_to_the_perspective():
    problem = models.portfolio(40)
    result, parts = with_statistics(problem)
    assert result.status == "optimal" and parts["splitting the Hessian"][2] > 0
    assert qpsolve.solve(problem, {"Method": "Primal", "Node Limit": result.nodes}).bound < 0.9 * result.bound


@pytest.mark.parametrize("family", models.FAMILIES)
def test_no_optimum_is_lost_at_any_magnitude(monkeypatch, family):
    begin_with(monkeypatch, Stage.FULL_OUTER)
    for seed, options in zip(range(9), itertools.cycle([[], ["Presolve No"], ["Relative Gap 0"]])):
        problem, best = extremes.instance(family, seed)
        result = qpsolve.solve(problem, options)
        assert exact.fault(problem, best, result) is None, seed
        assert best is None or result.bound <= best + 2e-9 * abs(best), seed


def test_every_tangent_holds_exactly_at_every_point(monkeypatch):
    """Those that the LP holds at the end, wherever they touch and at the ends of both ranges."""
    lines, checked = [], 0

    def recording(solve):
        if (epigraph := solve.epigraph) is not None:
            rows, limits = dense(solve.lp.cuts.all_rows()), np.array(solve.lp.basis.upper)[solve.problem.n :]
            for slot in range(epigraph.count * epigraph.slots):
                lines.append(
                    (
                        epigraph,
                        slot // epigraph.slots,
                        *(v[epigraph.first_row + slot] for v in (rows, limits)),
                    )
                )

    begin_with(monkeypatch, Stage.PLAIN_OUTER)
    monkeypatch.setattr(QuadraticSolve, "report_effort", recording)
    for family, seed in itertools.product(models.FAMILIES, range(4)):
        qpsolve.solve(extremes.instance(family, seed)[0])
    for epigraph, k, row, limit in lines:
        slope, weight = Fraction(row[epigraph.variable[k]]), Fraction(-row[epigraph.first_column + k])
        if limit == INF:
            continue
        weight /= Fraction(epigraph.unit[k])
        touch, literal = slope / weight / 2, epigraph.literal[k]
        lift = Fraction(row[literal >> 1]) if literal >= 0 else 0
        points = [
            (x, literal & 1)
            for x in ((math.floor(touch), math.ceil(touch)) if epigraph.is_integer[k] else (touch,))
        ]
        if literal >= 0:
            points += [(Fraction(x[k]), 1 - (literal & 1)) for x in (epigraph.off_lower, epigraph.off_upper)]
        assert all(slope * x - weight * x * x + lift * int(z) <= limit for x, z in points)
        checked += 1
    assert checked > 300


@pytest.mark.parametrize("rank", [2, 9])
def test_the_squares_never_exceed_the_hessian_and_hardly_fall_short(rank):
    rng = np.random.default_rng(rank)
    factor = rng.standard_normal((rank, 6)) * 10.0 ** rng.integers(-6, 7, 6)
    H, reach = factor.T @ factor, 1 / np.abs(factor).max(axis=0)
    squares = as_squares(sparse(H), blocks_of(sparse(H)), np.arange(6) < 4, reach)
    assert list(squares.diagonal > 0) == [rank > 6] * 4 + [False] * 2 and (squares.loss == 0) == (rank > 6)
    flat = np.linalg.svd(factor * reach)[2][-1]
    for x in (np.vstack((rng.uniform(-1, 1, (20, 6)), flat)) * reach).tolist():
        whole = exact.dot([exact.dot(row, x) for row in H.tolist()], x)
        parts = sum(exact.dot(row, x) ** 2 for row in dense(squares.factor).tolist())
        parts += exact.dot(squares.diagonal.tolist(), [Fraction(v) ** 2 for v in x])
        assert 0 <= (whole - parts) / 2 + Fraction(squares.loss) < 1e-10


def test_the_stages_agree_and_hand_over_their_points(monkeypatch):
    """With every allowance at nothing, a search passes through them all."""
    for name in "LEAST_STAGE_WORK", "QP_WORK", "PLAIN_WORK", "PLAIN_ROOTS":
        monkeypatch.setattr(parameters, name, 0)
    monkeypatch.setattr(parameters, "TREE_SLICE", 1)
    monkeypatch.setattr(parameters, "TANGENTS_AT_THE_ROOT", (1.0, 1.0, 0))  # or the root would end it
    problem = models.portfolio(14)
    result, text, _ = printed(problem, ["Print Level 5"])
    assert text.index("tangents in place of the Hessian") < text.index("Restart, with cuts")
    assert result.objective == pytest.approx(qpsolve.solve(problem, routine="h02cef").objective, rel=2e-6)


def test_coupled_problems_have_the_optimum_of_the_documented_search(monkeypatch):
    begin_with(monkeypatch, Stage.PLAIN_OUTER)
    for seed in range(8):
        problem = models.coupled(seed, 5)
        ours, plain = qpsolve.solve(problem), qpsolve.solve(problem, routine="h02cef")
        assert ours.status == plain.status, seed
        assert ours.status != "optimal" or ours.objective == pytest.approx(plain.objective, rel=2e-6), seed


def test_qp_nodes_take_over_from_an_lp_without_a_minimum(monkeypatch):
    """The row pulls x far beyond its first tangents."""
    begin_with(monkeypatch, Stage.PLAIN_OUTER)
    rows = [([1, -2, 0, 0], -5, INF), ([1, 1, 3, 2], 1.5, INF)]
    lower, upper, hessian = [-INF, -INF, 0, 0], [INF, INF, 9, 9], np.diag([1, 0, 0, 0])
    problem = extremes.built([0, -4000, 1, 1], rows, lower, upper, [2, 3], hessian=hessian)
    result, text, _ = printed(problem, ["Print Level 5", "Presolve No"])
    assert "the Hessian in place of its tangents" in text
    assert result.status == "optimal" and result.objective == pytest.approx(-(2000**2) / 2 - 10**4)


def test_qp_nodes_take_over_where_the_lp_cannot_close_whole_points(monkeypatch):
    """The rounding in the factor of a singular block is charged for bounds that are far too wide."""
    begin_with(monkeypatch, Stage.PLAIN_OUTER)
    monkeypatch.setattr(parameters, "TREE_SLICE", 100_000)
    weights = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37])
    hessian = np.diag(np.r_[0, 0, np.ones(12)])
    hessian[:2, :2] = 1
    problem = qpsolve.Problem(
        np.r_[-1, -1, -weights],
        hessian=hessian,
        lower=np.r_[-1e10, -1e10, np.zeros(12)],
        upper=1e10,
        integers=range(2, 14),
    )
    result, text, _ = printed(problem, ["Print Level 5", "Presolve No"])
    assert "the Hessian in place of its tangents" in text and result.status == "optimal"
    assert result.objective == pytest.approx(np.rint(weights) @ (np.rint(weights) / 2 - weights) - 0.5)


@pytest.mark.parametrize("second_opinion_fails", [False, True])
def test_a_node_whose_relaxation_fails_is_not_given_up(monkeypatch, second_opinion_fails):
    def stalling(solve, problem, guess):
        relaxation = Relaxation(problem.n, SparseLog(False, False), solve.shared.control)
        return NodeSolver(relaxation, np.ones(problem.n + problem.m))

    begin_with(monkeypatch, Stage.ONLY_QP_NODES)
    monkeypatch.setattr(QuadraticSolve, "node_solver", stalling)
    if second_opinion_fails:
        monkeypatch.setattr(SecondOpinion, "__call__", lambda _: STALLED)
    problem, best = models.facilities(2, sites=4, customers=3)
    result = qpsolve.solve(problem)
    assert result.status == "optimal" and result.objective == pytest.approx(best)


def test_a_large_root_of_qp_nodes_starts_at_its_optimum(monkeypatch):
    begin_with(monkeypatch, Stage.ONLY_QP_NODES)
    monkeypatch.setattr(parameters, "LARGE_QP_ROOT", 0)
    problem, best = models.facilities(3, sites=5, customers=8)
    result, parts = with_statistics(problem)
    assert parts["root QP"][2] > 0 and result.objective == pytest.approx(best)


@pytest.mark.parametrize("unit", [2.0**-40, 1, 1e30 / 3])
def test_linear_squares_of_binaries_raise_the_bound_and_no_whole_point(unit):
    rng = np.random.default_rng(5)
    factor = rng.standard_normal((12, 5))
    hessian = unit * (factor.T @ factor)
    problem = qpsolve.Problem(-hessian @ rng.random(5), hessian=hessian, lower=0, upper=1, integers=range(5))
    shifted = with_linear_binaries(problem)
    values = [(exact.objective(problem, x), exact.objective(shifted, x)) for x in exact.best_points(problem)]
    assert all(0 <= before - after < 1e-13 * unit for before, after in values)
    best, before, after = min(values)[0], *(qpsolve.solve(p.relaxed()).objective for p in (problem, shifted))
    assert best - 0.6 * (best - before) < after <= best
    assert qpsolve.solve(problem).objective == pytest.approx(float(best))


def test_two_opt_exchanges_within_an_assignment():
    target, x = np.array([0.0, 1, 0, 0, 0, 1]), np.array([1.0, 0, 0, 1, 0, 0])
    problem = qpsolve.Problem(
        -target,
        np.kron(np.eye(2), np.ones(3)),
        hessian=np.eye(6),
        lower=0,
        upper=1,
        row_lower=1,
        row_upper=1,
        integers=range(6),
    )
    assert Descent(problem, x).run(10**6) == 2 and list(x) == list(target)


def test_the_step_of_a_quadratic_objective_divides_every_difference():
    steps = 0
    for seed in range(30):
        problem = extremes.instance(extremes.integer_qp, seed)[0]
        if step := objective_step(problem):
            points = itertools.product(range(-1, 2), repeat=problem.n)
            assert all(exact.objective(problem, x) % Fraction(step) == 0 for x in points), seed
            steps += 1
    assert steps > 20
    assert objective_step(qpsolve.Problem([1, 0], hessian=[[2, 1], [1, 2]], integers=[0])) == 0


def test_a_ray_that_breaks_a_set_is_branched_on_beside_linear_squares():
    problem = qpsolve.Problem(
        [-1, -1, -0.3, -0.8],
        [[1, -1, 0, 0], [1, 1, 1, 1]],
        hessian=np.diag([0, 0, 1, 1]),
        lower=0,
        upper=[INF, INF, 1, 1],
        row_lower=[-3, 1],
        row_upper=[2, INF],
        integers=[2, 3],
        sos=[(1, [0, 1], None)],
    )
    result = qpsolve.solve(problem, ["Presolve No"])
    assert result.status == "optimal" and result.objective == pytest.approx(-3.3)
