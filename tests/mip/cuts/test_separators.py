"""Each separator by itself: on a model that is built for it, and against enumeration in exact arithmetic."""

import functools
import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest

import qpsolve
from qpsolve.linalg.arrays import ints
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip import parameters
from qpsolve.mip.cuts import separation
from qpsolve.mip.cuts.rounds import CutRounds
from qpsolve.mip.cuts.separation import SEPARATORS, Separation
from qpsolve.mip.mip_solve import MipSolve
from qpsolve.model.matrices import dense
from tests import exact, extremes

INF = math.inf


def recorded_cuts(monkeypatch, problem, nodes=1):
    """Those of the main solve, on the user's variables, with no incumbent to fix any by their cost."""
    cuts = []
    add = Separation.add

    def recording(self, rows, upper):
        if self.context.is_main:
            cuts.extend(zip(dense(rows).tolist(), upper.tolist(), strict=True))
        return add(self, rows, upper)

    with monkeypatch.context() as patch:
        patch.setattr(Separation, "add", recording)
        patch.setattr(MipSolve, "submit", lambda *_: False)
        patch.setattr(MipSolve, "solve_sub_mip", lambda *_: 0)
        result = qpsolve.solve(problem, {"Node Limit": nodes}, monitor=lambda _: None)
    return cuts, result


def use_only(monkeypatch, name):
    monkeypatch.setattr(separation, "SEPARATORS", {name: SEPARATORS[name]})


def lot_sizing(demands, setup):
    """Production, stock and setup of each period. The first must produce."""
    periods = len(demands)
    unit = np.eye(3 * periods)
    rows = []
    for t, demand in enumerate(demands):
        stock_before = unit[periods + t - 1] if t else 0.0
        rows.append((unit[t] + stock_before - unit[periods + t], demand, demand))
        rows.append((unit[t] - sum(demands) * unit[2 * periods + t], -INF, 0))
    cost = [0] * periods + [1] * periods + [setup] * periods
    upper = [INF] * (2 * periods) + [1] * periods
    return extremes.built(cost, rows, unit[2 * periods], upper, range(2 * periods, 3 * periods))


def wagner_whitin(demands, setup):
    best = [0]
    for end in range(1, len(demands) + 1):
        holding = [sum(k * d for k, d in enumerate(demands[start:end])) for start in range(end)]
        best.append(min(best[start] + setup + holding[start] for start in range(end)))
    return best[-1]


DEMANDS = [31, 12, 47, 25, 8, 39, 22, 17]
ODD_CYCLE = extremes.built(
    [-1] * 5, [(np.roll([1, 1, 0, 0, 0], k), -INF, 1) for k in range(5)], [0] * 5, [1] * 5, range(5)
)
ONE_DEPOT = extremes.built([-4, 1, 1, 3], [([1, 1, 1, -3], -INF, 0)], [0] * 4, [1] * 4, [3])
KNAPSACK = extremes.built([-1] * 4, [([5, 6, 7, 8], -INF, 17)], [0] * 4, [1] * 4, range(4))
TRIANGLE = extremes.built([0, -1], [([3, 2], -INF, 6), ([-3, 2], -INF, 0)], [0, 0], [9, 9], range(2))


@pytest.mark.parametrize(
    ("name", "problem", "optimum"),
    [
        ("variable bound cuts", ONE_DEPOT, -1),
        ("path cuts", KNAPSACK, -2),
        ("cut-set cuts", lot_sizing(DEMANDS, 90), wagner_whitin(DEMANDS, 90)),
        ("zero-half cuts", ODD_CYCLE, -2),
        ("Gomory cuts", TRIANGLE, -1),
    ],
    ids=SEPARATORS,
)
def test_a_separator_closes_the_gap_of_its_model(monkeypatch, name, problem, optimum):
    use_only(monkeypatch, name)
    cuts, _ = recorded_cuts(monkeypatch, problem)
    rows = exact.rows_of(problem) + [(a, -INF, limit) for a, limit in cuts]
    tightened = extremes.built(problem.c, rows, problem.lower, problem.upper)
    assert qpsolve.solve(problem.relaxed()).objective < optimum - 0.3
    assert qpsolve.solve(tightened).objective == pytest.approx(optimum, rel=1e-6)


def fixed_charges(r):
    """Two balances over three arcs with fixed charges, in numbers of any size."""
    size = r.choice([1, 1, 1000, 10**6, 10**9])
    first, second = (r.randint(1, 9) * size + r.randint(0, 3) for _ in range(2))
    rows = [([1, 0, -1, 0, 0, 0], first, first), ([0, 1, 1, 0, 0, 0], second, second)]
    for k in range(3):
        capacity = r.randint(6, 30) * size + r.randint(0, 3)
        rows.append((np.eye(6)[k] - capacity * np.eye(6)[3 + k], -INF, 0))
    cost = [r.randint(0, 3) / size for _ in range(3)] + [r.randint(5, 40) for _ in range(3)]
    return extremes.built(cost, rows, [0] * 6, [INF] * 3 + [1] * 3, range(3, 6))


