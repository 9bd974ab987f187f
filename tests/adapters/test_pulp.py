from pathlib import Path

import numpy as np
import pulp
import pytest
from pulp.tests.bin_packing_problem import create_bin_packing_problem

from qpsolve.adapters import SolverWarning
from qpsolve.adapters.pulp import QPSOLVE
from tests.adapters.models import market_split

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def hard_problem(equations=False):
    A, b = market_split()
    problem = pulp.LpProblem("split", pulp.LpMaximize)
    x = [problem.add_variable(f"x{j}", cat="Binary") for j in range(A.shape[1])]
    problem += pulp.lpDot(A.sum(axis=0).tolist(), x)
    for row, side in zip(A.tolist(), b.tolist(), strict=True):
        problem += pulp.lpDot(row, x) == side if equations else pulp.lpDot(row, x) <= side
    return problem, x


def figures(problem):
    rows = problem.constraints()
    of_variables = [value for v in problem.variables() for value in (v.varValue, v.dj)]
    return [problem.objective.value(), *of_variables, *(value for r in rows for value in (r.slack, r.pi))]


@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
@pytest.mark.parametrize("seed", range(3))
def test_signs_are_those_of_cbc(sense, seed):
    random, problem = np.random.default_rng(seed), pulp.LpProblem("signs", sense)
    x = [problem.add_variable(f"x{j}", -2, 3) for j in range(6)]
    objective, *rows = (pulp.lpDot(row, x) for row in random.normal(size=(6, 6)).tolist())
    problem += objective + 5
    for row in rows[0] == 1, rows[1] <= 1, rows[2] + 1 <= 3, rows[3] >= -1, rows[4] >= -40:
        problem += row
    cbc = pulp.PULP_CBC_CMD(msg=False)
    if not cbc.available():
        pytest.skip("PuLP has no Cbc for this platform")
    problem.solve(cbc)
    expected = figures(problem)
    problem.solve(QPSOLVE(msg=False))
    assert figures(problem) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize(("kind", "best"), [("sos1", [0, 0, 0, 1]), ("sos2", [0, 0, 1, 1])])
def test_sets(kind, best):
    problem = pulp.LpProblem("sets", pulp.LpMaximize)
    x = [problem.add_variable(f"x{j}", 0, 1) for j in range(4)]
    problem += pulp.lpDot([3, 1, 2, 4], x)
    getattr(problem, kind)["set"] = {variable: j + 1 for j, variable in enumerate(x)}
    assert problem.solve(QPSOLVE(msg=False)) == pulp.LpStatusOptimal
    assert [variable.varValue for variable in x] == best


def test_a_limit_with_a_point():
    problem, _ = hard_problem()
    problem.solve(QPSOLVE(msg=False, maxNodes=1))
    assert (problem.status, problem.sol_status) == (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)
    assert problem.valid()


def test_a_limit_without_a_point_leaves_no_old_values():
    problem, x = hard_problem(equations=True)
    x[0].setInitialValue(1)
    problem.solve(QPSOLVE(msg=False, timeLimit=0.01))
    assert (problem.status, problem.sol_status) == (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)
    assert problem.solverModel.status == "time_limit" and x[0].varValue is None


@pytest.mark.parametrize("gap", [{"gapRel": 0.1}, {"gapAbs": 300}, {"options": ["Relative Gap = 0.1"]}])
def test_gaps(gap):
    problem, _ = hard_problem()
    problem.solve(QPSOLVE(msg=False, threads=2, **gap))
    assert problem.sol_status == pulp.LpSolutionOptimal and 0 < problem.solverModel.gap < 0.2


def test_a_start_is_the_first_point():
    problem, x = hard_problem()
    for j, variable in enumerate(x):
        variable.setInitialValue(int(j in (3, 7)))
    problem.solve(QPSOLVE(msg=False, warmStart=True, solution_limit=1))
    assert np.flatnonzero([variable.varValue for variable in x]).tolist() == [3, 7]


def test_bin_packing_gets_a_point():
    problem = create_bin_packing_problem(12, seed=99)
    problem.solve(QPSOLVE(msg=False, solution_limit=1))
    assert problem.status == pulp.LpStatusOptimal and problem.valid(1e-9)


def test_the_log(capsys):
    problem, _ = hard_problem()
    problem.solve(QPSOLVE(mip=False))
    assert "Status      optimal" in capsys.readouterr().out
    problem.solve(QPSOLVE(mip=False, logPath="log", print_level=10))
    assert capsys.readouterr().out == "" and "x29" in Path("log").read_text()


def test_options_that_are_unknown_or_do_not_apply():
    problem, _ = hard_problem()
    with pytest.raises(pulp.PulpSolverError, match=r"(?i)speed"):
        problem.solve(QPSOLVE(msg=False, speed=11))
    with pytest.warns(SolverWarning, match="Branching Strategy"):
        problem.solve(QPSOLVE(mip=False, msg=False, branching_strategy=1))


def test_the_defaults_of_the_command_line_solvers():
    problem, _ = hard_problem()
    solver = QPSOLVE(mip=False, msg=False, keepFiles=False, path=None, timeMode="elapsed")
    assert problem.solve(solver) == pulp.LpStatusOptimal


@pytest.mark.parametrize(
    "given", [{"keepFiles": True}, {"path": "cbc"}, {"timeMode": "cpu"}, {"options": [("Node Limit", 3)]}]
)
def test_other_arguments_are_refused_by_name(given):
    with pytest.raises(pulp.PulpSolverError, match=next(iter(given))):
        QPSOLVE(**given)
