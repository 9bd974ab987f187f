"""The dual method's re-solves, which branch and bound relies on, and the choice between the methods."""

import re

import numpy as np
import pytest

from qpsolve import Problem, solve
from qpsolve.dispatch.plan import make_plan
from qpsolve.linalg.csc import SparseMatrix
from qpsolve.mip.relaxation.cut_rows import CutRows
from qpsolve.model.matrices import dense
from qpsolve.options.statements import as_options
from qpsolve.runtime import stops
from qpsolve.runtime.control import Control
from qpsolve.sparse import lp
from qpsolve.sparse.dual.backup import Backup
from qpsolve.sparse.dual.simplex import DualSimplex
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.log import SparseLog
from tests.support import highs_answer, planted_lp, printed


def boxed_lp(seed):
    problem, _ = planted_lp(seed, 120, 80, 0.08)
    problem.lower[:], problem.upper[:] = np.maximum(problem.lower, -9), np.minimum(problem.upper, 9)
    return problem.replaced(c=problem.c + np.random.default_rng(seed).standard_normal(120))


def unscaled_dual(problem):
    plan = make_plan(problem, as_options(["Scale Option 0"]), None, None, "sparse")
    form = ScaledForm(plan.problem, plan.settings, SparseLog(False, False))
    form.start_from(plan.guess, slack_basis=True)
    return DualSimplex(form.basis)


def run(dual):
    return Control().drive(dual, dual.basis.log)


