import pytest

from qpsolve import InputError, Problem, read, solve
from qpsolve.dispatch import run
from qpsolve.model.solution import unsolved
from qpsolve.runtime.stops import OUTCOMES, STALLED
from tests.support import DIET, printed


def test_a_backends_wrong_answer_is_never_called_optimal(monkeypatch):
    honest = run.run_backend

    def careless(*arguments):
        solution = honest(*arguments)
        solution.values[3] += 0.001
        return solution

    monkeypatch.setattr(run, "run_backend", careless)
    result = solve(read(DIET), routine="e04nkf")
    assert (result.status, result.ifail, result.exit_code) == ("numerical_error", 8, 6)


def test_crossed_bounds_name_their_item():
    problem = Problem([1, 1], lower=[0, 2], upper=1)
    result = solve(problem)
    assert (result.status, result.farkas) == ("infeasible", None) and "variable 'x2'" in result.message
    with pytest.raises(InputError, match=r"variable 'x2'.*IFAIL = 7"):
        solve(problem, routine="e04nkf")


@pytest.mark.parametrize(("routine", "ifail"), [("e04mff", 6), ("e04ncf", 6), ("e04nkf", 7), ("h02cef", 1)])
def test_equal_infinite_bounds_are_the_routines_input_error(routine, ifail):
    with pytest.raises(InputError, match=rf"variable 'x1'.*IFAIL = {ifail}"):
        solve(Problem([1], lower=1e25, upper=1e25), routine=routine)


def test_a_stall_is_e04ncfs_cycling(monkeypatch):
    def stalled(plan, *_):
        status, detail = OUTCOMES[STALLED]
        return unsolved(plan.problem, plan.guess.x, status, "", detail)

    monkeypatch.setattr(run, "run_backend", stalled)
    result, text, _ = printed(read(DIET), routine="e04ncf")
    assert (result.ifail, result.exit_code) == (5, 6) and "without changing x" in text


def test_the_api_is_silent(capfd):
    assert solve(read(DIET), ["Scale Option 9"]).warnings
    assert capfd.readouterr() == ("", "")
