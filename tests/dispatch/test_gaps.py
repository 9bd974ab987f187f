"""The gap options on problems without integers."""

import pytest

from qpsolve import Problem, Solver, solve

GAPS = {"Relative Gap": 0.1, "Absolute Gap": 1}
ROWS = {"A": [[1, 1]], "row_upper": 2, "lower": 0}
LP = Problem([-2, -6], **ROWS)
QP = Problem([-2, -6], hessian=[[2, 0], [0, 2]], **ROWS)


def course(result):
    return result.warnings, result.routine, result.method, result.iterations, result.objective


@pytest.mark.parametrize("backend", ["auto", "dense", "sparse"])
@pytest.mark.parametrize("problem", [LP, QP])
def test_they_change_nothing(problem, backend):
    assert course(solve(problem, GAPS, backend=backend)) == course(solve(problem, backend=backend))
    plain, lasting, passing = (Solver(problem, options, backend=backend) for options in (None, GAPS, None))
    for c in [-2, -6], [-6, -2], [-1, -1]:
        for solver in plain, lasting, passing:
            solver.update(c=c)
        assert course(plain.solve()) == course(lasting.solve()) == course(passing.solve(GAPS))


def test_a_routine_that_lacks_them_warns():
    expected = [f"options: {keyword} does not apply to E04MFF" for keyword in GAPS]
    assert solve(LP, GAPS, routine="e04mff").warnings == expected


def test_a_negative_gap_warns():
    assert "Relative Gap" in solve(LP, {"Relative Gap": -1}).warnings[0]
