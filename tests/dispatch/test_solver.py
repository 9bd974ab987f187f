"""`Solver`: its changes, its refusals, its results, and what it keeps between solves."""

import copy
import dataclasses
import gc
import io
import itertools
import pickle
import sys
import threading

import numpy as np
import pytest
import scipy.sparse

import qpsolve
from qpsolve import InputError, Problem, Solver
from tests.dispatch.changes import Model
from tests.support import DIET, highs_answer

KINDS = ["linear", "definite", "semidefinite", "least squares"]


def projection(**more):
    """The point of x + y <= 2, x, y >= 0 that is nearest to (1, 3) is (0, 2)."""
    return Problem([-2.0, -6], [[1.0, 1]], hessian=2 * np.eye(2), lower=0, row_upper=2, **more)


def follow_changes(model, backend, steps):
    solver, statuses = Solver(model.problem(), backend=backend), []
    for _ in range(steps):
        result, fresh = solver.solve(), qpsolve.solve(model.problem())
        assert result.status == fresh.status
        if result.success:
            assert result.objective == pytest.approx(fresh.objective, rel=1e-8, abs=1e-8)
            assert result.residuals.worst <= 1e-8 and result.ifail in (0, 1)
        assert (result.farkas is not None) == (result.status == "infeasible")
        assert (result.ray is not None) == (result.status == "unbounded")
        statuses.append(result.status)
        for _ in range(model.rng.integers(1, 3)):
            model.change(solver)
    return statuses


@pytest.mark.parametrize("backend", ["auto", "dense", "sparse"])
@pytest.mark.parametrize("kind", KINDS)
def test_random_changes_agree_with_fresh_solves(kind, backend):
    turns = set()
    for seed in range(4):
        model = Model(seed, kind, is_sparse=seed % 2, maximize=seed == 3 and kind != "least squares")
        statuses = follow_changes(model, backend, 70)
        turns |= set(itertools.pairwise(statuses))
    assert {("infeasible", "optimal"), ("unbounded", "optimal")} <= turns


@pytest.mark.parametrize("kind", KINDS)
def test_random_changes_of_a_larger_problem(kind):
    assert "optimal" in follow_changes(Model(1, kind, n=70, m=45, is_sparse=True), "auto", 40)


@pytest.mark.parametrize("kind", ["linear", "integer"])
def test_random_changes_agree_with_highs(kind):
    model = Model(5, kind)
    solver, solved = Solver(model.problem()), 0
    for _ in range(60):
        result = solver.solve()
        assert not result.warnings
        if result.success:
            assert result.objective == pytest.approx(highs_answer(result.problem)[1], abs=1e-5)
            solved += 1
        model.change(solver)
    assert solved > 10


def test_rows_and_columns_come_and_go_without_a_factorization():
    diet = qpsolve.read(DIET)
    solver = Solver(diet, backend="sparse")
    solver.solve()
    basis = solver._session.resolver.basis
    solver.add_rows([0, 0, 0, 1, 0, 0], upper=4, names=["less milk"])
    assert solver.solve().objective == pytest.approx(highs_answer(solver.problem)[1])
    solver.add_columns(1, [100, 5, 50, 0], lower=0, upper=1, names=["soup"])
    assert solver.solve().objective == pytest.approx(highs_answer(solver.problem)[1])
    solver.delete_columns([1])  # which is not in use
    assert solver.solve().iterations == 0
    assert solver._session.resolver.basis is basis and basis.factorizations == 1
    assert solver.problem.variable_names == [*np.delete(diet.variable_names, 1), "soup"]


def test_an_lp_outgrows_its_spare_rows_and_columns():
    """Tangents of the unit circle bring the largest x + y down to √2."""
    solver = Solver(Problem([1.0, 1], lower=0, upper=1, maximize=True))
    solver.solve()
    for angle in np.linspace(0, np.pi / 4, 120):
        solver.add_columns(-1.0, None, lower=0)
        solver.add_rows(np.r_[np.cos(angle), np.sin(angle), np.zeros(solver.problem.n - 2)], upper=1)
        result = solver.solve()
    assert result.objective == pytest.approx(2**0.5) and result.problem.A.shape == (120, 122)


