"""Convex QP on the sparse backend, by the documented method and by the barrier path."""

import numpy as np
import pytest

from qpsolve import Problem, Start, read, solve
from qpsolve.model.matrices import dense
from tests.support import SAMPLES, assert_optimal, assert_proof, convex_qp, printed, random_lp

WAYS = {
    "documented": (["Itns 10000"], {"routine": "e04nkf"}),
    "active set": (["Method Primal"], {"backend": "sparse"}),
    "barrier": (["Method Barrier", "Presolve No"], {}),
    "automatic": ([], {"backend": "sparse"}),
}
SHAPES = {
    "plain": {},
    "degenerate": {"degenerate": True, "m": 30},
    "semidefinite": {"rank": 4},
    "dependent": {"dependent": True},
    "ill-conditioned": {"condition": 1e10},
    "no rows": {"m": 0},
    "larger": {"n": 70, "m": 50, "rank": 30, "degenerate": True, "dependent": True},
}
each_way = pytest.mark.parametrize(("options", "keywords"), WAYS.values(), ids=WAYS)
EXAMPLE = read(SAMPLES / "e04nkf.qps")


def assert_real_states(result):
    problem, states = result.problem, np.array(result.states)
    assert (result.values == problem.all_lower)[(states == "LL") | (states == "EQ")].all()
    assert (result.values == problem.all_upper)[states == "UL"].all()
    assert not result.multipliers[(states == "BS") | (states == "SBS")].any()
    B = np.hstack((dense(problem.A), -np.eye(problem.m)))[:, states == "BS"]
    assert B.shape[1] == problem.m == (np.linalg.matrix_rank(B) if problem.m else 0)


@each_way
def test_the_manuals_example(options, keywords):
    result = solve(EXAMPLE, options, **keywords)
    assert (result.ifail, result.objective) == (0, pytest.approx(-1847784.677, rel=1e-9))
    assert result.x == pytest.approx([0, 349.399, 648.853, 172.847, 407.521, 271.356, 150.023], abs=1e-3)
    assert result.multipliers == pytest.approx(
        [2361, *[0] * 6, -12900, 0, -2325, 0, 0, 14450, 14580], rel=4e-4
    )
    assert result.states.count("SBS") == 2


@each_way
@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_planted_solutions(shape, options, keywords):
    for seed in range(12):
        problem, objective = convex_qp(seed, **shape)
        result = solve(problem, options, **keywords)
        assert result.status == "optimal" and result.objective == pytest.approx(objective, rel=1e-6), seed
        assert_optimal(result, 2e-6)
        assert_real_states(result)
        assert solve(problem, options[1:], result, **(keywords or {"backend": "sparse"})).iterations == 0


@each_way
def test_badly_scaled_problems_agree_with_the_dense_backend(options, keywords):
    for seed in range(20):
        problem, objective = convex_qp(seed, rank=8)
        rng, size = np.random.default_rng(seed), 10.0 ** (seed % 7 - 3)
        scales = 10 ** rng.uniform(-3, 3, 20)
        columns = scales[:12]
        scaled = problem.replaced(
            c=size * problem.c / columns,
            hessian=size * problem.hessian / np.outer(columns, columns),
            A=problem.A * scales[12:, None] / columns,
            all_lower=problem.all_lower * scales,
            all_upper=problem.all_upper * scales,
        )
        for result in solve(scaled, options, **keywords), solve(scaled, backend="dense"):
            assert result.objective == pytest.approx(size * objective, rel=1e-6), seed


@each_way
def test_every_outcome_agrees_with_the_dense_backend(options, keywords):
    statuses = set()
    for seed in range(250):
        lp = random_lp(seed).replaced(maximize=False)
        F = np.random.default_rng(seed).integers(-1, 2, (2, lp.n)).astype(float)
        problem = lp.replaced(hessian=F.T @ F)
        ours, other = solve(problem, options, **keywords), solve(problem, backend="dense")
        assert ours.status == other.status, seed
        statuses.add(ours.status)
        if ours.success:
            assert ours.objective == pytest.approx(other.objective, rel=1e-6, abs=1e-6), seed
        else:
            assert_proof(ours)
    assert statuses == {"optimal", "infeasible", "unbounded"}


