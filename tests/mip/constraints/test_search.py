"""The search with switches, against enumeration and against HiGHS on big-M models whose M is known."""

import itertools

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

import qpsolve
from qpsolve.mip import parameters
from qpsolve.mip.constraints.encoding import encoding_of
from qpsolve.mip.presolve import linearization
from qpsolve.model.feasibility import is_feasible
from qpsolve.model.optimality import STRICT
from tests.mip.constraints.enumeration import judged

INF = np.inf
EXACT = {"Relative Gap": 0}


@pytest.mark.parametrize("first", range(0, 40, 10))
def test_small_models_agree_with_enumeration(first):
    assert [judged(seed)[1] for seed in range(first, first + 10)] == [None] * 10


@pytest.mark.parametrize("kind", [1, 2])
def test_the_words_of_a_code_allow_just_what_the_set_does(kind):
    for size in range(kind + 1, 20):
        code = encoding_of(kind, size)
        allowed = set()
        for word in itertools.product((0, 1), repeat=code.bits):
            is_true = np.array(word)[code.literal >> 1] != code.literal & 1
            allowed.add(frozenset(range(size)) - set(code.place[is_true].tolist()))
        assert allowed - {frozenset()} == {frozenset(range(k, k + kind)) for k in range(size - kind + 1)}


def medium_model(seed, n=16, binaries=8, most=10):
    """Of all the kinds, with its optimum by HiGHS: None if it is infeasible."""
    random = np.random.default_rng(seed)
    size, m = n + binaries, 6 + 2 * binaries
    A = random.integers(-5, 9, (m, size)) * (random.random((m, size)) < 0.25) * 1.0
    A[6:, n:] = 0
    limit = random.integers(0, 40, m) * 1.0
    c = np.append(-random.integers(1, 20, n), random.integers(-9, 9, binaries))
    semi = random.permutation(n)[: n // 3]
    lower, upper = np.zeros(size), np.append(np.full(n, most), np.ones(binaries))
    lower[semi] = random.integers(2, 6, len(semi))
    sos = [(1 + k % 2, random.permutation(n)[: random.integers(2, 7)], None) for k in range(n // 4)]
    indicators = [(6 + k, n + k // 2, k % 2) for k in range(2 * binaries)]
    integers = np.append(np.flatnonzero(random.random(n) < 0.2), np.arange(n, size))
    problem = qpsolve.Problem(
        c, A, lower=lower, upper=upper, row_upper=limit, integers=integers,
        semicontinuous=semi, sos=sos, indicators=indicators,
    )  # fmt: skip

    # A binary for each x that is nonzero, and a row for each two that may not both be
    unit, zeros = np.eye(size + n), np.zeros((m, n))
    rows, limits = list(np.hstack((A, zeros))), list(limit)
    for i, j, value in indicators:
        big = most * np.abs(A[i]).sum()
        rows[i][j], limits[i] = (big, limit[i] + big) if value else (-big, limit[i])
    for j in range(n):
        rows += [unit[j] - most * unit[size + j], lower[j] * unit[size + j] - unit[j]]
        limits += [0, 0]
    for kind, members, _ in sos:
        for (p, j), (q, k) in itertools.combinations(enumerate(members), 2):
            rows.append(unit[size + j] + unit[size + k])
            limits.append(1 if q - p >= kind else 2)
    answer = milp(
        np.append(c, np.zeros(n)),
        constraints=LinearConstraint(np.array(rows), ub=limits),
        integrality=np.append(np.isin(np.arange(size), integers), np.ones(n)),
        bounds=Bounds(0, np.append(upper, np.ones(n))),
        options={"mip_rel_gap": 0},
    )
    return problem, answer.fun


@pytest.mark.parametrize("seed", range(3))
def test_switches_as_rows_and_in_the_tree_agree_with_highs(seed, monkeypatch):
    problem, best = medium_model(seed)
    monkeypatch.setattr(parameters, "WORK_BEFORE_SUB_MIPS", 0)
    for largest in parameters.LARGEST_BIG_M, 15.0, 0.0:
        monkeypatch.setattr(linearization, "LARGEST_BIG_M", largest)
        assert qpsolve.solve(problem, EXACT).objective == pytest.approx(best, abs=1e-5)


@pytest.mark.parametrize("size", [1e-9, 1.0, 1e7, 1e15])
def test_no_value_is_too_large_or_too_small_for_a_switch(size):
    """The cheap x is of no use below three times the demand, and z = 0 would hold it at zero."""
    problem = qpsolve.Problem(
        [1, 4, size / 2], [[1, 1, 0], [1, 0, 0]], lower=[3 * size, 0, 0], upper=[INF, INF, 1],
        row_lower=[size, -INF], row_upper=[INF, 0], integers=[2], semicontinuous=[0], indicators=[(1, 2, 0)],
    )  # fmt: skip
    result = qpsolve.solve(problem)
    assert result.status == "optimal" and result.x.tolist() == [3 * size, 0, 1]


def test_a_ray_that_breaks_a_set_is_no_ray():
    problem = qpsolve.Problem(
        [-1, -1], [[1, -1]], lower=0, row_lower=-2, row_upper=3, sos=[(1, [0, 1], None)]
    )
    assert qpsolve.solve(problem.relaxed()).status == "unbounded"
    assert qpsolve.solve(problem).x.tolist() == [3, 0]
    assert qpsolve.solve(problem, {"Cutoff": -4}).status == "cutoff"
    assert qpsolve.solve(problem.changed(lower=1)).status == "infeasible"


def test_a_ray_may_move_an_integer_that_has_no_bound():
    problem = qpsolve.Problem(
        [-1, 0, -1], [[2, -3, 0]], lower=0, upper=[INF, INF, 9], row_lower=1, row_upper=1,
        integers=[0, 1], sos=[(1, [0, 2], None)],
    )  # fmt: skip
    result = qpsolve.solve(problem)
    assert result.status == "unbounded" and result.ray == pytest.approx([1, 2 / 3, 0])
    assert result.x[2] == 0 and 2 * result.x[0] - 3 * result.x[1] == 1


@pytest.mark.parametrize("offset", [0.0, 1e7])
def test_least_squares_chooses_the_best_piece(offset):
    """The last variable takes up the offset, so that the objective's terms cancel."""
    random = np.random.default_rng(3)
    data, noise = np.column_stack((random.normal(size=(12, 4)), np.ones(12))), random.normal(size=12)
    sets = [(1, [0, 1], None), (1, [2, 3], None)]
    fits = [np.linalg.lstsq(data[:, [j, k, 4]], noise, rcond=None)[1][0] for j in (0, 1) for k in (2, 3)]
    result = qpsolve.solve(qpsolve.Problem(data=data, observations=noise + offset, sos=sets), EXACT)
    assert result.status == "optimal" and result.objective == pytest.approx(min(fits) / 2, rel=1e-6)


def test_kept_solutions_break_no_switch(monkeypatch):
    monkeypatch.setattr(linearization, "LARGEST_BIG_M", 0.0)
    problem, _ = medium_model(2)
    kept = qpsolve.solve(problem, {"Keep Solutions": 9}).solutions
    assert len(kept) > 1 and all(is_feasible(problem, one.x, 1e-6, STRICT) for one in kept)
