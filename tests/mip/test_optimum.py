"""The optimum, against enumeration and against HiGHS."""

import itertools

import numpy as np
import pytest

import qpsolve
from benchmarks.solvers import highs_model
from qpsolve.mip import parameters
from qpsolve.mip.cuts.rounds import CutRounds
from qpsolve.mip.mip_solve import MipSolve
from qpsolve.mip.presolve.reduction import Reduction
from qpsolve.model.matrices import dense
from qpsolve.runtime.control import Control
from tests.support import SAMPLES, highs_answer


def small(seed, quadratic=False, continuous=0):
    rng = np.random.default_rng(seed)
    n, m = rng.integers(2, 7) + continuous, rng.integers(1, 6)
    A = rng.integers(-6, 10, (m, n)) * (rng.random((m, n)) < 0.75) / rng.choice([1, 1, 4])
    lower = rng.choice([0, 0, 0, -2], n)
    upper = lower + rng.choice([1, 1, 1] if continuous else [1, 1, 3], n)
    centre, kind = A @ rng.uniform(lower, upper), rng.choice([-1, -1, 1, 1, 0], m)
    F = rng.integers(-2, 3, (rng.choice([2, n + 2]), n))
    return qpsolve.Problem(
        rng.integers(-9, 10, n) / rng.choice([1, 1, 7]),
        A,
        hessian=(F.T @ F) * (-1 if seed % 4 == 0 else 1) if quadratic else None,
        lower=lower,
        upper=upper,
        row_lower=np.where(kind <= 0, np.floor(centre), -np.inf),
        row_upper=np.where(kind >= 0, np.ceil(centre), np.inf),
        integers=range(n - continuous),
        maximize=seed % 4 == 0,
    )


def best_completion(problem, point):
    """By HiGHS, with the integers fixed."""
    highs = highs_model(problem.with_integers_at(point).relaxed())
    highs.run()
    return np.array(highs.getSolution().col_value) if highs.getModelStatus().name == "kOptimal" else None


def feasible_points(problem):
    """For each assignment of the integers, the best point."""
    ranges = (range(int(problem.lower[j]), int(problem.upper[j]) + 1) for j in problem.integers)
    points = np.array(list(itertools.product(*ranges)), float)
    if len(problem.integers) < problem.n:
        return [x for point in points if (x := best_completion(problem, point)) is not None]
    rows = points @ dense(problem.A).T
    return list(points[((rows >= problem.row_lower) & (rows <= problem.row_upper)).all(axis=1)])


def enumerated(problem):
    return (max if problem.maximize else min)(map(problem.objective, feasible_points(problem)), default=None)


@pytest.mark.parametrize("continuous", [0, 2])
@pytest.mark.parametrize("quadratic", [False, True])
@pytest.mark.parametrize("first", range(0, 120, 30))
def test_agrees_with_enumeration(first, quadratic, continuous):
    for seed in range(first, first + 30):
        problem = small(seed, quadratic, continuous)
        best = enumerated(problem)
        for options, routine in (
            ({}, None),
            ({"Presolve": "No"}, None),
            ({"Branching Strategy": seed % 4}, "h02cef"),
        ):
            result = qpsolve.solve(problem, options, routine=routine)
            assert result.status == ("infeasible" if best is None else "optimal"), (seed, options)
            assert best is None or result.objective == pytest.approx(best, rel=2e-6, abs=1e-7), (
                seed,
                options,
            )


@pytest.mark.parametrize("continuous", [0, 2])
def test_no_cut_removes_a_feasible_point(monkeypatch, continuous):
    cuts, separate = [], CutRounds.separate

    def recording(rounds):
        found = separate(rounds)
        if rounds.context.is_main:  # a sub-MIP's cuts hold only in its neighbourhood
            cuts.append(found)
        return found

    monkeypatch.setattr(CutRounds, "separate", recording)
    monkeypatch.setattr(
        "qpsolve.mip.heuristics.scheduler.Scheduler.call", lambda *_: None
    )  # no incumbent, so nothing is fixed
    monkeypatch.setattr("qpsolve.mip.mip_solve.MipSolve.offer", lambda *_: False)
    checked = 0
    for seed in range(100):
        problem = small(seed, continuous=continuous)
        cuts.clear()
        qpsolve.solve(problem, {"Presolve": "No", "Node Limit": 2})
        points = feasible_points(problem) if cuts else []
        for (rows, upper), point in itertools.product(cuts, points):
            assert (dense(rows) @ point <= upper + 1e-7).all(), seed
            checked += rows.rows
    assert checked > 300


