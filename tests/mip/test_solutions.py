"""Keep Solutions, partial starts and `is_feasible`."""

import copy
import json
import pickle

import numpy as np
import pytest

import qpsolve
from qpsolve import InputError, Problem
from qpsolve.model import feasibility
from qpsolve.model.optimality import STRICT
from tests.mip.parts import knapsacks
from tests.support import DIET, SAMPLES, cli, printed, write

nan = np.nan


@pytest.mark.parametrize("routine", [None, "h02cef"])
@pytest.mark.parametrize("maximize", [False, True])
def test_kept_solutions_are_feasible_distinct_and_in_order(routine, maximize):
    problem = knapsacks(2, n=16)
    problem = problem.replaced(c=-problem.c, maximize=True) if maximize else problem
    result = qpsolve.solve(problem, ["Keep Solutions 3"], np.zeros(16), routine=routine)
    values = [solution.objective for solution in result.solutions]
    assert len({tuple(x) for _, x in result.solutions}) == 3 and values == sorted(values, reverse=maximize)
    assert values[0] == result.objective and (result.solutions[0].x == result.x).all()
    for objective, x in result.solutions:
        assert objective == problem.c @ x and set(x) <= {0, 1} and (problem.A @ x <= problem.row_upper).all()


def test_the_search_and_the_printout_stay_as_they_are():
    plain, plain_printout, _ = printed(knapsacks(0, n=18), [], np.zeros(18))
    result, printout, _ = printed(knapsacks(0, n=18), ["Keep Solutions 50"], np.zeros(18))
    assert printout[printout.index("Parameters") :] == plain_printout[plain_printout.index("Parameters") :]
    assert result.work == plain.work and plain.solutions == [] and len(result.solutions) > 1


def test_a_point_that_never_led_counts():
    result = qpsolve.solve(knapsacks(0, n=12), ["Keep Solutions 50", "Cutoff -1"], np.zeros(12))
    assert "not used" in result.warnings[0] and not result.solutions[-1].x.any()


def test_solutions_in_json():
    arguments = SAMPLES / "h02cef.qps", "--json", "-"
    document = json.loads(cli(*arguments, "-s", "Keep Solutions = 2").stdout)
    x = [variable["value"] for variable in document["variables"]]
    assert document["solutions"][0] == {"objective": document["objective"], "x": x}
    assert document["is_feasible"] is True and "solutions" not in json.loads(cli(*arguments).stdout)


def assignment(size=6):
    rows = np.r_[np.kron(np.eye(size), np.ones(size)), np.tile(np.eye(size), size)]
    costs = np.random.default_rng(0).random(size**2) + 5 * np.eye(size).ravel()
    return Problem(costs, rows, lower=0, upper=1, row_lower=1, row_upper=1, integers=range(size**2))


@pytest.mark.parametrize("form", ["array", "mapping", "file"])
def test_a_partial_start_is_completed(form):
    problem = assignment()
    start = {"x1": 1, "x8": 1}
    if form == "array":
        start = np.where(np.isin(range(36), (0, 7)), 1, nan)
    elif form == "file":
        start = qpsolve.read_start(write("part.sol", "x1 1\nx8 1\n"), problem)
    result = qpsolve.solve(problem, ["Node Limit 0"], start)
    assert result.is_feasible and result.x[0] == result.x[7] == 1 and not result.warnings
    assert qpsolve.solve(problem, start=start).objective == pytest.approx(qpsolve.solve(problem).objective)


def test_zeros_for_what_is_left_out_come_first():
    result = qpsolve.solve(knapsacks(0), ["Solution Limit 1"], {"x2": 1})
    assert np.flatnonzero(result.x).tolist() == [1]


@pytest.mark.parametrize(("given", "completed"), [(4.0, [1, 4, 4]), (4.5, [1, 9, 9])])
def test_continuous_values_guide_the_completion_if_they_can(given, completed):
    problem = Problem(
        [1, -1, 0], [[0, 1, -1], [0, 1, 0]], lower=0, upper=9, row_lower=[0, 1], row_upper=[0, 9]
    )
    problem = problem.replaced(integers=np.array([0, 1], np.int32))
    assert qpsolve.solve(problem, ["Solution Limit 1"], [1, nan, given]).x.tolist() == completed


