"""Each rule fires, and postsolve alone gives an optimal basis of the original problem."""

import numpy as np
import pytest

from qpsolve import Problem, solve
from qpsolve.model.optimality import residuals
from tests.presolve.support import assert_optimal, assert_optimal_basis, postsolved
from tests.support import assert_proof, highs_answer, random_lp

INF = np.inf
CORE = [[1, 2, 1], [3, 1, 2]]  # which no rule touches, with x in [0, 4] and both rows in [2, 5]
WIDE = [[1, 2, -1, 3, -2, 1], [3, -1, 2, -2, 1, 3], [2, 3, 3, 1, -3, -1]]


def around_core(c=(1, 1.5, 2), rows=(), row_bounds=(), column=None, bounds=(0, 4)):
    A = np.array([*CORE, *(row[:3] for row in rows)], float)
    lower, upper = [0, 0, 0], [4, 4, 4]
    if column is not None:
        A = np.column_stack((A, column))
        lower, upper = [*lower, bounds[0]], [*upper, bounds[1]]
    row_lower, row_upper = zip((2, 5), (2, 5), *row_bounds, strict=True)
    return Problem(c, A, lower=lower, upper=upper, row_lower=row_lower, row_upper=row_upper)


def in_a_box(A, widths):
    """The rows pass through the centre of the box, or within these distances of it."""
    A, widths = np.array(A, float), np.array(widths, float)
    return Problem(range(1, 7), A, lower=[-1] * 6, upper=[1] * 6, row_lower=-widths, row_upper=widths)


CASES = {
    "empty row": ("RedundantRows", around_core(rows=[[0, 0, 0]], row_bounds=[(-1, 1)])),
    "redundant row": ("RedundantRows", around_core(rows=[[1, 1, 1]], row_bounds=[(-INF, 12)])),
    "singleton row": ("SingletonRows", around_core(rows=[[0, 0, -2]], row_bounds=[(-INF, -1)])),
    "forcing row": ("ForcingRows", around_core(rows=[[1, 2, 0]], row_bounds=[(-INF, 0)])),
    "parallel row": ("ParallelRows", around_core(rows=[[-2, -4, -2]], row_bounds=[(-20, -6)])),
    "fixed column": ("FixedColumns", around_core((1, 1.5, 2, 3), column=[1, 1], bounds=(0.5, 0.5))),
    "empty column": ("DominatedColumns", around_core((1, 1.5, 2, -3), column=[0, 0])),
    "dominated column": (
        "DominatedColumns",
        around_core((1, 1.5, 2, 3), [[1, 1, -1]], [(-INF, 0.5)], [0, 0, 1]),
    ),
    "free singleton": (
        "FreeColumns",
        around_core((1, 1.5, 2, 0.1), [[1, 1, 1]], [(20, 20)], [0, 0, 2], (0, 99)),
    ),
    "free singleton, inequality": (
        "FreeColumns",
        around_core((1, 1.5, 2, 0.1), [[1, 1, 1]], [(20, INF)], [0, 0, 2], (0, 99)),
    ),
    "free column": (
        "FreeColumns",
        around_core((1, 1.5, 2, 1), [[1, 1, 1]], [(2, 2)], [1, 2, 2], (-INF, INF)),
    ),
    "free column, one row in its way": (
        "FreeColumns",
        around_core(
            (1, 1.5, 2, -0.5), [[1, 1, 1], [1, -2, 1]], [(3, INF), (-INF, 1)], [0, 0, -1, -1], (-9, 9)
        ),
    ),
    "doubleton equation": (
        "DoubletonEquations",
        around_core((1, 1.5, 2, -5), [[0, 0, 1]], [(1, 1)], [1, -1, 2], (-9, 0.25)),
    ),
    "merged columns": ("ParallelColumns", around_core((1, 1.5, 2, -2), column=[-2, -6], bounds=(-1, 0.5))),
    "dominated parallel column": (
        "ParallelColumns",
        around_core((1, 1.5, 2, 1), column=[2, 6], bounds=(0, INF)),
    ),
    "parallel column with an implied bound": (
        "ParallelColumns",
        around_core((1, 1.5, 2, 3), column=[2, 6]),
    ),
    "implied row": ("ImpliedRows", around_core(rows=[[3, 2, 1]], row_bounds=[(-INF, 13)])),
    "dependent equation": ("DependentEquations", in_a_box([*WIDE, np.sum(WIDE[:2], axis=0)], [0, 0, 0, 0])),
    "cancellation": ("Sparsification", in_a_box([*WIDE[1:], [2, -1, 2, -2, 1, 3]], [0, 1, 1])),
    "slack column": ("SlackColumns", around_core((1, 1.5, 2, 0), [[1, 3, 2]], [(5, 5)], [0, 0, 2], (0, 1))),
}


def test_the_core_is_irreducible():
    assert not postsolved(around_core())[0].stack.top


@pytest.mark.parametrize(("rule", "problem"), CASES.values(), ids=CASES)
def test_the_rule_fires_and_is_undone(rule, problem):
    presolver, solution = postsolved(problem)
    assert rule in {type(used).__name__ for used in presolver.rules if used.applied}
    assert_optimal_basis(problem, solution)


def test_random_lps():
    fired, proofs = set(), 0
    for seed in range(1500):
        problem = random_lp(seed, 12 if seed % 4 else 30).as_minimization()
        presolver, solution = postsolved(problem)
        fired |= {type(rule).__name__ for rule in presolver.rules if rule.applied}
        status = "infeasible" if solution is None else solution.status
        assert status == highs_answer(problem)[0], seed
        if status == "optimal":
            (assert_optimal_basis if presolver.stack.has_basis else assert_optimal)(problem, solution)
        proofs += solution is not None and solution.farkas is not None
    # In problems so small, substitution finds the dependent equations first.
    assert fired | {"DependentEquations"} == {rule for rule, _ in CASES.values()} and proofs > 20


def test_the_same_answer_with_and_without_presolve():
    for seed in range(300):
        problem = random_lp(seed, 25)
        on, off = (solve(problem, [f"Presolve {word}"]) for word in ("Yes", "No"))
        assert on.status == off.status
        if on.success:
            assert on.objective == pytest.approx(off.objective)
            assert solve(problem, None, on, backend="sparse").iterations == 0
        else:
            assert_proof(on)


def test_random_qps():
    reduced = 0
    for seed in range(600):
        lp = random_lp(seed).as_minimization()
        F = np.random.default_rng(seed).integers(-1, 2, (2, lp.n)) * (np.arange(lp.n) % 2.0)
        problem = lp.replaced(hessian=F.T @ F)
        presolver, solution = postsolved(problem)
        if solution is not None and solution.status == "optimal":
            assert residuals(problem, solution.values[: problem.n], solution.multipliers).worst < 1e-9, seed
            reduced += presolver.stack.top > 0
    assert reduced > 200
