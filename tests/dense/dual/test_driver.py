"""The dual method, and its hand-over to the primal method."""

import numpy as np
import pytest

from qpsolve import Problem, solve
from tests.dense.shapes import each_shape
from tests.support import (
    assert_optimal,
    assert_proof,
    convex_qp,
    printed,
)


@each_shape
@pytest.mark.parametrize("n", [20, 160])
def test_the_dual_method_or_its_fallback(n, shape):
    for seed in range(6 if n < 100 else 2):
        problem, objective = convex_qp(seed, **({"m": n} | shape | {"n": n}))
        result, text, _ = printed(problem, ["Method Dual"], backend="dense")
        assert result.objective == pytest.approx(objective, rel=1e-7)
        assert_optimal(result)
        assert ("Dual active-set" in text) == ("rank" not in shape) == (not result.warnings)


def test_the_dual_method_hands_an_infeasible_problem_to_the_primal():
    problem = Problem([1, 1], [[1, 1], [1, 1]], hessian=np.eye(2), row_lower=[3, -9], row_upper=[9, 2])
    assert_proof(solve(problem, ["Method Dual"], backend="dense"))