def test_a_million_steps_neither_drift_nor_grow():
    """With H = Q diag(d) Qᵀ and the rows Qᵀ, the solution is that of a separable problem."""
    rng = np.random.default_rng(0)
    Q, d = np.linalg.qr(rng.normal(size=(5, 5)))[0], np.array([1, 3, 10, 30, 100.0])
    targets = 2 * rng.normal(size=(1000, 5))
    costs = list(-(targets * d) @ Q.T)
    solver = Solver(Problem(costs[0], Q.T, hessian=Q * d @ Q.T, row_lower=-1, row_upper=1))
    blocks = []
    for _ in range(1000):
        points = []
        for c in costs:
            solver.update(c=c)
            points.append(solver.solve().x)
        assert abs(points @ Q - np.clip(targets, -1, 1)).max() < 1e-12
        blocks.append(sys.getallocatedblocks())
    assert blocks[-1] < blocks[10] + 5000


def test_a_long_run_of_edits_does_not_grow():
    solver, blocks = Solver(qpsolve.read(DIET)), []
    for step in range(2000):
        solver.add_rows([0, 0, 0, 1, 0, 0], upper=4)
        solver.add_columns(50, [1, 1, 1, 0], lower=0)
        assert solver.solve().objective > 92.5
        solver.delete_rows(3)
        solver.delete_columns(6)
        assert solver.solve().objective == pytest.approx(92.5, rel=1e-13)
        if step in (100, 1999):
            gc.collect()
            blocks.append(sys.getallocatedblocks())
    assert blocks[1] < blocks[0] + 1000


def state_of(solver):
    problem = solver.problem
    return pickle.dumps(
        (problem.c, problem.all_lower, problem.all_upper, problem.A, problem.constraint_names)
    )


@pytest.mark.parametrize("hessian", [None, 2 * np.eye(2)])
@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda s: s.update(c=np.zeros(2), lower=np.array([0, np.nan])), r"lower\[1\] is nan"),
        (lambda s: s.update(c=np.array([np.inf, 0])), r"c\[0\] is inf"),
        (lambda s: s.update(c=np.zeros(2), row_upper=np.zeros(2)), r"row_upper must have shape \(1,\)"),
        (lambda s: s.update(c=np.zeros(2), lower=1e20), "at infinity"),
        (lambda s: s.update(c=np.ma.masked_equal([1.0, 2], 1)), "masked"),
        (lambda s: s.update(c=[0, 0], A=[[1, 1, 1]]), r"A must have shape \(1, 2\)"),
        (lambda s: s.update(hessian=[[1, 2], [0, 1]]), "not symmetric"),
        (lambda s: s.update(observations=[1]), "go together"),
        (lambda s: s.add_rows([1, 2, 3]), "must have 2 columns"),
        (lambda s: s.add_rows([1, 2], lower=np.inf), "at infinity"),
        (lambda s: s.add_rows([1, 2], names=["r1"]), "already in use"),
        (lambda s: s.add_columns([1, 2], [1]), r"c must have shape \(1,\)"),
        (lambda s: s.add_columns(1, [1], integers=[2]), "not between 0 and 0"),
        (lambda s: s.delete_rows([1]), "not between 0 and 0"),
        (lambda s: s.solve({"No Such Option": 1}), "No Such Option"),
    ],
)
def test_a_refused_change_changes_nothing(change, message, hessian):
    solver = Solver(projection().replaced(hessian=hessian))
    objective, before = solver.solve().objective, state_of(solver)
    with pytest.raises(InputError, match=message):
        change(solver)
    assert state_of(solver) == before and solver.solve().objective == objective


def test_a_routine_refuses_what_it_cannot_solve():
    solver = Solver(qpsolve.read(DIET), routine="e04mff")
    with pytest.raises(InputError, match="cannot solve integer"):
        solver.add_columns(1, [1, 1, 1], integers=True)
    assert solver.solve().iterations > 0 == solver.solve().iterations