def test_a_partial_start_that_cannot_be_completed_is_passed_over():
    result = qpsolve.solve(assignment(), start={"x1": 1, "x2": 1})
    assert result.status == "optimal" and "not used" in result.warnings[0]


@pytest.mark.parametrize(
    ("start", "routine", "message"),
    [
        ({"y": 1}, None, "no variable 'y'"),
        ({"x1": "one"}, None, "not a number"),
        ({"x1": np.inf}, None, "is inf"),
        (np.full(36, nan), "h02cef", "H02CEF takes no partial start"),
    ],
)
def test_a_bad_partial_start(start, routine, message):
    with pytest.raises(InputError, match=message):
        qpsolve.solve(assignment(), start=start, routine=routine)


def test_is_feasible_whatever_the_status():
    diet, stop = qpsolve.read(DIET), ["Iteration Limit 0"]
    odd = Problem([1, 1], [[2, 2]], lower=0, upper=5, row_lower=3, row_upper=3, integers=[0, 1])
    outcomes = [
        (qpsolve.solve(diet), "optimal", True),
        (qpsolve.solve(diet, stop, np.zeros(6), routine="e04mff"), "iteration_limit", False),
        (qpsolve.solve(diet, ["Time Limit 0"], diet.upper), "time_limit", True),
        (qpsolve.solve(Problem([-1], lower=0)), "unbounded", True),
        (qpsolve.solve(odd), "infeasible", False),  # x satisfies the rows, but is not whole
        (qpsolve.solve(knapsacks(0), ["Node Limit 1"]), "node_limit", True),
        (qpsolve.solve(assignment(), ["Node Limit 0"]), "node_limit", False),
    ]
    for result, status, is_feasible in outcomes:
        copied = pickle.loads(pickle.dumps(result))
        assert (result.status, result.is_feasible, copied.is_feasible) == (status, is_feasible, is_feasible)


@pytest.mark.parametrize("hessian", [None, np.eye(2)])
def test_is_feasible_of_a_solvers_results(hessian):
    solver = qpsolve.Solver(Problem([1, 1], [[1, 1]], hessian=hessian, lower=0, upper=1, row_lower=1))
    results = []
    for limit in 1, 1.5, 3, 1:
        solver.update(row_lower=limit)
        results.append(solver.solve())
    assert [copy.copy(result).is_feasible for result in results[::-1]] == [True, False, True, True]
    solver.update(row_lower=3)
    assert solver.solve().is_feasible is False and solver.solve(["Iteration Limit 0"]).is_feasible is False


def test_all_three_with_disjunctions():
    problem = Problem(
        [3, 2, 1],
        [[1, 1, 1]],
        lower=[2, 0, 0],
        upper=4,
        row_lower=5,
        semicontinuous=[0],
        sos=[(1, [1, 2], None)],
    )
    result = qpsolve.solve(problem, ["Keep Solutions 5"], {"x2": 3})
    assert [(objective, x.tolist()) for objective, x in result.solutions] == [(9, [2, 0, 3]), (12, [2, 3, 0])]
    for start, is_feasible in ([2, 0, 3], True), ([1, 0, 4], False), ([0, 2, 3], False):
        assert feasibility.is_feasible(problem, np.array(start, float), 1e-6, STRICT) == is_feasible
    assert not qpsolve.solve(problem.changed(row_lower=9)).is_feasible


def test_a_kept_solution_is_a_start():
    knapsack = qpsolve.Problem([-10, -13, -7], [[4, 6, 3]], row_upper=9, lower=0, upper=1, integers=range(3))
    options = {"Keep Solutions": 8}
    worst = qpsolve.solve(knapsack, options, start=[0, 0, 1]).solutions[-1]
    assert qpsolve.solve(knapsack, options, start=worst).solutions[-1].x.tolist() == [0, 0, 1]
