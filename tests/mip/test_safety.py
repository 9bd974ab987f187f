"""Whatever removes points, tried by itself at extreme magnitudes against enumeration in exact arithmetic."""

import functools
import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

import qpsolve
from qpsolve.mip.cuts.rounds import CutRounds
from qpsolve.mip.divisors import with_rounded_rows
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.mip_solve import MipSolve
from qpsolve.mip.relaxation.safe_bound import SafeBound
from qpsolve.model.matrices import dense
from qpsolve.model.result import relative_gap
from qpsolve.presolve.driver import Presolver
from tests import exact, extremes

FAMILIES = (
    extremes.heavy_rows,
    extremes.mixed_digits,
    extremes.mip_in_other_units,
    extremes.mip_with_huge_bounds,
    extremes.shifted_far,
    extremes.big_m_links,
    extremes.big_m_choices,
    extremes.costs_far_apart,
)
RULES = (
    "CoefficientTightening",
    "DependentEquations",
    "DominatedColumns",
    "DoubletonEquations",
    "FixedColumns",
    "ForcingRows",
    "FreeColumns",
    "ImpliedRows",
    "ParallelColumns",
    "ParallelRows",
    "RedundantRows",
    "SingletonRows",
    "SlackColumns",
    "Sparsification",
)


@functools.cache
def feasible_cases():
    """Each problem with the best point for every feasible choice of its integers."""
    problems = (extremes.instance(family, seed)[0] for family in FAMILIES for seed in range(60))
    cases = ((problem, list(exact.best_points(problem))) for problem in problems)
    return [(problem, points) for problem, points in cases if points]


def is_inside(point, lower, upper):
    return all(low <= value <= high for value, low, high in zip(point, lower, upper, strict=True))


def with_slack_column(problem):
    """Its first row becomes an equality with a slack, which has the size of the row's largest entry."""
    A, n, low, high = dense(problem.A), problem.n, problem.row_lower[0], problem.row_upper[0]
    unit, rhs = 2.0 ** math.frexp(np.abs(A[0]).max())[1], low if abs(low) < abs(high) else high
    rows = [
        ([*a, unit * (i == 0)], *((rhs, rhs) if i == 0 else b))
        for i, (a, *b) in enumerate(exact.rows_of(problem))
    ]
    lower, upper = [*problem.lower, (rhs - high) / unit], [*problem.upper, (rhs - low) / unit]
    return extremes.built([*problem.c, 0], rows, lower, upper, problem.integers[problem.integers < n])


def with_parallel_row(problem):
    """Three times its first row, with the same bounds, which is parallel but for any rounding."""
    a, low, high = (rows := exact.rows_of(problem))[0]
    rows.append(([3 * p for p in a], 3 * low, 3 * high))
    return extremes.built(problem.c, rows, problem.lower, problem.upper, problem.integers)


def with_parallel_column(problem):
    """A binary copy of its first integer's column, at the same cost or a higher one."""
    j = problem.integers[0]
    rows = [([*a, a[j]], low, high) for a, low, high in exact.rows_of(problem)]
    cost = problem.c[j] + problem.m % 2 * abs(problem.c[j])
    integers = [*problem.integers, problem.n]
    return extremes.built([*problem.c, cost], rows, [*problem.lower, 0], [*problem.upper, 1], integers)


def with_sum_of_equations(problem):
    """Two equations through one of its points, and their sum, which is dependent but for any rounding."""
    point = next(exact.best_points(problem))
    rows = exact.rows_of(problem)
    first = [p if j in problem.integers else 0.0 for j, p in enumerate(rows[0][0])]
    second = [float(j in problem.integers) for j in range(problem.n)]
    for a in first, second, [p + q for p, q in zip(first, second, strict=True)]:
        if (rhs := exact.dot(a, point)) == float(rhs):
            rows.append((a, float(rhs), float(rhs)))
    return extremes.built(problem.c, rows, problem.lower, problem.upper, problem.integers)


CHANGES = {
    "DependentEquations": with_sum_of_equations,
    "ParallelColumns": with_parallel_column,
    "ParallelRows": with_parallel_row,
    "SlackColumns": with_slack_column,
    "Sparsification": with_sum_of_equations,
}


@pytest.mark.parametrize("rule", RULES)
def test_a_presolve_rule_keeps_an_optimum(rule):
    """The best point of what is left must lead to an optimum, unless it is known as inexact."""
    fired = 0
    for number, (problem, points) in enumerate(feasible_cases()):
        if problem.hessian is not None:
            continue
        if rule in CHANGES:
            if number % 4:
                continue
            problem = CHANGES[rule](problem)
        presolver = Presolver(problem)
        if not presolver.apply([one for one in presolver.rules if type(one).__name__ == rule] * 2):
            presolver = Presolver(problem)  # it may need the others to prepare the ground
            presolver.run(bool)
        if presolver.matrix.is_inexact or not any(
            one.applied for one in presolver.rules if type(one).__name__ == rule
        ):
            continue
        assert not presolver.matrix.failed, number
        reduced, presolver.kept = presolver.matrix.reduced(problem)
        if rule in CHANGES:
            points = list(exact.best_points(problem))
        best = min(exact.objective(problem, x) for x in points)
        wider = np.where(np.isin(range(reduced.n), reduced.integers), 0, 1e-13)  # as rounding may need
        room = np.r_[wider, 1e-13 * (np.abs(dense(reduced.A)) @ wider > 0)]
        lower, upper = (
            bounds + sign * room * np.nan_to_num(np.abs(bounds))
            for bounds, sign in ((reduced.all_lower, -1), (reduced.all_upper, 1))
        )
        left = list(exact.best_points(reduced.replaced(all_lower=lower, all_upper=upper)))
        assert left, number
        x = min(left, key=lambda x, reduced=reduced: exact.objective(reduced, x))
        whole = np.rint(presolver.restored_point(np.array(x, float)))[problem.integers]
        reached = exact.optimum(problem, [[int(v)] for v in whole])
        assert reached is not None and reached <= best + abs(best) * Fraction(1, 10**9), number
        fired += 1
    assert fired >= 5


