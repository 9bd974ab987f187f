"""Postsolve by itself, and the checks on what it gives."""

import numpy as np
import pytest

from qpsolve import solve
from qpsolve.model.matrices import dense
from qpsolve.model.optimality import residuals
from qpsolve.model.solution import Solution
from qpsolve.model.states import BASIC
from qpsolve.presolve.driver import Presolver
from tests.support import highs_answer


def postsolved(problem):
    """The presolver, and the restored solution if there is one."""
    presolver = Presolver(problem)
    reduced = presolver.run(lambda: False)
    if reduced is None:
        return presolver, None
    if not reduced.n:
        return presolver, presolver.restored(
            Solution("optimal", *np.zeros((2, reduced.m)), np.full(reduced.m, BASIC))
        )
    inner = solve(reduced, ["Presolve No"], backend="sparse")
    solution = Solution(inner.status, inner.values, inner.multipliers, inner.state_codes, farkas=inner.farkas)
    return presolver, presolver.restored(solution)


def assert_optimal(problem, solution):
    assert residuals(problem, solution.values[: problem.n], solution.multipliers).worst < 1e-10
    assert problem.objective(solution.values[: problem.n]) == pytest.approx(highs_answer(problem)[1])


def assert_optimal_basis(problem, solution):
    assert_optimal(problem, solution)
    basic = solution.states == BASIC
    columns = np.hstack((dense(problem.A), -np.eye(problem.m)))[:, basic]
    assert basic.sum() == problem.m == (np.linalg.matrix_rank(columns) if problem.m else 0)
    assert not solution.multipliers[basic].any()
