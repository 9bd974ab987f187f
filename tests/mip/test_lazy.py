"""Lazy rows, against the same problems with all their rows given at once."""

import itertools
import pickle
import time

import numpy as np
import pytest
import scipy.sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import qpsolve
from examples.tour import Tour, random_tour
from qpsolve import InputError, Problem
from qpsolve.mip import parameters
from qpsolve.mip.cuts.kept_rows import KeptRows
from tests.mip.parts import knapsacks
from tests.support import printed

inf = np.inf


class Hidden:
    """Gives up the first of its rows that a point violates."""

    def __init__(self, A, lower=-inf, upper=inf):
        self.A = np.atleast_2d(np.array(A, float))
        self.lower, self.upper = (np.broadcast_to(b, len(self.A)).astype(float) for b in (lower, upper))
        self.accepted = []

    def __call__(self, x):
        room = 1e-7 * np.abs(self.A).max(axis=1)
        violated = np.flatnonzero((self.A @ x < self.lower - room) | (self.A @ x > self.upper + room))[:1]
        if len(violated):
            return self.A[violated], self.lower[violated], self.upper[violated]
        self.accepted.append(x)
        return None

    def added_to(self, problem):
        solver = qpsolve.Solver(problem)
        solver.add_rows(self.A, self.lower, self.upper)
        return solver.problem


def by_highs(problem, hidden):
    """The optimum, or None."""
    sign = -1 if problem.maximize else 1
    rows = [LinearConstraint(hidden.A, hidden.lower, hidden.upper)]
    if problem.m:
        rows.append(LinearConstraint(problem.A, problem.row_lower, problem.row_upper))
    answer = milp(
        sign * problem.c,
        constraints=rows,
        bounds=Bounds(problem.lower, problem.upper),
        integrality=np.isin(range(problem.n), problem.integers),
        options={"mip_rel_gap": 0, "presolve": False},
    )
    assert answer.status in (0, 2)
    return None if answer.status else sign * answer.fun


def assert_solves(problem, hidden, best, options=(), **keywords):
    result = qpsolve.solve(problem, options, lazy=hidden, **keywords)
    if best is None:
        assert result.status == "infeasible" and not result.is_feasible
        return result
    assert result.status == "optimal" and result.objective == pytest.approx(best, rel=1e-5, abs=1e-5)
    assert any(np.allclose(result.x, x, rtol=1e-9, atol=1e-9) for x in hidden.accepted) and result.is_feasible
    assert len(result.row_values) == len(result.row_multipliers) == problem.m
    return result


def random_model(seed, integer_share):
    random = np.random.default_rng(seed)
    n, m, more = random.integers(4, 16), random.integers(0, 5), random.integers(1, 12)
    A = random.integers(-5, 9, (m + more, n)) * (random.random((m + more, n)) < 0.5)
    lower, upper = -random.integers(0, 2, n), random.integers(1, 5, n)
    centre = A @ random.integers(lower, upper + 1) + (seed % 7 == 0) * random.integers(-9, 9, m + more)
    row_lower = centre - random.choice([0, 4, inf, inf, inf], m + more)
    row_upper = centre + random.choice([0, 0.5, 3, inf], m + more)
    problem = Problem(
        random.integers(-9, 9, n) + (seed % 3 == 0) * random.random(n),
        A[:m].astype(float),
        lower=lower,
        upper=upper,
        row_lower=row_lower[:m],
        row_upper=row_upper[:m],
        integers=np.flatnonzero(random.random(n) < integer_share),
        maximize=seed % 2,
    )
    A[m:, 0] += ~A[m:].any(axis=1)
    return problem, Hidden(A[m:], row_lower[m:], row_upper[m:])


@pytest.mark.parametrize("integer_share", [1.0, 0.6, 0.0])
def test_random_models(integer_share):
    for seed in range(16):
        problem, hidden = random_model(seed, integer_share)
        options = [[], [], ["Presolve No"], ["Method Primal"]][seed % 4]
        assert_solves(problem, hidden, by_highs(problem, hidden), options)