@each_way
@pytest.mark.parametrize("seed", range(8))
def test_a_ray_is_found_even_where_rounding_in_hx_hides_its_slope(options, keywords, seed):
    # Along the ray, Fd = 0 and cᵀd = -1. A start far out on it stands for a method that has run away.
    rng, ray = np.random.default_rng(seed), np.array([1.0, 2, 1, 0])
    F, c = rng.integers(-2, 3, (2, 4)), rng.integers(-4, 5, 4)
    F[:, 0], c[0] = F[:, 0] - F @ ray, c[0] - c @ ray - 1
    problem = Problem(c, [[1, 1, 1, 1]], hessian=F.T @ F, lower=0, row_lower=1)
    for start in None, Start(2.0**56 * ray, [3, 2, 2, 0, 2], np.zeros(5)):
        result = solve(problem, options, start, **keywords)
        assert result.status == "unbounded"
        assert_proof(result)


@each_way
def test_a_minimum_far_from_the_origin_stays_one(options, keywords):
    problem = Problem([1, -1], hessian=[[1, -1], [-1, 1]], lower=2.0**26, upper=2.0**27)
    result = solve(problem, options, **keywords)
    assert result.status == "optimal" and result.x[1] - result.x[0] == pytest.approx(1)


@each_way
def test_maximizing_weak_minima_and_indefinite_hessians(options, keywords):
    concave = EXAMPLE.replaced(c=-EXAMPLE.c, hessian=-dense(EXAMPLE.hessian), maximize=True)
    assert solve(concave, options, **keywords).objective == pytest.approx(1847784.677)
    valley = Problem([-1, -1], [[1, 2]], hessian=np.ones((2, 2)), lower=-5, upper=5, row_upper=9)
    assert solve(valley, options, **keywords).ifail == 1
    result = solve(concave.replaced(maximize=False), options, **(keywords or {"backend": "sparse"}))
    assert (result.status, result.ifail, result.exit_code) == (
        "nonconvex",
        6,
        6,
    ) and "dense" in result.message


@each_way
def test_limits_keep_the_current_point(options, keywords):
    result = solve(EXAMPLE, [*options, "Itns 3"], **keywords)
    assert (result.status, result.iterations) == ("iteration_limit", 3) and result.x.any()
    assert solve(EXAMPLE, [*options, "Time Limit 0"], **keywords).status == "time_limit"


def test_superbasics_limit():
    result = solve(EXAMPLE, ["Superbasics Limit 1"], routine="e04nkf")
    assert (result.status, result.ifail) == ("superbasics_limit", 5)


def test_rank_tolerance_holds_flat_variables_at_the_start():
    problem, start = Problem([-1, -1e-3], hessian=np.diag([1, 1e-3])), Start([0.5, 0.5], [2, 2])
    options = ["Itns 0", "Scale Option 0"]
    states = [
        solve(problem, [*options, f"Rank Tolerance {r}"], start, routine="e04nkf").states for r in (1e-9, 0.1)
    ]
    assert states == [["SBS", "SBS"], ["SBS", "FR"]]


def test_the_quadratic_columns_of_the_printout():
    _, summary, monitor = printed(EXAMPLE, routine="e04nkf")
    assert "  Ninf  Sinf/Objective  Norm rg\n" in summary and " -- Feasible QP solution.\n" in summary
    assert " ..COST..    BS -2.988690E+06     None         None      -1.000\n" in summary
    last = monitor[: monitor.index(" Section 1")].split()
    assert (
        " Norm rg  Ns Cond Hz\n" in monitor
        and last[-2] == "2"
        and float(last[-3]) < 1e-6
        and float(last[-1]) >= 1
    )


def test_a_hessian_function():
    H = dense(EXAMPLE.hessian)
    bounds = {name: getattr(EXAMPLE, name) for name in ("lower", "upper", "row_lower", "row_upper")}
    problem = Problem(EXAMPLE.c, EXAMPLE.A, hessian=lambda x: H @ x, **bounds)
    assert solve(problem, routine="e04nkf").objective == pytest.approx(-1847784.677)
