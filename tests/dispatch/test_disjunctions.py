"""Semi-continuous variables, sets and indicators, as everything around the search sees them."""

import io
import json
import pickle

import numpy as np
import pytest

import qpsolve
from qpsolve.cli.stats import facts
from qpsolve.dispatch.conclude import conclude
from qpsolve.dispatch.plan import make_plan
from qpsolve.formats.results import write_json
from qpsolve.model.solution import Solution, Tally
from qpsolve.options.statements import as_options
from qpsolve.report.summary import sizes

INF = np.inf

# The demand of 4 is met by a, by one of b and c, or by d, which z = 0 limits to 1.
SUPPLY = qpsolve.Problem(
    [2, 1, 1.5, 3, 10],
    [[1, 1, 1, 1, 0], [0, 0, 0, 1, 0], [0, 1, 0, 0, 0]],
    lower=[5, 0, 0, 0, 0],
    upper=[INF, 3, 2, INF, 1],
    row_lower=[4, -INF, 7],
    row_upper=[INF, 1, INF],
    integers=[4],
    semicontinuous=[0],
    sos=[(1, [1, 2], None)],
    indicators=[(1, 4, 0), (2, 4, 1)],
    variable_names=list("abcdz"),
    constraint_names=["demand", "limit", "never"],
)
BEST = [0, 3, 0, 1, 0]


def plan_of(problem):
    return make_plan(problem, as_options(None), None, None, "auto")


def test_the_result_is_in_the_users_terms():
    result = qpsolve.solve(SUPPLY)
    assert (result.status, result.objective, result.warnings) == ("optimal", 6, [])
    assert result.values.tolist() == [*BEST, 4, 1, 3] and result.problem.has_disjunctions
    assert result.variable_multipliers + result.row_multipliers @ SUPPLY.A == pytest.approx(SUPPLY.c)
    assert result.row_multipliers[2] == 0 and pickle.loads(pickle.dumps(result)).residuals.worst < 1e-12


def test_the_tables_show_the_bounds_in_force():
    text = io.StringIO()
    qpsolve.solve(SUPPLY, printout=text)
    lines = {line.split()[0]: line.split() for line in text.getvalue().splitlines() if line.strip()}
    assert "5.0000" not in " ".join(lines["a"]) and lines["never"].count("None") == 2


def test_json_summary_and_stats_count_them():
    text = io.StringIO()
    write_json(qpsolve.solve(qpsolve.Problem([2], [[1]], lower=3, row_lower=1, semicontinuous=[0])), text)
    document = json.loads(text.getvalue())
    assert document["bound"] == pytest.approx(6, rel=1e-4) and len(document["variables"]) == 1
    assert sizes(qpsolve.solve(SUPPLY)).endswith(
        "1 semi-continuous variable, 1 special ordered set, 2 indicators"
    )
    shown = dict(facts(plan_of(SUPPLY)))
    assert (shown["Semi-continuous"], shown["Indicators"]) == ("1 (0 integer)", "2")
    assert shown["Ordered sets"] == "1 (1 SOS1, 0 SOS2), the longest of 2"


@pytest.mark.parametrize(
    ("x", "holds"),
    [(BEST, True), ([1, 3, 0, 0, 0], False), ([0, 3, 1, 0, 0], False), ([0, 2, 0, 2, 0], False)],
)
def test_the_final_check_knows_each_kind(x, holds):
    plan = plan_of(SUPPLY.without_objective())
    values = SUPPLY.with_rows(np.array(x, float))
    claim = Solution("optimal", values, np.zeros(8), np.full(8, 3, np.int32), tally=Tally(1, 0.0, True))
    assert conclude(plan.problem, plan.settings, claim).success == holds


def test_the_relaxation_drops_them():
    relaxed = SUPPLY.relaxed()
    assert not relaxed.is_discrete and qpsolve.solve(relaxed).x.tolist() == [0, 3, 1, 0, 0]
    assert SUPPLY.lower[0] == 5 and SUPPLY.row_lower[2] == 7


@pytest.mark.parametrize("routine", ["e04nkf", "e04mff", "h02cef"])
def test_routines_refuse_them_by_name(routine):
    with pytest.raises(qpsolve.InputError, match="semi-continuous variables, special ordered sets or indic"):
        qpsolve.solve(SUPPLY, routine=routine)


def test_crossed_and_infinite_bounds():
    assert qpsolve.solve(SUPPLY.changed(upper=[4, 3, 2, INF, 1])).x.tolist() == BEST
    assert qpsolve.solve(SUPPLY.changed(row_upper=[INF, 1, 6])).x.tolist() == BEST
    assert qpsolve.solve(SUPPLY.changed(lower=[5, 4, 0, 0, 0])).status == "infeasible"
    rising = qpsolve.Problem([-1], lower=2, upper=1e6, semicontinuous=[0])
    assert qpsolve.solve(rising).objective == -1e6
    assert qpsolve.solve(rising, {"Infinite Bound Size": 1e5}).status == "unbounded"


