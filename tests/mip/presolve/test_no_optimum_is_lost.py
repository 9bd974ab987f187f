"""Integer presolve against enumeration in exact arithmetic, on logical models and at extreme magnitudes."""

import itertools
import random
from math import inf

import numpy as np

import qpsolve
from qpsolve.mip.cuts.clique import CliqueSeparator
from qpsolve.mip.cuts.implied_bounds import ImpliedBoundSeparator
from qpsolve.mip.cuts.selection import Candidates
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.domain.implications import Implications
from qpsolve.mip.presolve.round import Round
from qpsolve.mip.statistics import Statistics
from qpsolve.model.matrices import dense
from tests import exact, extremes
from tests.mip.test_safety import FAMILIES, is_inside

RULES = (
    "cuts",
    "probing",
    "parity",
    "clique merging",
    "coefficient strengthening",
    "dual substitution",
    "dominated columns",
)


def logical(seed):
    """Cliques, knapsacks, switches and parities, on binaries and two wider variables."""
    r = random.Random(seed)
    count = r.randint(4, 6)
    n, big = count + 2, r.choice([1, 1, 1, 10**6, 10**12])
    upper = [1] * count + [r.randint(2, 3), r.randint(2, 3)]
    rows = []
    for _ in range(r.randint(2, 6)):
        a, kind, wide = [0] * n, r.randrange(7), r.choice([count, count + 1])
        members = r.sample(range(count), r.randint(2, 4) if kind else 2)
        for j in members:
            a[j] = r.choice([1, 1, 1, -1]) * (r.randint(1, 5) * big + r.randint(0, 1) if kind == 3 else 1)
        least = sum(min(p, 0) for p in a)
        low, high = least + 1 if kind == 2 else -inf, least + 1
        if kind == 3:
            high = least + r.randint(4, 7) * big
        elif kind == 4:
            a[wide] = r.choice([-2, -2, 1])
            low = high = r.randint(0, 1)
        elif kind == 5:
            a = [abs(p) for p in a]
            a[wide], a[members[0]], high = 1, -upper[wide] - len(members) + 1, 0
        elif kind == 6:
            a[wide], a[members[0]] = r.choice([-1, 1, 0.5]), r.choice([-4, 3, 2.5]) * big
            high = max(a[members[0]], 0) * r.randint(0, 1) + r.randint(0, 2)
        rows.append((a, low, high))
    if r.random() < 0.3:  # a column that is nearly another
        j, k = r.sample(range(n), 2)
        for a, *_ in rows:
            a[k] = a[j] + r.choice([0, 0, 0, 1])
    return extremes.built(
        [r.randint(-3, 2) for _ in range(n)], rows, [0] * n, upper, range(n - r.randint(0, 1))
    )


def holds(x, problem):
    """To the tolerance of a row, since propagation tidies bounds in their last place."""
    rows = exact.rows_of(problem)
    is_in_box = is_inside(x, problem.lower - 1e-9, problem.upper + 1e-9)
    return is_in_box and all(low - 1e-9 <= exact.dot(a, x) <= high + 1e-9 for a, low, high in rows)


def check_cuts(rules, points):
    """Those that separate the middle of the box."""
    problem, implications = rules.problem, rules.implications
    found = Candidates(problem.n, 100, problem.n)
    x = (problem.lower.clip(-9, 9) + problem.upper.clip(-9, 9)) / 2
    CliqueSeparator(rules.table, 10**6).separate(x, found)
    ImpliedBoundSeparator(implications, Domain(problem)).separate(x, found)
    rows, upper = found.choose(100, 10**4)
    for a, limit in zip(dense(rows).tolist(), upper.tolist(), strict=True):
        assert all(exact.dot(a, point) <= limit + 1e-9 for point in points)
    rules.statistics["cuts"].add(1, 0, len(upper))


def check_round(problem, points, statistics):
    rules = Round(problem, Implications(), 1.0, statistics)
    edited = rules.run(np.zeros(problem.n, np.int32)).applied()
    found = rules.implications
    for literal, bound, value in zip(*(part.tolist() for part in vars(found).values()), strict=True):
        for x in points:
            if x[literal >> 1] != literal & 1:
                assert x[bound >> 1] <= value + 1e-9 if bound & 1 else x[bound >> 1] >= value - 1e-9
    check_cuts(rules, points)
    best = min(exact.objective(problem, x) for x in points)
    assert any(holds(x, edited) for x in points if exact.objective(problem, x) == best) or (
        exact.optimum(edited) == best
    )
    return edited, best


def test_a_round_keeps_the_optimum_of_logical_models(seeds=range(120)):
    statistics = Statistics()
    for seed in seeds:
        problem = logical(seed)
        if points := list(exact.best_points(problem)):
            edited, best = check_round(problem, points, statistics)
            assert abs(exact.optimum(edited) - best) < 1e-6, seed
    assert all(statistics[rule].successes for rule in RULES)


def test_a_round_keeps_an_optimum_at_extreme_magnitudes():
    statistics = Statistics()
    for family, seed in itertools.product(FAMILIES, range(10)):
        problem = extremes.instance(family, seed)[0]
        if points := list(exact.best_points(problem)):
            check_round(problem, points, statistics)
    assert statistics["probing"].successes and statistics["coefficient strengthening"].successes


def test_logical_models_are_solved(seeds=range(120, 180)):
    for seed in seeds:
        problem = logical(seed)
        assert exact.fault(problem, exact.optimum(problem), qpsolve.solve(problem)) is None, seed