def assert_exact_weights(dual):
    basis = dual.basis
    columns = basis.matrix.columns  # whose arrays may have room to spare
    used = columns.indices[: basis.matrix.entries], columns.data[: basis.matrix.entries]
    B = SparseMatrix(basis.m, columns.indptr, *used).toarray()[:, np.asarray(basis.basic)[: basis.m]]
    assert np.asarray(dual.pricing.weight) == pytest.approx((np.linalg.inv(B) ** 2).sum(axis=1), rel=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_a_resolve_after_a_bound_change_keeps_factors_and_weights(seed):
    problem = boxed_lp(seed)
    dual = unscaled_dual(problem)
    assert run(dual) == stops.OPTIMAL
    basis = dual.basis
    cold = basis.log.iteration
    basis.refactorization_reason = 0
    run(dual)
    j = next(j for j in basis.basic if j < 120 and basis.x[j] > problem.lower[j] + 0.02)
    problem.upper[j] = basis.x[j] - 0.01
    factorizations = basis.factorizations
    dual.set_bounds(j, problem.lower[j], problem.upper[j])
    dual.resume()
    assert run(dual) == stops.OPTIMAL and dual.objective == pytest.approx(highs_answer(problem)[1])
    assert 0 < basis.log.iteration - cold < cold / 5 and basis.factorizations == factorizations
    assert_exact_weights(dual)


@pytest.mark.parametrize("seed", range(6))
def test_adding_rows_keeps_factors_and_weights(seed):
    problem, rng = boxed_lp(seed), np.random.default_rng(seed)
    dual = unscaled_dual(problem)
    run(dual)
    rows = rng.standard_normal((3, 120)) * (rng.random((3, 120)) < 0.2)
    upper = rows @ np.asarray(dual.basis.x)[:120] + [-0.01, -0.01, 99]
    cuts = CutRows(dual, problem.m, np.zeros(0, np.int32)).resized(5, 400)
    larger = cuts.dual
    run(larger)
    factorizations = larger.basis.factorizations
    assert cuts.add(SparseMatrix.from_dense(rows.T), upper, np.arange(3, dtype=np.int32)) == 3
    assert larger.basis.factorizations == factorizations
    assert_exact_weights(larger)
    larger.resume()
    whole = Problem(
        problem.c,
        np.vstack((dense(problem.A), rows)),
        lower=problem.lower,
        upper=problem.upper,
        row_lower=np.r_[problem.row_lower, np.full(3, -np.inf)],
        row_upper=np.r_[problem.row_upper, upper],
    )
    assert run(larger) == stops.OPTIMAL and larger.objective == pytest.approx(highs_answer(whole)[1])
    steps = larger.basis.log.iteration
    cuts.drop(np.asarray(cuts.number) == 2)
    larger.resume()
    assert run(larger) == stops.OPTIMAL and larger.objective == pytest.approx(highs_answer(whole)[1])
    assert larger.basis.log.iteration == steps and sorted(cuts.number) == [-1, -1, -1, 0, 1]


@pytest.mark.parametrize("seed", range(4))
def test_trials_are_taken_back_without_a_factorization(seed):
    problem = boxed_lp(seed)
    dual = unscaled_dual(problem)
    run(dual)
    basis, backup = dual.basis, Backup(dual)
    backup.save()
    factorizations, optimum, x = basis.factorizations, dual.objective, np.array(basis.x)
    for j in [j for j in basis.basic[: basis.m] if j < 120 and x[j] > problem.lower[j] + 0.1][:5]:
        upper = problem.upper.copy()
        upper[j] = x[j] - 0.1
        dual.set_bounds(j, problem.lower[j], upper[j])
        dual.resume()
        status, objective = highs_answer(problem.changed(upper=upper))
        assert (run(dual) == stops.OPTIMAL) == (status == "optimal")
        assert status != "optimal" or dual.objective == pytest.approx(objective)
        backup.restore()
    backup.release()
    steps = basis.log.iteration
    dual.resume()
    assert run(dual) == stops.OPTIMAL and dual.objective == pytest.approx(optimum)
    assert (basis.factorizations, basis.log.iteration) == (factorizations, steps)
    assert_exact_weights(dual)


@pytest.mark.parametrize("perturb", [False, True])
def test_the_cutoff_stops_early_and_never_wrongly(perturb):
    problem = boxed_lp(0)
    optimum, steps = highs_answer(problem)[1], []
    for cutoff, stop in (optimum - 20, stops.CUTOFF), (optimum + 1e-6, stops.OPTIMAL):
        dual = unscaled_dual(problem)
        dual.restart(1e-7, 1e-7, perturb)
        dual.cutoff = cutoff
        assert run(dual) == stop
        steps.append(dual.basis.log.iteration)
    assert steps[0] < steps[1]


def test_bound_flips_solve_a_knapsack_in_one_iteration():
    weights = np.arange(1.0, 201)
    problem = Problem(-np.sqrt(weights), [weights], lower=0, upper=1, row_upper=5000.5)
    assert solve(problem, ["Method Dual", "Presolve No"]).iterations == 1


def test_the_choice_follows_options_and_start():
    def is_dual(problem, start=None, *options):
        return "Dual simplex" in printed(problem, options, start, backend="sparse")[1]

    problem = boxed_lp(0)
    first = solve(problem)
    assert is_dual(problem) and not is_dual(problem, None, "Crash Option 1")
    assert not is_dual(problem.replaced(c=-problem.c), first)
    assert is_dual(
        problem.replaced(all_upper=np.minimum(problem.all_upper, np.maximum(problem.all_lower, 1))), first
    )


@pytest.mark.parametrize(("method", "failing"), [("Dual", DualSimplex), ("Primal", lp.PrimalSimplex)])
def test_each_method_backs_the_other_up(method, failing, monkeypatch):
    honest, problem = Control.drive, boxed_lp(0)

    def drive(control, loop, log):
        return stops.STALLED if isinstance(loop, failing) and loop.run(1) == 0 else honest(control, loop, log)

    monkeypatch.setattr(Control, "drive", drive)
    result, text, _ = printed(problem, [f"Method {method}"])
    assert "method takes over" in text and result.objective == pytest.approx(highs_answer(problem)[1])


def test_the_log_counts_the_infeasible_rows():
    """Each iteration mends one of these rows, and touches no other."""
    problem = Problem(np.ones(5), np.eye(5), lower=0, row_lower=np.arange(1, 6))
    log = printed(problem, ["Method = Dual", "Presolve = No", "Print Level = 5"], backend="sparse")[1]
    counts = re.findall(r"^ +\d+ +\S+E\S+ +(\d+) +\S+$", log, re.MULTILINE)
    assert counts == ["5", "4", "3", "2", "1", "0"]
