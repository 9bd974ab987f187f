"""None among bounds is no bound."""

from math import inf, nan

import numpy as np
import pytest

from qpsolve import InputError, Problem, Solver, solve

CONTAINERS = [list, tuple, lambda items: np.array(items, object)]


@pytest.mark.parametrize("make", CONTAINERS)
def test_in_a_new_problem_a_changed_one_and_an_update(make):
    low, high = make([None, 1]), make([2, None])
    bounds = {"lower": low, "upper": high, "row_lower": low, "row_upper": high}
    boxed = Problem([1, 1], np.eye(2), lower=0, upper=5, row_lower=0, row_upper=5)
    solver = Solver(boxed)
    solver.update(**bounds)
    for problem in Problem([1, 1], np.eye(2), **bounds), boxed.changed(**bounds), solver.problem:
        assert problem.all_lower.tolist() == [-inf, 1, -inf, 1]
        assert problem.all_upper.tolist() == [2, inf, 2, inf]
    assert list(low) == [None, 1]


@pytest.mark.parametrize("make", CONTAINERS)
def test_in_added_rows_and_columns(make):
    solver = Solver(Problem([1], lower=0))
    solver.add_columns([1, 1], None, make([None, 1]), make([2, None]))
    solver.add_rows(np.ones((2, 3)), make([None, 3]), make([4, None]))
    assert solver.problem.all_lower.tolist() == [0, -inf, 1, -inf, 3]
    assert solver.problem.all_upper.tolist() == [inf, 2, inf, 4, inf]


def test_in_lazy_rows():
    def rows(x):
        return (np.eye(2), [1, None], [None, 2]) if x[0] < 0.5 else None

    assert solve(Problem([1, -1], lower=0, upper=5), lazy=rows).x.tolist() == [1, 2]


def test_nan_is_refused_beside_none_and_none_among_costs():
    with pytest.raises(InputError, match=r"upper\[1\] is nan"):
        Problem([1, 1], upper=[None, nan])
    with pytest.raises(InputError, match=r"lower\[1\] is nan"):
        Solver(Problem([1, 1])).update(lower=[None, nan])
    with pytest.raises(InputError, match=r"c\[0\]"):
        Problem([None, 1])


def test_an_integer_beyond_every_float_is_refused():
    with pytest.raises(InputError, match="upper must be an array of real numbers"):
        Problem([1], upper=[10**400])
