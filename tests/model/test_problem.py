import numpy as np
import pytest
import scipy.sparse

from qpsolve import InputError, Problem, solve


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "no variables"),
        ({"c": [1, np.nan]}, r"c\[1\] is nan"),
        ({"c": [1, 2], "A": [[1, 2, 3]]}, r"c must have shape \(3,\), not \(2,\)"),
        ({"A": [1, 2]}, "A must have two dimensions"),
        ({"A": [[1, 2], [3]]}, "A must be an array of real numbers"),
        ({"A": [[1j]]}, "A must be an array of real numbers"),
        ({"A": scipy.sparse.csr_matrix([[0, np.inf]])}, r"A\[0, 1\] is inf"),
        ({"A": [[1, 2]], "row_lower": [1, 2]}, "row_lower must have shape"),
        ({"c": [1], "upper": [np.nan]}, r"upper\[0\] is nan"),
        ({"hessian": [[1, 2], [0, 1]]}, "not symmetric"),
        ({"A": [[1, 2]], "hessian": [[1]]}, "hessian must have shape"),
        ({"data": [[1, 2]]}, "data and observations go together"),
        ({"data": [[1, 2]], "observations": [1, 2]}, "observations must have shape"),
        ({"hessian_factor": [[1, 2]], "kx": [1, 1]}, "kx holds 1 more than once"),
        ({"hessian_factor": [[1, 2]], "kx": [1]}, "kx must be a permutation"),
        ({"c": [1], "hessian": lambda x: 1 / 0}, "raised ZeroDivisionError"),
        ({"c": [1], "hessian": lambda x: x + 1}, "not linear"),
        ({"c": [1], "hessian": lambda x: [1, 2]}, "must return shape"),
        ({"c": [1], "integers": [1]}, "integers holds 1"),
        ({"c": [1, 1], "variable_names": ["a", "a"]}, "'a' more than once"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        Problem(**arguments)


def test_a_variable_fixed_at_infinity_is_refused():
    with pytest.raises(InputError, match="variable 'x2' at infinity"):
        solve(Problem([1, 1], lower=[0, 1e20], upper=[1, 1e20]))


def test_inputs_are_copied_and_never_changed():
    c, upper = np.array([1.0, 2.0]), np.array([1e30, 3.0])
    problem = Problem(c, [[1, 1]], lower=0, upper=upper, row_upper=4, maximize=True)
    c[:] = 0
    assert solve(problem).objective == pytest.approx(7)
    assert problem.c.tolist() == [1, 2] and problem.upper.tolist() == upper.tolist() == [1e30, 3]