def test_rounding_a_row_to_its_divisor_keeps_every_point():
    changed = 0
    for problem, points in feasible_cases():
        rounded = with_rounded_rows(problem)
        changed += (rounded.all_lower != problem.all_lower).any() or (
            rounded.all_upper != problem.all_upper
        ).any()
        for point in points:
            rows = [exact.dot(a, point) for a in dense(problem.A).tolist()]
            assert is_inside(rows, rounded.row_lower, rounded.row_upper)
    assert changed > 20


def test_propagation_keeps_every_point_below_each_branch():
    tightened = 0
    for number, (problem, points) in enumerate(feasible_cases()):
        domain = Domain(problem, True)
        assert domain.propagate(), number
        root = domain.top
        for point in points[:4]:
            for j in problem.integers:
                domain.decide(j, point[j], point[j])
                top = domain.top
                assert domain.propagate() and is_inside(point, domain.lower, domain.upper), number
                tightened += domain.top > top
            domain.undo(root)
    assert tightened > 500


def test_propagation_sees_one_unit_in_a_huge_row():
    problem = extremes.built([0, 0], [([10**14 + 1, 10**14], -math.inf, 2 * 10**14)], [1, 0], [1, 1], [0, 1])
    domain = Domain(problem, True)
    assert domain.propagate() and domain.upper[1] == 0


def test_no_cut_removes_a_point(monkeypatch):
    cuts, separate, kinds = [], CutRounds.separate, Counter()

    def recording(rounds):
        cuts.append(separate(rounds))
        return cuts[-1]

    monkeypatch.setattr(CutRounds, "separate", recording)
    monkeypatch.setattr(MipSolve, "submit", lambda *_: False)  # no incumbent, so nothing is fixed by its cost
    covering = [extremes.instance(extremes.huge_covering, seed)[0] for seed in range(30)]
    near = [(problem, list(exact.best_points(problem, [range(12)] * problem.n))) for problem in covering]
    for number, (problem, points) in enumerate(feasible_cases() + near):
        cuts.clear()
        qpsolve.solve(
            problem, {"Node Limit": 1}, monitor=lambda _: None
        )  # a monitor keeps the variables as they are
        for rows, upper in cuts:
            for a, limit in zip(dense(rows).tolist(), upper.tolist(), strict=True):
                assert all(exact.dot(a, point) <= limit for point in points), number
                kinds["cover" if set(map(abs, a)) <= {0, 1} else "rounding"] += 1
    assert min(kinds["cover"], kinds["rounding"]) > 30


def test_a_safe_bound_and_its_reduced_costs_hold_for_any_multipliers():
    """Those of the relaxation, as they are and spoilt. The reduced costs are what fixes variables."""
    sharp = 0
    for number, (problem, points) in enumerate(feasible_cases()):
        relaxed, r = qpsolve.solve(problem.relaxed()), random.Random(number)
        proof = SafeBound(problem, Domain(problem, True), np.ones(problem.n))
        for noise in 0, 1e-9, 1e-3:
            np.asarray(proof.y)[:] = [y * (1 + noise * r.uniform(-1, 1)) for y in relaxed.row_multipliers]
            assert not proof.proves_infeasible(relaxed.x.copy()), number
            bound = proof.lower_bound(relaxed.x.copy(), math.inf)
            if bound == -math.inf:
                continue
            sharp += not noise and bound == pytest.approx(relaxed.objective, rel=1e-6)
            for point, j in itertools.product(points, problem.integers):
                raised = Fraction(bound) + Fraction(proof.d[j]) * (point[j] - Fraction(proof.base[j]))
                assert exact.objective(problem, point) >= raised - abs(raised) * Fraction(1, 10**15), number
    assert sharp > 0.9 * len(feasible_cases())


@pytest.mark.parametrize("gap", [0, 0.1])
def test_the_cutoff_the_gap_and_fixing_by_cost_keep_what_they_promise(gap):
    """From the second-best point as a start, so that there is a cutoff at the root."""
    for number, (problem, points) in enumerate(feasible_cases()[::2]):
        values = sorted((exact.objective(problem, x), x) for x in points)
        best, start = values[0][0], next((x for value, x in values if value > values[0][0]), values[0][1])
        result = qpsolve.solve(problem, {"Relative Gap": gap, "Presolve": "No"}, np.array(start, float))
        noise = 2e-9 * abs(best)
        assert result.status == "optimal" and result.bound <= best + noise, number
        assert result.objective - best <= gap * abs(result.objective) + noise, number


@pytest.mark.parametrize("unit", [1e-30, 1, 1e30])
def test_the_gap_has_no_unit(unit):
    assert relative_gap(4 * unit, 3 * unit) == pytest.approx(0.25) and relative_gap(0, -unit) > 1