def test_presolve_keeps_the_optimum():
    for seed in range(200):
        problem = small(seed).as_minimization()
        left, best = Reduction(problem, 3, Control().reason_to_stop).problem, enumerated(problem)
        if left is None or not left.n:
            assert best == (None if left is None else pytest.approx(left.constant)), seed
        else:
            assert highs_answer(left)[1] == pytest.approx(best, abs=1e-6), seed


def fixed_charge(seed, sites=6, customers=10):
    rng = np.random.default_rng(seed)
    demand, capacity = rng.uniform(1, 9, customers), rng.uniform(10, 25, sites)
    served = np.c_[np.zeros((customers, sites)), np.tile(np.eye(customers), sites)]
    used = np.c_[-np.diag(capacity), np.kron(np.eye(sites), np.ones(customers))]
    return qpsolve.Problem(
        np.r_[rng.uniform(20, 60, sites), rng.uniform(1, 9, sites * customers)],
        np.r_[served, used],
        lower=0,
        upper=np.r_[np.ones(sites), np.full(sites * customers, np.inf)],
        row_lower=np.r_[demand, np.full(sites, -np.inf)],
        row_upper=np.r_[demand, np.zeros(sites)],
        integers=range(sites),
    )


@pytest.mark.parametrize("seed", range(20))
def test_fixed_charges_agree_with_highs(seed):
    problem = fixed_charge(seed, 12, 15)
    assert qpsolve.solve(problem).objective == pytest.approx(highs_answer(problem)[1], rel=2e-6)


def test_a_restart_on_a_flat_bound_keeps_the_optimum(monkeypatch):
    for name, value in ("STUCK_NODES", 1), ("STUCK_WORK", 0), ("TREE_SLICE", 1):
        monkeypatch.setattr(parameters, name, value)
    monkeypatch.setattr(MipSolve, "needs_points", lambda _: True)
    reasons, restart = [], MipSolve.restart

    def noted_restart(self):
        reasons.append(self.has_flat_bound)
        return restart(self)

    monkeypatch.setattr(MipSolve, "restart", noted_restart)
    for seed in range(6):
        rng = np.random.default_rng(seed)
        A = rng.integers(1, 99, (4, 16))
        problem = qpsolve.Problem(
            -A.sum(0) - rng.integers(0, 40, 16),
            A,
            lower=0,
            upper=1,
            row_upper=A.sum(1) // 2,
            integers=range(16),
        )
        assert qpsolve.solve(problem).objective == enumerated(problem)
    assert any(reasons)


@pytest.mark.parametrize("strategy", [None, 0, 1, 2, 3])
@pytest.mark.parametrize("form", ["mps", "data"])
def test_the_example_of_the_manual(form, strategy):
    if form == "mps":
        problem = qpsolve.read(SAMPLES / "h02cef.qps")
    else:
        problem = qpsolve.read(
            SAMPLES / "h02cef-data.d", hessian=SAMPLES / "h02cef-data.mtx", integers="2,3,4,5,6,7"
        )
    options, routine = ({}, None) if strategy is None else ({"Branching Strategy": strategy}, "h02cef")
    result = qpsolve.solve(problem, options, routine=routine)
    assert (result.status, result.ifail, result.objective) == (
        "optimal",
        0,
        pytest.approx(-1847518, abs=1e-4),
    )
    assert result.x == pytest.approx([0, 355, 645, 164, 410, 275, 151], abs=1e-8)