@pytest.mark.parametrize("rank", [6, 2])
def test_a_hessian(rank):
    points = np.array(list(itertools.product(range(-1, 3), repeat=6)))
    for seed in range(4):
        random = np.random.default_rng(seed)
        F, c, A = random.normal(size=(rank, 6)), 4 * random.normal(size=6), random.integers(-3, 4, (8, 6))
        values = (points @ c + np.square(points @ F.T).sum(axis=1) / 2)[(points @ A.T <= 1).all(axis=1)]
        problem = Problem(c, hessian=F.T @ F, lower=-1, upper=2, integers=range(6))
        assert_solves(problem, Hidden(A, upper=1), values.min())
        for integers in [0, 1, 2], []:
            mixed, hidden = problem.replaced(integers=np.array(integers, np.int32)), Hidden(A, upper=1)
            assert_solves(mixed, hidden, qpsolve.solve(hidden.added_to(mixed)).objective)


BOX = {"lower": 0, "upper": 3}
MISLEADING = {
    "dual fixing": (Problem([1, 2], **BOX, integers=[0, 1]), Hidden([[1, 1]], lower=4)),
    "dominance": (
        Problem([1, 2, 4], [[3, 2, 2]], lower=0, upper=1, row_lower=2, integers=range(3)),
        Hidden([[1, 0, 0]], upper=0),
    ),
    "parallel columns": (
        Problem([-1, -1, -1], [[2, 2, 3]], **BOX, row_upper=9, integers=range(3)),
        Hidden([[1, -1, 0], [1, 0, 0]], lower=[0, 2], upper=[0, inf]),
    ),
    "substitution": (
        Problem(
            [1, 1, 3], [[1, -2, 0], [0, 1, 1]], **BOX, row_lower=[0, 1], row_upper=[0, 5], integers=[1, 2]
        ),
        Hidden([[1, 0, 2]], lower=5),
    ),
    "implied integers and the step": (
        Problem([-1, -1, -1], [[1, 1, 1]], **BOX, row_upper=9, integers=[0, 1]),
        Hidden([[0, 4, 1], [3, 0, 1], [0, 0, 4]], upper=[12.25, 9.5, 3]),
    ),
    "unboundedness": (Problem([-1, -1], lower=0, integers=[0]), Hidden([[2, 3], [0, 1]], upper=[2e7 + 1, 5])),
    "a ray that needs whole steps": (
        Problem([-1, 0], [[3, -7]], lower=0, row_lower=0, row_upper=0, integers=[0, 1]),
        Hidden([[1, 1]], upper=1005),
    ),
    "an unbounded LP": (Problem([-1, 1], lower=[0, -inf]), Hidden([[1, 0], [1, 1]], [-inf, 3], [1e9, inf])),
    "no point at all": (Problem([-1, 0], lower=0, integers=[0, 1]), Hidden([[0, 2]], lower=1, upper=1)),
}


@pytest.mark.parametrize("name", MISLEADING)
def test_what_the_known_rows_alone_would_suggest(name):
    problem, hidden = MISLEADING[name]
    best = None if name == "no point at all" else by_highs(problem, hidden)
    assert_solves(problem, hidden, best, ["Relative Gap 0"])


@pytest.mark.parametrize("seed", range(2))
def test_rows_that_join_equal_independent_parts(seed):
    part = knapsacks(seed, n=9, m=2)
    A, limits = np.kron(np.eye(3), part.A), np.tile(part.row_upper, 3)
    problem = Problem(np.tile(part.c, 3), A, lower=0, upper=1, row_upper=limits, integers=range(27))
    hidden = Hidden(np.r_[np.tile(np.eye(9), 3), [np.arange(27) < 9]], upper=[*[2] * 9, 2])
    assert_solves(problem, hidden, by_highs(problem, hidden))