def test_explanations_and_ranging():
    too_little = SUPPLY.changed(upper=[1, 2, 2, 1, 1])
    result = qpsolve.solve(too_little, explain=True, ranging=True)
    assert (
        result.status == "infeasible" and "special ordered sets, indicators) are" in result.explanation.note
    )
    assert "semi-continuous" in result.ranging.note
    result = qpsolve.solve(too_little.changed(row_lower=[6, -INF, 7]), explain=True)
    assert {side.name for side in result.explanation.conflict} == {"demand", *"abcd"}
    assert len(result.farkas) == 8


@pytest.mark.parametrize(("start", "objective"), [([5, 0, 0, 0, 0], 10), ([0, 0, 1, 0, 0], None), (BEST, 6)])
def test_a_start_chooses_a_piece(start, objective):
    result = qpsolve.solve(SUPPLY, {"Node Limit": 0, "Presolve": "No"}, start)
    assert bool(result.warnings) if objective is None else result.objective == objective


def test_the_monitor_sees_the_users_variables():
    seen = []

    def monitor(state):
        seen.append({len(v) for v in (state.x, state.best_x, state.lower, state.upper) if v is not None})

    n = 6
    weights = np.random.default_rng(0).uniform(1, 2, (2, n))
    sets = [(1, [j, (j + 1) % n], None) for j in range(n)]
    cycle = qpsolve.Problem(
        -weights[0], np.eye(n) - np.roll(np.eye(n), 1, 1), lower=0, row_upper=weights[1], sos=sets
    )
    assert qpsolve.solve(cycle, monitor=monitor).objective == pytest.approx(qpsolve.solve(cycle).objective)
    assert seen and all(lengths == {n} for lengths in seen)


def test_a_small_definite_qp_takes_no_short_cut():
    problem = qpsolve.Problem([-2, -3], hessian=np.eye(2), sos=[(1, [0, 1], None)])
    solver = qpsolve.Solver(problem)
    assert qpsolve.solve(problem).x == pytest.approx([0, 3]) and solver.solve().x == pytest.approx([0, 3])
    solver.update(c=np.array([-4.0, -3.0]))
    assert solver.solve().x == pytest.approx([4, 0])


def test_a_solver_carries_them_through_changes():
    solver = qpsolve.Solver(SUPPLY)
    assert solver.solve().objective == 6
    with pytest.raises(qpsolve.InputError, match=r"indicators\[0\]"):
        solver.update(upper=np.array([INF, 3, 2, INF, 2]))
    solver.add_columns(2.5, [1, 0, 0], lower=0, upper=0.5)
    assert solver.solve().objective == 5.75
    solver.add_rows([0, 1, 0, 0, 0, 0], upper=2)
    assert solver.solve().objective == 10
    solver.delete_rows(1)
    assert solver.solve().objective == 7.75 and solver.problem.indicators.tolist() == [[1, 4, 1]]
    solver.delete_columns([0, 1])
    assert solver.solve().objective == 8.75


@pytest.mark.parametrize("deleted", range(5))
def test_a_deleted_variable_is_as_if_it_were_zero(deleted):
    chain = qpsolve.Problem([-1, -4, -1, -3, -1], lower=0, upper=1, sos=[(2, range(5), None)])
    for problem in SUPPLY, chain:
        solver = qpsolve.Solver(problem)
        solver.delete_columns(deleted)
        held = problem.changed(upper=np.where(np.arange(5) == deleted, 0, problem.upper))
        assert solver.solve().objective == qpsolve.solve(held).objective


def test_a_copy_shares_no_array():
    copy = SUPPLY.copied()
    assert not np.shares_memory(copy.sos[0].indices, SUPPLY.sos[0].indices)
    assert not np.shares_memory(copy.indicators, SUPPLY.indicators)


def test_is_feasible_knows_them():
    assert qpsolve.solve(SUPPLY).is_feasible and qpsolve.solve(SUPPLY, {"Node Limit": 0}, BEST).is_feasible
    assert not qpsolve.solve(SUPPLY.changed(upper=[1, 2, 2, 0, 1], lower=[2, 0, 0, 0, 0])).is_feasible


def test_a_partial_start_is_completed():
    result = qpsolve.solve(SUPPLY, {"Solution Limit": 1}, {"a": 6})
    assert not result.warnings and result.x[0] == 5


def test_lazy_rows_go_with_them():
    def at_most(limit):
        return lambda x: None if x[1] <= limit + 1e-9 else (np.eye(len(x))[1], -INF, limit)

    assert qpsolve.solve(SUPPLY, lazy=at_most(2)).x.tolist() == [5, 0, 0, 0, 0]
    rising = qpsolve.Problem([1, -1], lower=2, semicontinuous=[0, 1])
    assert qpsolve.solve(rising, lazy=at_most(50)).x.tolist() == [0, 50]
    assert qpsolve.solve(rising, lazy=lambda x: None).status == "unbounded"