def mixed_knapsacks(r):
    size = r.choice([1, 1, 1000, 10**6, 10**9])
    upper = [r.choice([1, 1, 3]) for _ in range(3)] + [r.choice([1, 2.5]) for _ in range(2)]
    rows = []
    for _ in range(2):
        a = [r.randint(-9, 9) * size + r.randint(0, 2) for _ in range(3)]
        a += [r.randint(-3, 3) * size for _ in range(2)]
        rows.append((a, -INF, math.ceil(sum(p * r.uniform(0, u) for p, u in zip(a, upper, strict=True)))))
    return extremes.built([r.randint(-9, 9) for _ in range(5)], rows, [0] * 5, upper, range(3))


def shared_capacity(r):
    size = r.choice([1, 1000, 10**6])
    upper = [r.randint(1, 9) * size + 0.1, r.randint(1, 9) * size, 1]
    rows = [([1, 1, -20 * size], -INF, r.choice([0, 0.3 * size]))]
    return extremes.built([-1, 1, size], rows, [0] * 3, upper, [2])


def whole_rows(r):
    shift = r.choice([0, 0, 1001, 10**6 + 1])
    rows = []
    for _ in range(5):
        a = [r.choice([0, 0, 1, 1, -1, 2, 3]) for _ in range(5)]
        rows.append((a, -INF, r.randint(1, 3) + shift * sum(a)))
    upper = [shift + r.choice([1, 2]) for _ in range(5)]
    return extremes.built([-r.randint(1, 9) for _ in range(5)], rows, [shift] * 5, upper, range(5))


def vertices(problem):
    """Those that are extreme in many directions, for each choice of the integers."""
    others = [j for j in range(problem.n) if j not in problem.integers]
    if not others:
        return list(exact.best_points(problem))
    points = set()
    for signs in itertools.product([-1, 1], repeat=len(others)):
        for weights in {(1, 64, 4096)[: len(others)], (4096, 64, 1)[: len(others)]}:
            c = np.zeros(problem.n)
            c[others] = np.multiply(signs, weights)
            points.update(map(tuple, exact.best_points(problem.replaced(c=c))))
    return list(points)


@functools.cache
def case(family, seed):
    problem = family(random.Random(seed))
    return problem, vertices(problem)


@pytest.mark.parametrize(
    ("name", "family", "seeds"),
    [
        ("variable bound cuts", shared_capacity, 8),
        ("path cuts", mixed_knapsacks, 25),
        ("path cuts", fixed_charges, 6),
        ("cut-set cuts", fixed_charges, 6),
        ("zero-half cuts", whole_rows, 30),
        ("Gomory cuts", mixed_knapsacks, 25),
        ("Gomory cuts", whole_rows, 30),
    ],
)
def test_a_separator_removes_no_point(monkeypatch, name, family, seeds):
    use_only(monkeypatch, name)
    checked = 0
    for seed in range(seeds):
        problem, points = case(family, seed)
        with monkeypatch.context() as patch:
            patch.setattr("qpsolve.mip.default_search.search_scales", lambda p: np.ones(p.n + p.m))
            cuts, _ = recorded_cuts(patch, problem)
        for a, limit in cuts:
            assert all(exact.dot(a, point) <= Fraction(limit) for point in points), seed
        checked += len(cuts)
    assert checked >= 3


def test_cuts_in_the_tree_hold_everywhere(monkeypatch):
    monkeypatch.setattr(parameters, "TREE_SLICE", 1)
    monkeypatch.setattr(parameters, "MOST_CUT_ROUNDS", 1)
    monkeypatch.setattr(parameters, "LEAST_TREE_CUT_SHARE", 1.0)
    in_tree = 0
    for seed in range(5):
        rng = np.random.default_rng(seed)
        A = rng.integers(5, 60, (4, 12))
        b = A.sum(axis=1) // 2
        problem = qpsolve.Problem(-A.sum(axis=0), A, row_upper=b, lower=0, upper=1, integers=range(12))
        points = np.array(list(itertools.product([0, 1], repeat=12)))
        points = points[(points @ A.T <= b).all(axis=1)]
        cuts, _ = recorded_cuts(monkeypatch, problem, nodes=20)
        in_tree += len(cuts) - len(recorded_cuts(monkeypatch, problem)[0])
        assert all((points @ a <= limit).all() for a, limit in cuts), seed
        assert qpsolve.solve(problem).objective == (points @ problem.c).min(), seed
    assert in_tree > 20


def test_an_extra_separator_is_asked_and_counted(monkeypatch):
    class HalfOfTheCycle:
        name = "cycle cuts"
        work = 0

        def separate(self, x, found):
            cut = SparseMatrix.from_dense(np.ones((5, 1)))
            found.add_columns(cut, np.array([2.0]), np.array([x.sum() - 2]), ints(1))

    build, statistics = CutRounds.__init__, []

    def with_extra(self, context, lp):
        build(self, context, lp)
        self.separation.from_implications = [HalfOfTheCycle()]
        statistics.append(context.shared.statistics)

    monkeypatch.setattr(separation, "SEPARATORS", {})
    monkeypatch.setattr(CutRounds, "__init__", with_extra)
    assert recorded_cuts(monkeypatch, ODD_CYCLE)[0] == [([1] * 5, 2)]
    assert statistics[0]["cycle cuts"].successes == 1
