"""ISTATE on entry and on exit, in each routine's own numbers."""

import pytest

from qpsolve import InputError, Problem, Start, read, solve
from tests.support import DIET

# At the minimum, x = (0, 2, 1, 1): on a lower bound, on an upper bound, free, fixed; one row is active.
PROBLEM = Problem(
    [1, -1, 1, 0],
    [[0, 0, 1, 1], [1, 1, 1, 0]],
    lower=[0, 0, -9, 1],
    upper=[2, 2, 9, 1],
    row_lower=[2, -9],
    row_upper=[9, 9],
)
DENSE, SPARSE = [1, 2, 0, 3, 1, 0], [0, 1, 3, 0, 0, 3]
each_routine = pytest.mark.parametrize(
    ("routine", "istate"), [("e04mff", DENSE), ("e04nff", DENSE), ("e04ncf", DENSE), ("e04nkf", SPARSE)]
)


@each_routine
def test_istate_on_exit(routine, istate):
    assert solve(PROBLEM, routine=routine).istate.tolist() == istate


@each_routine
def test_istate_on_entry_is_a_warm_start(routine, istate):
    result = solve(PROBLEM, start=Start([1, 1, 1, 1], istate=istate), routine=routine)
    assert result.iterations == 0 and result.x.tolist() == [0, 2, 1, 1]


def test_violated_constraints_are_negative_on_exit_and_released_on_entry():
    problem = Problem([1], [[1], [1]], lower=0, upper=0, row_lower=[1, -9], row_upper=[9, -1])
    result = solve(problem, routine="e04mff")
    assert result.istate.tolist() == [3, -2, -1]
    again = solve(problem, start=Start(result.x, istate=result.istate), routine="e04mff")
    assert (again.status, again.sinf) == ("infeasible", 2)


@pytest.mark.parametrize(
    ("routine", "start", "message"),
    [
        (None, Start(istate=DENSE), "istate needs a routine"),
        ("e04mff", Start(states=SPARSE, istate=DENSE), "and no states"),
        ("e04mff", Start(istate=DENSE[:4]), "istate must hold 6 numbers"),
        ("e04mff", Start(istate=[0, 5, 0, 0, 0, 0]), "istate is 5 for variable 'x2'; use -2 to 4"),
        ("e04nkf", Start(istate=[0, 0, 0, 0, 0, 4]), "istate is 4 for constraint 'r2'; use 0 to 3"),
        ("e04nkf", Start(istate=[0, 0, 0, 6]), "use 0 to 5"),
        ("e04nkf", Start(istate=[0, 0, 0, 0.5]), "istate is 0.5"),
    ],
)
def test_mistakes(routine, start, message):
    with pytest.raises(InputError, match=message):
        solve(PROBLEM, start=start, routine=routine)


@pytest.mark.parametrize(("backend", "count"), [("dense", 1), ("sparse", 0)])
def test_hints_that_cannot_be_used_are_reported(backend, count):
    result = solve(read(DIET), start=Start(states=[0, 0, 0, 3, 3, 0]), backend=backend)
    assert result.objective == pytest.approx(92.5)
    assert sum("hints" in warning for warning in result.warnings) == count
