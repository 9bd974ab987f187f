import pytest

from qpsolve import InputError, Problem, read, solve
from qpsolve.dispatch import run
from tests.support import DIET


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


def test_the_api_is_silent(capfd):
    assert solve(read(DIET), ["Scale Option 9"]).warnings
    assert capfd.readouterr() == ("", "")
