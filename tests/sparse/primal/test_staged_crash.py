"""Crash Option 2, which satisfies the equalities first."""

import pytest

from qpsolve import Problem
from tests.sparse.monitoring import OBJECTIVE, PROBLEM
from tests.support import printed


@pytest.mark.parametrize("keywords", [{"routine": "e04nkf"}, {"backend": "sparse"}])
def test_crash_option_2_satisfies_the_equalities_first(keywords):
    for option in 1, 2:
        result, text, _ = printed(PROBLEM, [f"Crash Option {option}", "Itns 10000"], **keywords)
        assert result.objective == pytest.approx(OBJECTIVE, rel=1e-5)
        assert ("equality constraints)" in text) == (option == 2)


def test_only_a_routine_or_the_option_asks_for_stages():
    assert "equality constraints)" not in printed(PROBLEM, ["Method Primal"], backend="sparse")[1]


def test_equalities_that_cannot_be_satisfied():
    problem = Problem([1, 1], [[1, 1], [1, -1]], lower=0, upper=1, row_lower=[3, 1], row_upper=[3, 2])
    result, text, _ = printed(problem, [], routine="e04nkf")
    assert result.status == "infeasible" and "Feasible point" not in text
