import numpy as np
import pytest
import scipy.sparse

from qpsolve import InputError, Problem, solve


def control(steps):
    """Twelve states and four inputs, tied from step to step by dense dynamics."""
    dynamics = np.random.default_rng(0).normal(size=(12, 16))
    A = np.kron(np.eye(steps), np.eye(12, 16)) + np.kron(np.eye(steps, k=-1), dynamics)
    return Problem(np.ones(16 * steps), A, hessian=np.eye(16 * steps), row_lower=0, row_upper=0)


def lp(n):
    return Problem(np.ones(n), np.ones((1, n)), lower=0, row_lower=1)


@pytest.mark.parametrize(
    ("problem", "options", "routine"),
    [
        (lp(99), [], "e04mff"),
        (lp(100), [], "e04nkf"),
        (lp(5), ["Crash Option 0"], "e04nkf"),
        (lp(5), ["Presolve No"], "e04nkf"),
        (lp(200), ["Minimum Sum of Infeasibilities Yes"], "e04mff"),
        (lp(5), ["Feasibility Phase Iteration Limit 9"], "e04nff"),
        (Problem(hessian=np.eye(3)), [], "e04nff"),
        (Problem(hessian=np.eye(300)), [], "e04nkf"),
        (Problem(hessian=np.eye(200) + 1), [], "e04nff"),
        (control(5), [], "e04nff"),
        (control(30), [], "e04nkf"),
        (Problem(hessian=np.eye(3)), ["Method Barrier"], "e04nkf"),
        (Problem(hessian=np.eye(3)), ["Hessian Yes"], "e04ncf"),
        (Problem(hessian=-scipy.sparse.eye(200), lower=0, upper=1), [], "e04nff"),
        (Problem(data=np.eye(200), observations=np.ones(200)), [], "e04ncf"),
    ],
)
def test_the_nearest_routine(problem, options, routine):
    result = solve(problem, options)
    assert (result.routine, result.success, result.warnings) == (routine, True, [])


def test_an_option_that_cannot_apply_is_named_once():
    assert solve(lp(5), ["Crash Option 0"], backend="dense").warnings == [
        "options: Crash Option does not apply to this problem on the dense backend"
    ]
    assert solve(lp(5), ["Node Limit 1"]).warnings[0].endswith("to a problem without integers")
    assert solve(lp(5), ["Node Limit 1"], routine="e04mff").warnings[0].endswith("to E04MFF")
    assert solve(lp(5), ["Method Dual"], routine="e04mff").warnings[0].endswith("when a routine is asked for")


def test_a_routine_and_a_backend_must_agree():
    with pytest.raises(InputError, match="E04MFF is a dense routine"):
        solve(lp(5), routine="e04mff", backend="sparse")


def test_a_dense_request_that_cannot_fit_is_refused_before_any_work():
    with pytest.raises(InputError, match=r"1,000,000 variables .* GiB.*--backend sparse"):
        solve(Problem(np.ones(10**6)), backend="dense")