@pytest.mark.parametrize("backend", ["dense", "sparse"])
def test_results_and_arguments_are_left_alone(backend):
    problem, c = projection(), np.array([-6.0, -2])
    solver = Solver(problem, backend=backend)
    problem.A[:], problem.c[:] = 9, 9
    solver.solve()
    first, before = solver.solve(), solver.problem
    solver.update(c=c)
    c[:] = 0
    second = solver.solve()
    second.x[:] = np.nan
    solver.add_rows([1, 0], upper=1)
    assert solver.solve().x == pytest.approx([1, 1])
    assert (first.x, first.row_multipliers, first.objective) == tuple(map(pytest.approx, ([0, 2], [-2], -8)))
    assert first.problem.c.tolist() == before.c.tolist() == [-2, -6] and first.problem.m == 1
    assert second.ifail in (0, 1) and second.values[:2] == pytest.approx([2, 0])


@pytest.mark.parametrize("backend", ["dense", "sparse"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_result_has_every_field_and_can_be_copied(kind, backend):
    model = Model(2, kind)
    model.c = model.c + np.sin(np.arange(6))  # so that the solution is unique
    solver = Solver(model.problem(), backend=backend)
    solver.solve()
    fresh = qpsolve.solve(model.problem(), backend=backend, printout=io.StringIO())
    for copied in copy.copy, copy.deepcopy, dataclasses.replace, lambda r: pickle.loads(pickle.dumps(r)):
        result = copied(solver.solve())
        for name in "status", "ifail", "routine", "rank", "ninf", "keys", "warnings", "nodes", "exit_code":
            assert getattr(result, name) == getattr(fresh, name)
        for name in "objective", "x", "values", "multipliers":
            assert getattr(result, name) == pytest.approx(getattr(fresh, name), abs=1e-9)
        assert result.states.count("BS") == fresh.states.count("BS")


def test_a_small_qp_has_one_answer_with_and_without_a_printout():
    problem = Model(3, "definite").problem()
    quiet, printed = qpsolve.solve(problem), qpsolve.solve(problem, printout=io.StringIO())
    assert quiet.x.tolist() == printed.x.tolist() and quiet.iterations == printed.iterations


def test_crossed_bounds_and_back():
    solver = Solver(projection())
    solver.solve()
    solver.update(upper=[-1, 5])
    assert solver.solve().status == "infeasible"
    solver.update(upper=np.inf)
    assert solver.solve().x == pytest.approx([0, 2])


def test_every_part_of_the_objective_can_change():
    solver = Solver(Problem(A=[[1, 1]], lower=0, row_upper=2))
    assert solver.solve().status == "feasible"
    solver.update(c=[-1, -2], constant=10)
    assert solver.solve().objective == pytest.approx(6)
    solver.update(c=0, constant=0, data=np.eye(2), observations=[1, 3])
    assert solver.solve().x == pytest.approx([0, 2])
    solver.update(observations=[2, 1])
    assert solver.solve().x == pytest.approx([1.5, 0.5])
    solver.update(c=-1, hessian=scipy.sparse.eye(2) * 4)
    assert solver.solve().x == pytest.approx([0.25, 0.25])
    solver.update(c=[0, -0.5], hessian=-np.eye(2))
    assert solver.solve().status in ("local_optimum", "dead_point")


@pytest.mark.parametrize("kind", ["linear", "definite"])
def test_limits_hold_for_one_solve(kind):
    model = Model(1, kind, n=70, m=45)
    model.lower, model.upper = np.maximum(model.lower, -3), np.minimum(model.upper, 3)
    solver = Solver(model.problem())
    solver.solve()
    model.c = -10 * model.c
    solver.update(c=model.c)
    assert solver.solve({"Time Limit": 0}).status == "time_limit"
    assert solver.solve(interrupted=lambda: True).status == "interrupted"
    assert solver.solve({"Iteration Limit": 1}).status == "iteration_limit"
    assert solver.solve().objective == pytest.approx(qpsolve.solve(model.problem()).objective)


def test_the_keywords_of_one_solve():
    solver, printout, warnings = Solver(qpsolve.read(DIET), ["Node Limit 1"]), io.StringIO(), []
    solver.solve()
    result = solver.solve(printout=printout, ranging=True, warn=warnings.append)
    assert result.iterations == 0 and "Optimal LP solution" in printout.getvalue()
    assert result.ranging.costs[0, 1] == pytest.approx(6.1875) and "Node Limit" in warnings[0]
    assert solver.solve(["Cold Start"]).iterations > 0
    assert solver.solve(["Maximize"]).objective > 92.5 == pytest.approx(solver.solve().objective)


def test_integers_start_from_the_last_solution():
    solver = Solver(
        Problem([10, 13, 7], [[4, 6, 3]], row_upper=9, lower=0, upper=1, integers=[0, 1, 2], maximize=True)
    )
    assert solver.solve().objective == 20
    solver.add_columns(1, [9], lower=0, upper=1, integers=[0])
    assert solver.solve({"Node Limit": 0}).objective == 20


def test_a_second_caller_gets_an_error():
    solver, errors = Solver(qpsolve.read(DIET)), []

    def meddle():
        for call in solver.solve, lambda: solver.update(c=0), lambda: solver.delete_rows(0):
            with pytest.raises(InputError, match="in use"):
                call()
            errors.append(call)

    def from_another_thread(_):
        thread = threading.Thread(target=meddle)
        thread.start()
        thread.join()

    assert solver.solve(progress=from_another_thread).objective == pytest.approx(92.5)
    assert len(errors) >= 3


def test_an_exception_in_a_solve_leaves_the_solver_usable():
    def interrupt():
        raise KeyboardInterrupt

    solver = Solver(qpsolve.read(DIET))
    solver.solve()
    with pytest.raises(KeyboardInterrupt):
        solver.solve(interrupted=interrupt)
    assert copy.deepcopy(solver).solve().objective == solver.solve().objective == pytest.approx(92.5)


@pytest.mark.parametrize("backend", ["dense", "sparse"])
def test_an_earlier_result_starts_a_problem_of_another_shape(backend):
    solver = Solver(qpsolve.read(DIET))
    earlier = qpsolve.solve(solver.problem, backend=backend)
    solver.add_rows([1, 1, 1, 1, 1, 1], upper=100)
    solver.delete_columns(1)
    result = qpsolve.solve(solver.problem, start=earlier, backend=backend)
    assert (result.objective, result.iterations) == (pytest.approx(92.5), 0)
    with pytest.raises(InputError, match="another problem"):
        qpsolve.solve(projection(), start=earlier)


@pytest.mark.parametrize("backend", ["auto", "dense", "sparse"])
@pytest.mark.parametrize("far", [1e6, 1e9, 1e15])
def test_a_visit_to_huge_values_leaves_no_trace(far, backend):
    """Both objectives are flat along (7, -3), so nothing but the start decides where on that line x lies."""
    row = np.array([0.3, 0.7])
    for problem, optimum in (
        (Problem([0, 0], hessian=np.outer(row, row)), 0),
        (Problem(row, [row], row_lower=1), 1),
    ):
        solver = Solver(problem, backend=backend)
        solver.solve()
        solver.add_rows([1, 0], lower=far)
        away = solver.solve()
        solver.delete_rows(problem.m)
        for result in solver.solve(), qpsolve.solve(problem, start=away, backend=backend):
            assert result.objective == pytest.approx(optimum, abs=1e-8)


def test_the_options_of_one_solve_leave_no_trace():
    solver = Solver(Problem(data=[[1, 2, 3], [0, 1, 0.5]], observations=[1, 2], lower=0, upper=1))
    assert solver.solve({"Rank Tolerance": 0.6}).rank == 1
    assert solver.solve().rank == solver.solve().rank == 2


def test_a_one_off_result_does_not_follow_later_writes_to_its_problem():
    problem = projection()
    result = qpsolve.solve(problem)
    problem.c[:], problem.A[:], problem.hessian[:] = 5, 5, 5
    assert (result.ifail, result.objective, *result.row_values) == pytest.approx((0, -8, 2))
    assert result.residuals.worst < 1e-15
