"""The barrier's answer to an LP is taken to a vertex."""

import numpy as np
import pytest

from qpsolve import Problem, read, solve
from qpsolve.model.matrices import dense
from tests.support import SHARED, assert_agrees_with_highs, assert_optimal, needs_shared, printed, random_lp

BARRIER = ["Method Barrier"]
SIMPLEX_FACE = Problem([1, 1, 1], [[1, 1, 1]], lower=0, row_lower=[1])


def assert_vertex(result):
    problem = result.problem
    states = np.array(result.states)
    is_basic = states == "BS"
    is_free = np.isinf(problem.all_lower) & np.isinf(problem.all_upper)
    on_bound = (result.values == problem.all_lower) | (result.values == problem.all_upper)
    assert is_basic.sum() == problem.m and (is_basic | is_free | on_bound).all()
    assert not result.multipliers[is_basic].any()


def transport(sources, sinks, seed):
    """With few distinct costs and supplies, so that both the primal and the dual optimum are wide faces."""
    rng = np.random.default_rng(seed)
    A = np.vstack((np.kron(np.eye(sources), np.ones(sinks)), np.kron(np.ones(sources), np.eye(sinks))))
    totals = np.r_[np.full(sources, sinks), np.full(sinks, sources)]
    return Problem(rng.integers(1, 4, sources * sinks), A, lower=0, row_lower=totals, row_upper=totals)


def test_a_face_of_optima_ends_at_a_corner():
    result, text, _ = printed(SIMPLEX_FACE, [*BARRIER, "Presolve No"])
    assert sorted(result.x) == [0, 0, 1] and result.method == "barrier" and "Crossover" in text


def test_without_crossover_it_ends_in_the_middle():
    result, text, _ = printed(SIMPLEX_FACE, [*BARRIER, "Presolve No", "Crossover No"], ranging=True)
    assert result.x == pytest.approx([1 / 3] * 3) and "Crossover." not in text
    assert result.states[:3] == ["SBS"] * 3 and result.ranging.costs == pytest.approx(1)


@pytest.mark.parametrize("presolve", ["Yes", "No"])
def test_small_degenerate_problems(presolve):
    for seed in range(150):
        result = assert_agrees_with_highs(random_lp(seed), [*BARRIER, f"Presolve {presolve}"])
        if result.success:
            assert_vertex(result)
            assert solve(result.problem, BARRIER, result).iterations == 0


@pytest.mark.parametrize("seed", range(3))
def test_the_pushes_leave_the_simplex_method_nothing_to_do(seed):
    problem = transport(20, 20, seed)
    result = assert_agrees_with_highs(problem, [*BARRIER, "Presolve No"])
    assert_vertex(result)
    B = np.hstack((dense(problem.A), -np.eye(problem.m)))[:, np.array(result.states) == "BS"]
    assert np.linalg.matrix_rank(B) == problem.m and np.array_equal(result.x, np.rint(result.x))
    interior = solve(problem, [*BARRIER, "Presolve No", "Crossover No"])
    assert np.count_nonzero(interior.x) > 2 * problem.m and result.iterations <= interior.iterations + 1


def test_ranging_agrees_with_the_simplex_methods():
    rng = np.random.default_rng(0)
    problem = Problem(-rng.random(30), rng.random((20, 30)), lower=0, row_upper=1 + rng.random(20))
    ours, theirs = (solve(problem, [f"Method {m}"], ranging=True).ranging for m in ("Barrier", "Dual"))
    assert ours.costs == pytest.approx(theirs.costs)
    assert ours.bounds == pytest.approx(theirs.bounds, nan_ok=True)


@pytest.mark.parametrize("options", [["Method Dual"], []], ids=["simplex", "QP"])
def test_crossover_warns_where_it_does_not_apply(options):
    problem = SIMPLEX_FACE if options else SIMPLEX_FACE.changed(hessian=np.eye(3))
    assert "Crossover does not apply" in solve(problem, [*options, "Crossover No"]).warnings[0]


@needs_shared
@pytest.mark.parametrize("name", ["afiro", "degen2", "d6cube", "perold", "forplan", "cycle"])
def test_netlib(name):
    result = solve(read(SHARED / "netlib" / f"{name}.mps.gz"), BARRIER)
    assert_optimal(result)
    assert_vertex(result)
    assert solve(result.problem, None, result).iterations == 0
