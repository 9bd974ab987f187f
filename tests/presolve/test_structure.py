"""Problems that are full of parallel columns, dependent equations and rows that contain equations."""

from collections import Counter

import numpy as np
import pytest

from qpsolve import Problem, solve
from qpsolve.model.matrices import dense
from qpsolve.model.optimality import residuals
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC, HELD, active_bounds, on_bound
from qpsolve.presolve.driver import Presolver
from tests.presolve.support import assert_optimal, assert_optimal_basis, postsolved
from tests.support import assert_proof, highs_answer

INF = np.inf
RULES = ("DependentEquations", "ImpliedRows", "ParallelColumns", "Sparsification")


def repetitive_lp(seed, widths=(0, 0, 1, 2, 5, INF)):
    rng = np.random.default_rng(seed)
    n, m, copies = rng.integers(5, 12), rng.integers(4, 7), rng.integers(0, 7)
    A = rng.integers(-3 * (seed % 2), 4, (m, n)) * (rng.random((m, n)) < 0.7)
    A[2] = A[0] - 2 * A[1] if seed % 3 else 2 * A[0] + (A[0] == 0) * A[2]
    c, originals = rng.integers(-3, 4, n), rng.integers(0, 3, copies)
    ratios = rng.choice([1, 1, -1, 2, -0.5], copies)
    A = np.hstack((A, A[:, originals] * ratios))
    c = np.r_[c, c[originals] * ratios + rng.choice([0, 0, 1, -1], copies)]
    x = rng.integers(-1, 2, n + copies)
    rows = A @ x + (rng.integers(-2, 3, m) if seed % 5 == 0 else 0)
    below, above = np.where(np.arange(m) < seed % 4, 0, rng.choice([0, 2, 9, INF], (2, m)))
    lower, upper = x - rng.choice(widths, len(x)), x + rng.choice(widths[2:], len(x))
    return Problem(c, A, lower=lower, upper=upper, row_lower=rows - below, row_upper=rows + above)


def rules_used(presolver):
    return {type(rule).__name__ for rule in presolver.rules if rule.applied}


def assert_vertex(problem, values, states):
    lower, upper = problem.all_lower, problem.all_upper
    is_free = (states == HELD) & (lower == -INF) & (upper == INF)
    at_bound = on_bound(states) & (values == active_bounds(states, lower, upper))
    assert ((states == BASIC) | at_bound | is_free).all()


def test_postsolve_gives_a_vertex_or_a_proof():
    seen = Counter()
    for seed in range(500):
        problem = repetitive_lp(seed)
        presolver, solution = postsolved(problem)
        status = "infeasible" if solution is None else solution.status
        assert status == highs_answer(problem)[0], seed
        if status == "optimal" and presolver.stack.has_basis:
            assert_optimal_basis(problem, solution)
            assert_vertex(problem, solution.values, solution.states)
            seen.update(rules_used(presolver))
        elif status == "optimal":
            assert_optimal(problem, solution)
        elif status == "infeasible" and solution is not None:
            assert solution.farkas is not None, seed
            seen["proof"] += 1
    assert min(seen[name] for name in (*RULES, "proof")) >= 3, seen


def test_a_basis_that_sparsification_spoils_is_mended():
    """The equation holds with its dear variables at zero, so it is basic while the next row is active."""
    equation = np.array([1, -2, 3, -1, 2, -3, 0, 0, 0])
    A = [equation, 2 * equation + [0, 0, 0, 0, 0, 0, 1, 3, 2], [1, 1, 0, 2, 0, 1, 3, 1, 2]]
    c = [50, 51, 52, 53, 54, 55, 2, 2, 3]
    problem = Problem(c, A, lower=[0] * 9, upper=[1] * 9, row_lower=[0, 2, 2], row_upper=[0, INF, INF])
    presolver, solution = postsolved(problem)
    assert presolver.needs_pivots
    assert_optimal(problem, solution)
    result = solve(problem, backend="sparse")
    assert_optimal_basis(problem, Solution("optimal", result.values, result.multipliers, result.state_codes))


def test_an_answer_that_is_not_basic_is_restored():
    for seed in range(150):
        problem = repetitive_lp(seed, (0, 0, 1, 2, 5))
        presolver = Presolver(problem)
        reduced = presolver.run(bool)
        if reduced is None or not reduced.n:
            continue
        inner = solve(reduced, ["Presolve No", "Method Barrier", "Crossover No"], backend="sparse")
        if inner.status == "optimal":
            whole = presolver.restored(
                Solution("optimal", inner.values, inner.multipliers, inner.state_codes)
            )
            assert residuals(problem, whole.values[: problem.n], whole.multipliers).worst < 1e-7, seed


def test_with_integers_the_optimum_is_kept():
    seen = Counter()
    for seed in range(150):
        lp = repetitive_lp(seed, (0, 0, 1, 2, 5))
        problem = lp.replaced(integers=np.arange(seed % 3 == 0, lp.n, 1 + seed % 2, dtype=np.int32))
        presolver = Presolver(problem)
        presolver.run(bool)
        seen.update(rules_used(presolver))
        on, off = (solve(problem, [f"Presolve {word}"]) for word in ("Yes", "No"))
        assert on.status == off.status, seed
        assert not on.success or on.objective == pytest.approx(off.objective, abs=1e-7), seed
    assert min(seen[name] for name in RULES) >= 3, seen


def transportation(size, surplus=0.0, unit=1.0):
    """Its equations have rank 2 size - 1, and agree only without a surplus."""
    A = np.vstack((np.kron(np.eye(size), np.ones(size)), np.kron(np.ones(size), np.eye(size))))
    rhs = unit * np.r_[3 + surplus, np.full(2 * size - 1, 3.0)]
    c = np.random.default_rng(size).integers(1, 50, size**2)
    return Problem(c, A, lower=np.zeros(size**2), upper=np.full(size**2, unit), row_lower=rhs, row_upper=rhs)


@pytest.mark.parametrize("unit", [1e-12, 0.1, 1e12])
def test_what_is_left_of_the_equations_has_full_rank(unit):
    reduced = Presolver(transportation(8, unit=unit)).run(bool)
    assert reduced.m == 15 == np.linalg.matrix_rank(dense(reduced.A))


def test_equations_that_disagree_are_proved_infeasible():
    problem = transportation(8, surplus=0.5)
    assert Presolver(problem).run(bool) is None
    result = solve(problem, backend="sparse")
    assert result.status == "infeasible"
    assert_proof(result)


@pytest.mark.parametrize(("surplus", "unit"), [(1e-9, 1.0), (0.5, 1e-12)])
def test_a_doubtful_disagreement_is_left_to_the_solver(surplus, unit):
    assert Presolver(transportation(8, surplus, unit)).run(bool).m == 16


def test_nearly_dependent_equations_stay():
    problem = transportation(8)
    A = dense(problem.A).copy()
    A[0, 0] += 1e-10
    assert Presolver(problem.replaced(A=A)).run(bool).m == 16
