"""Every problem type, on problems built backwards from their solutions."""

import numpy as np
import pytest

from qpsolve import Problem, Start, solve
from tests.dense.shapes import each_shape
from tests.support import (
    BEALE,
    assert_agrees_with_highs,
    assert_optimal,
    assert_proof,
    convex_qp,
    planted_lp,
    planted_qp,
    random_lp,
)


def typed_problem(name, seed, shape):
    """A problem of one type, and its optimal objective."""
    bounds, F, x, gradient = planted_qp(seed, **shape)
    rng, n = np.random.default_rng(seed), len(x)
    c = gradient - F.T @ (F @ x)
    if name[2] in "13":  # without a linear term, the gradient must lie in the range of Fᵀ
        F = np.vstack((F, gradient))
        if name[:2] == "QP":  # choose the origin so that F x = (0, ..., 0, 1)
            shift = np.linalg.lstsq(F, np.eye(len(F))[-1] * gradient.any(), rcond=None)[0] - x
            if len(F) > n:
                F, shift = F[1:], np.linalg.solve(F[1:], np.eye(n)[-1]) - x if gradient.any() else -x
            x, rows = x + shift, bounds["A"] @ shift
            bounds = bounds | {
                key: bounds[key] + (rows if "row" in key else shift) for key in bounds if key != "A"
            }
        c = None
    misfit = np.eye(len(F))[-1] if c is None else rng.standard_normal(len(F))
    if name[:2] == "LS" and c is not None:
        c = gradient - F.T @ misfit
    b, kx = F @ x - misfit, None
    if name[2] in "34":
        kx = rng.permutation(n)
        Q, F = np.linalg.qr(F[:, kx], mode="complete")
        b = Q.T @ b
    elif name[:2] == "LS":  # tall
        Q = np.linalg.qr(rng.standard_normal((3 * n, len(F))))[0]
        F, b = Q @ F, Q @ b
    if name[:2] == "LS":
        problem = Problem(c, data=F, observations=b, kx=kx, **bounds)
    else:
        problem = Problem(
            c, **({"hessian": F.T @ F} if kx is None else {"hessian_factor": F, "kx": kx}), **bounds
        )
    return problem, problem.objective(x)


@each_shape
@pytest.mark.parametrize("name", ["QP1", "QP2", "QP3", "QP4", "LS1", "LS2", "LS3", "LS4"])
def test_every_type(name, shape):
    for routine in ("e04ncf", "e04nff") if name[:2] == "QP" else ("e04ncf",):
        for seed in range(12):
            problem, objective = typed_problem(name, seed, shape)
            result = solve(problem, {"Problem Type": name}, routine=routine)
            assert result.status == "optimal", (routine, seed)
            assert result.objective == pytest.approx(objective, rel=1e-6, abs=1e-6), (routine, seed)
            assert_optimal(result, 1e-7)


@pytest.mark.parametrize("routine", ["e04mff", "e04nff", "e04ncf"])
def test_random_lps_agree_with_highs_and_with_the_sparse_backend(routine):
    for seed in range(400):
        problem = random_lp(seed, 12 if seed % 10 else 50)
        result = assert_agrees_with_highs(problem, ["Itns 10000"], routine=routine)
        other = solve(problem, backend="sparse")
        assert result.status == other.status
        assert not result.success or result.objective == pytest.approx(other.objective)


@pytest.mark.parametrize("spread", [0, 2])
def test_planted_lps(spread):
    for seed in range(8):
        problem, objective = planted_lp(seed, spread=spread)
        assert solve(problem, backend="dense").objective == pytest.approx(objective)


def test_a_feasible_point():
    bounds = planted_qp(0)[0]
    result = solve(Problem(**bounds))
    assert (result.status, result.routine, result.ifail) == ("feasible", "e04mff", 0)
    assert_optimal(result)


def test_infeasible_and_unbounded_qps_carry_proofs():
    statuses = set()
    for seed in range(300):
        lp = random_lp(seed).replaced(maximize=False)
        F = np.random.default_rng(seed).integers(-1, 2, (2, lp.n)).astype(float)
        by_hessian, by_factor = (
            solve(lp.replaced(hessian=F.T @ F)),
            solve(lp.replaced(factor=F), routine="e04ncf"),
        )
        assert by_hessian.status == by_factor.status
        for result in by_hessian, by_factor:
            (assert_optimal if result.success else assert_proof)(result)
        statuses.add(by_hessian.status)
    assert statuses == {"optimal", "infeasible", "unbounded"}


@each_shape
@pytest.mark.parametrize("routine", ["e04nff", "e04ncf"])
def test_a_warm_start_at_the_solution_takes_no_step(routine, shape):
    for seed in range(10):
        problem, _ = convex_qp(seed, **shape)
        assert solve(problem, None, solve(problem, routine=routine), routine=routine).iterations == 0


def test_any_states_make_a_usable_warm_start():
    problem, objective = convex_qp(0, dependent=True)
    rng = np.random.default_rng(0)
    for states in rng.integers(0, 6, (30, 20)):
        assert solve(problem, None, Start(rng.standard_normal(12), states)).objective == pytest.approx(
            objective
        )


def test_a_hessian_function():
    bounds, F, x, gradient = planted_qp(0)
    problem = Problem(gradient - F.T @ (F @ x), hessian=lambda v: F.T @ (F @ v), **bounds)
    assert solve(problem).x == pytest.approx(x)
    leading = Problem([-2, 1], hessian=lambda v: 2 * v, hessian_columns=1, lower=0)
    assert solve(leading).x.tolist() == pytest.approx([1, 0])


def test_maximizing_a_concave_objective():
    problem, objective = convex_qp(0)
    low, high = solve(problem), solve(problem.replaced(c=-problem.c, hessian=-problem.hessian, maximize=True))
    assert (high.status, high.objective) == ("optimal", pytest.approx(-objective))
    assert high.multipliers == pytest.approx(-low.multipliers)


@pytest.mark.parametrize("routine", ["e04mff", "e04nff", "e04ncf"])
def test_beales_example_does_not_cycle(routine):
    assert solve(BEALE, routine=routine).objective == pytest.approx(-0.05)