def test_a_growing_lp_in_a_tree_with_restarts_and_sub_mips(monkeypatch):
    for name, value in ("WORK_BEFORE_SUB_MIPS", 0), ("TREE_SLICE", 100_000), ("KEPT_ROW_AGE", 1):
        monkeypatch.setattr(parameters, name, value)
    monkeypatch.setattr(parameters, "SPARE_CUTS", 0)
    grown, grow = [], KeptRows.grow
    monkeypatch.setattr(KeptRows, "grow", lambda kept, *more: grown.append(kept.context) or grow(kept, *more))
    whole = knapsacks(1, n=18, m=14)
    problem = Problem(
        whole.c, whole.A[:2], lower=0, upper=1, row_upper=whole.row_upper[:2], integers=range(18)
    )
    hidden = Hidden(whole.A[2:], upper=whole.row_upper[2:])
    assert_solves(problem, hidden, qpsolve.solve(whole).objective)
    assert {context.is_main for context in grown} == {True, False}


@pytest.mark.parametrize("unit", [1e-7, 1e7])
def test_the_function_sees_the_users_units(unit):
    for seed in 1, 2, 3:
        problem, hidden = random_model(seed, 0.5)
        units = np.where(np.isin(range(problem.n), problem.integers), 1.0, unit)
        scaled = problem.changed(
            c=problem.c / units, A=problem.A / units, lower=problem.lower * units, upper=problem.upper * units
        )

        def lazy(x, hidden=hidden, units=units):
            rows = hidden(x / units)
            return rows and (rows[0] / units, *rows[1:])

        assert qpsolve.solve(scaled, lazy=lazy).objective == pytest.approx(by_highs(problem, hidden))


def tangent_to_a_ball(x):
    length = np.linalg.norm(x)
    return None if length <= 2.5 else (x / length, None, 2.5)


@pytest.mark.parametrize("integers", [[], [0]])
def test_tangents_without_a_tolerance_come_to_an_end(integers):
    problem = Problem([3, 1, 1], lower=-5, upper=5, integers=integers, maximize=True)
    best = 6 + 1.5 * 2**0.5 if integers else 2.5 * 11**0.5
    assert qpsolve.solve(problem, lazy=tangent_to_a_ball).objective == pytest.approx(best, rel=1e-5)


@pytest.mark.parametrize("integers", [[], [0, 1]])
def test_a_ray_that_the_function_never_cuts(integers):
    hidden = Hidden([[0, 1]], upper=2)
    result = qpsolve.solve(Problem([-1, -1], lower=0, integers=integers), lazy=hidden)
    assert result.status == "unbounded" and result.is_feasible and result.ray[1] == 0
    assert max(x[0] for x in hidden.accepted) >= 1e20


def test_a_later_row_may_cut_off_what_was_accepted():
    problem, row = knapsacks(0, n=12), np.eye(12)[0]
    start, asked = np.eye(12)[0], []

    def lazy(x):
        asked.append(x)
        return (row, None, 0) if len(asked) > 1 and x[0] else None

    problem = problem.changed(c=problem.c - 1000 * row)
    result = qpsolve.solve(problem, ["Keep Solutions 9"], start, lazy=lazy)
    assert result.objective == pytest.approx(by_highs(problem, Hidden(row, upper=0)))
    assert not any(x[0] for _, x in result.solutions)


def test_a_start_is_shown_to_the_function():
    problem = Problem([-1, -2], **BOX, integers=[0, 1])
    result = assert_solves(problem, Hidden([[1, 1]], upper=4), -7, start=[3, 3])
    assert "not used" in result.warnings[0]
    result = qpsolve.solve(problem, ["Solution Limit 1"], [3, np.nan], lazy=Hidden([[-1, 1]], 0, 0))
    assert result.x.tolist() == [3, 3]


