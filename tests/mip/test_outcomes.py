"""Limits, the monitor, and each way in which a search can end."""

import json
import tracemalloc

import numpy as np
import pytest

import qpsolve
from qpsolve.mip.heuristics.scheduler import Scheduler
from tests.support import SAMPLES, cli, printed

EXAMPLE, OPTIMUM = SAMPLES / "h02cef.qps", -1847518


def market_split(rows=3, n=24, spare=0):
    """Hard for every search. `spare` continuous columns make the problem large but no harder."""
    A = np.random.default_rng(1).integers(0, 100, (rows, n))
    half = A.sum(axis=1) // 2
    return qpsolve.Problem(
        np.r_[np.zeros(n), np.ones(2 * rows + spare)],
        np.c_[A, np.eye(rows), -np.eye(rows), np.full((rows, spare), 1e-3)],
        lower=0,
        upper=np.r_[np.ones(n), np.full(2 * rows + spare, np.inf)],
        row_lower=half,
        row_upper=half,
        integers=range(n),
    )


@pytest.mark.parametrize(
    ("options", "status"),
    [
        ({"Node Limit": 50}, "node_limit"),
        ({"Solution Limit": 1}, "solution_limit"),
        ({"Time Limit": 0.3}, "time_limit"),
    ],
)
def test_a_limit_returns_the_best_point_with_its_bound(options, status):
    result = qpsolve.solve(market_split(6, 50), options)
    assert (result.status, result.exit_code) == (status, 5)
    assert (result.x[:50] == np.rint(result.x[:50])).all() and result.residuals.primal < 1e-9
    assert result.bound <= result.objective and result.gap > 0
    assert result.nodes <= options.get("Node Limit", np.inf)


def test_an_interruption_keeps_the_incumbent():
    seen = []
    result = qpsolve.solve(market_split(6, 50), monitor=seen.append, interrupted=lambda: len(seen) > 100)
    assert result.status == "interrupted" and result.objective <= seen[-1].best_objective


def test_a_loose_gap_stops_sooner():
    exact, loose = (qpsolve.solve(qpsolve.read(EXAMPLE), {"Relative Gap": gap}) for gap in (0, 0.01))
    assert loose.status == "optimal" and loose.nodes < exact.nodes
    assert loose.bound <= OPTIMUM <= loose.objective and loose.gap <= 0.01


@pytest.mark.parametrize("routine", [None, "h02cef"])
def test_cutoff_and_depth(routine):
    problem = qpsolve.read(EXAMPLE)
    assert qpsolve.solve(problem, {"Cutoff": OPTIMUM - 1}, routine=routine).status == "cutoff"
    assert qpsolve.solve(problem, {"Cutoff": OPTIMUM + 1}, routine=routine).objective == pytest.approx(
        OPTIMUM
    )
    shallow = qpsolve.solve(problem, {"Maximum Depth": 2}, routine=routine)
    assert (shallow.status, shallow.ifail) == ("depth_limit", 3)
    assert shallow.ninf == 0  # an incumbent, or else the relaxation's point


@pytest.mark.parametrize(("strategy", "side"), [(0, "upper"), (1, "lower"), (2, "lower")])
def test_h02cef_branches_in_the_given_order_and_direction(strategy, side):
    problem = qpsolve.Problem([-0.3, -2.7], hessian=np.eye(2), lower=-5, upper=5, integers=[1, 0])
    seen = []
    qpsolve.solve(problem, {"Branching Strategy": strategy}, monitor=seen.append, routine="h02cef")
    assert [state.depth for state in seen[:3]] == [0, 1, 2]
    assert list(getattr(seen[1], side)) == ([5, 2] if side == "upper" else [-5, 3])


def test_the_monitor_can_halt_or_cut_off():
    def halt(state):
        state.halt = state.solutions > 0

    def cut(state):
        state.cutoff = OPTIMUM + 10

    problem = qpsolve.read(EXAMPLE)
    plain, halted, helped = (qpsolve.solve(problem, monitor=f, routine="h02cef") for f in (None, halt, cut))
    assert (halted.status, halted.ifail) == ("halted", -1)
    assert helped.objective == pytest.approx(OPTIMUM) and helped.nodes < plain.nodes
    with pytest.raises(qpsolve.InputError, match="monitor function raised ZeroDivisionError"):
        qpsolve.solve(problem, monitor=lambda _: 1 / 0)