@pytest.mark.parametrize("integers", [[], [0, 1]])
def test_a_solver_does_not_keep_the_rows(integers):
    solver = qpsolve.Solver(Problem([-1, -2], hessian=0.01 * np.eye(2), **BOX, integers=integers))
    for _ in range(2):
        assert solver.solve().x == pytest.approx([3, 3])
        result = solver.solve(lazy=Hidden([[1, 1]], upper=4))
        assert result.x == pytest.approx([1, 3])
    solver.add_rows(*pickle.loads(pickle.dumps(result)).lazy_rows)
    assert solver.solve().x == pytest.approx([1, 3])


@pytest.mark.parametrize("integers", [[], [0]])
def test_the_time_limit_ends_a_function_that_is_never_content(integers):
    def lazy(x):
        time.sleep(0.01)
        return [0, 1], None, x[1] - 1e-3

    problem = Problem([-1, -1], lower=0, upper=1e6, integers=integers)
    result, printout, _ = printed(problem, ["Time Limit 0.05"], lazy=lazy)
    assert result.status == "time_limit" and not result.is_feasible and "time" in printout.lower()


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (True, r"None or \(A, lower, upper\), not bool"),
        (([1, 1], 0), "not 2 items"),
        (([1, 1, 1], None, 0), "must have 2 columns"),
        (([1, np.nan], None, 0), r"A\[0, 1\] is nan"),
        (("rows", None, 0), "real numbers"),
        (([1, 1], None, [0, 0]), "upper must have shape"),
        (([1, 1], 2, 1), "no finite value lies between"),
        (([1, 1], None, 6), "do not cut x off"),
        ((np.zeros((0, 2)), None, None), "do not cut x off"),
    ],
)
def test_nonsense_from_the_function(answer, message):
    with pytest.raises(InputError, match=message):
        qpsolve.solve(Problem([-1, -2], **BOX, integers=[0]), lazy=lambda x: answer)


def test_what_is_refused():
    problem = knapsacks(0)
    with pytest.raises(InputError, match="lazy function raised ZeroDivisionError") as caught:
        qpsolve.solve(problem, lazy=lambda x: 1 / 0)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    for keywords, message in (
        ({"routine": "h02cef"}, "H02CEF has no lazy rows"),
        ({"explain": True}, "need all the rows"),
        ({"lazy": 3}, "must be a function"),
    ):
        with pytest.raises(InputError, match=message):
            qpsolve.solve(problem, **{"lazy": lambda x: None, **keywords})


def test_a_sparse_row_without_entries_can_refuse_everything():
    answer = scipy.sparse.csr_array((1, 25)), 1, None
    assert qpsolve.solve(knapsacks(0), lazy=lambda x: answer).status == "infeasible"


def test_the_tour_example_against_all_tours():
    tour = Tour(np.random.default_rng(0).random((8, 2)) + 3 * (np.arange(8) % 2)[:, None])  # in two clusters
    distance = np.zeros((8, 8))
    distance[tour.tails, tour.heads] = distance[tour.heads, tour.tails] = tour.lengths
    orders = np.array([(0, *rest) for rest in itertools.permutations(range(1, 8))])
    result = qpsolve.solve(tour.problem(), lazy=tour.subtour_rows)
    order = tour.order(result.x)
    assert len(result.lazy_rows.upper) and sorted(order) == list(range(8))
    assert result.objective == pytest.approx(distance[order, np.roll(order, 1)].sum())
    assert result.objective == pytest.approx(distance[orders, np.roll(orders, 1, axis=1)].sum(axis=1).min())


def test_a_tour_of_100_cities():
    """The length is that of a loop of HiGHS solves, in benchmarks/tour.py."""
    tour = random_tour(100, seed=2)
    result = qpsolve.solve(tour.problem(), lazy=tour.subtour_rows)
    assert result.status == "optimal" and result.objective == pytest.approx(7.908303)
    assert sorted(tour.order(result.x)) == list(range(100))