@pytest.mark.parametrize("routine", [None, "h02cef"])
@pytest.mark.parametrize(
    ("arguments", "status", "ifail"),
    [
        ({"A": [[2, 2]], "row_lower": 1, "row_upper": 1, "lower": 0, "upper": 3}, "infeasible", 2),
        ({"A": [[1, 1]], "row_lower": 7, "lower": 0, "upper": 3}, "infeasible", 5),
        ({"lower": 0.2, "upper": 0.8}, "infeasible", 2),
        ({"A": [[1, -1]], "row_upper": 0.5}, "unbounded", 4),
        ({"hessian": [[1, 0], [0, -1]], "lower": 0, "upper": 3}, "nonconvex", 8),
    ],
)
def test_each_failure_has_its_outcome(arguments, status, ifail, routine):
    result = qpsolve.solve(qpsolve.Problem([1, 1], integers=[0, 1], **arguments), routine=routine)
    assert (result.status, result.ifail) == (status, ifail)


def test_a_common_divisor_ends_a_search_that_has_no_bounds():
    problem = qpsolve.Problem([0, 0, 0], [[0.6, -0.9, 1.5]], row_lower=0.4, row_upper=0.5, integers=range(3))
    assert qpsolve.solve(problem, {"Node Limit": 10}).status == "infeasible"


def test_asking_for_the_dense_backend_gives_a_warning():
    result = qpsolve.solve(qpsolve.read(EXAMPLE), backend="dense")
    assert result.objective == pytest.approx(OPTIMUM) and "dense backend does not apply" in result.warnings[0]


def test_a_big_m_row_does_not_let_a_tiny_binary_pass():
    problem = qpsolve.Problem([0, 100], [[1, -1e9]], lower=[5, 0], upper=[9, 1], row_upper=0, integers=[1])
    for options, routine in ({}, None), ({"Presolve": "No"}, None), ({}, "h02cef"):
        assert qpsolve.solve(problem, options, routine=routine).objective == 100


@pytest.mark.parametrize("big", [1e4, 1e7, 1e9])
def test_big_m_problems_agree_with_enumeration(big):
    for seed in range(25):
        rng = np.random.default_rng(seed)
        charge, price, room = rng.uniform(5, 50, 4), rng.uniform(1, 9, 4), rng.uniform(2, 9, 4)
        problem = qpsolve.Problem(
            np.r_[charge, price],
            np.r_[np.c_[-big * np.eye(4), np.eye(4)], [np.repeat([0, 1], 4)]],
            lower=0,
            upper=np.r_[np.ones(4), np.where(rng.random(4) < 0.6, room, np.inf)],
            row_lower=[-np.inf] * 4 + [6],
            row_upper=[0] * 4 + [np.inf],
            integers=range(4),
        )
        choices = (qpsolve.solve(problem.with_integers_at(np.array(c))) for c in np.ndindex(2, 2, 2, 2))
        best = min(choice.objective for choice in choices if choice.success)
        for options, routine in ({}, None), ({"Presolve": "No"}, None), ({}, "h02cef"):
            assert qpsolve.solve(problem, options, routine=routine).objective == pytest.approx(best), (
                seed,
                options,
            )


def test_a_start_is_the_first_incumbent():
    result = qpsolve.solve(qpsolve.read(EXAMPLE), {"Solution Limit": 1}, [0, 355, 645, 164, 410, 275, 151])
    assert (result.objective, result.nodes) == (pytest.approx(OPTIMUM), 0)


def test_the_same_run_gives_the_same_tree():
    first, second = (printed(market_split(), {"Node Limit": 3000}) for _ in range(2))
    assert first[1] == second[1] and first[0].nodes > 100 and "Incumbent" in first[1]


def test_an_open_node_is_much_smaller_than_the_problem(monkeypatch):
    monkeypatch.setattr(Scheduler, "in_tree", lambda _: None)  # a sub-MIP's memory is not the nodes'
    problem, peaks = market_split(6, 50, spare=2000), []
    for nodes in 200, 4200:
        tracemalloc.start()
        qpsolve.solve(problem, {"Node Limit": nodes, "Presolve": "No"})
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert (peaks[1] - peaks[0]) / 4000 < problem.n  # bytes: an eighth of one vector


def test_the_json_has_bound_gap_and_nodes_unless_relaxed():
    whole, relaxed = (json.loads(cli(EXAMPLE, "--json", "-", *flags).stdout) for flags in ([], ["--relax"]))
    assert whole["bound"] == pytest.approx(OPTIMUM) and whole["gap"] <= 1e-6 and whole["nodes"] > 1
    assert relaxed["objective"] == pytest.approx(-1847784.68) and "nodes" not in relaxed
