"""Files that we write, read by us and by HiGHS; files that PuLP and Pyomo write, read by us."""

import highspy
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest

import qpsolve
from qpsolve.model.matrices import dense
from tests.support import convex_qp, random_lp


def assorted(seed):
    problem = convex_qp(seed)[0] if seed % 4 == 1 else random_lp(seed)
    bounded = np.flatnonzero(np.isfinite(problem.upper - problem.lower)).astype(np.int32)
    return problem.replaced(integers=bounded[::2]) if seed % 4 == 2 else problem


@pytest.mark.parametrize("seed", range(80))
def test_what_we_write_reads_back_here_and_in_highs(seed):
    problem = assorted(seed)
    qpsolve.write(problem, "out.mps")
    back = qpsolve.read("out.mps")
    assert (back.maximize, back.constant, list(back.integers)) == (
        problem.maximize,
        problem.constant,
        list(problem.integers),
    )
    assert np.array_equal(dense(back.A), dense(problem.A)) and np.array_equal(back.c, problem.c)
    assert back.hessian is None or np.allclose(dense(back.hessian), dense(problem.hessian), 1e-15, 0)
    assert np.allclose(
        np.r_[back.all_lower, back.all_upper], np.r_[problem.all_lower, problem.all_upper], 1e-15, 0
    )
    ours, highs = qpsolve.solve(problem), highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)  # HiGHS keeps the first count for the whole process
    highs.readModel("out.mps")
    highs.run()
    assert (highs.getModelStatus() == highspy.HighsModelStatus.kOptimal) == ours.success
    assert not ours.success or highs.getObjectiveValue() == pytest.approx(ours.objective, abs=1e-5)


def test_awkward_names_are_changed_and_stay_apart():
    names = ["a b", "a_b", "$x", "'MARKER'", "RHS", "π"]
    problem = qpsolve.Problem(
        range(6), [[1] * 6], row_upper=1, variable_names=names, constraint_names=["obj"]
    )
    assert qpsolve.write(problem, "out.mps") == ["4 names had to be changed for free-format MPS"]
    back = qpsolve.read("out.mps")
    assert list(back.c) == list(range(6)) and back.variable_names[1::4] == ["a_b", "π"] and back.m == 1


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("category", ["Continuous", "Integer"])
@pytest.mark.parametrize("sense", [pulp.LpMinimize, pulp.LpMaximize])
def test_pulp(sense, category):
    model = pulp.LpProblem("mix", sense)
    x, y, z = (
        pulp.LpVariable("x", 0, None, category),
        pulp.LpVariable("y", -3, 7, category),
        pulp.LpVariable("z"),
    )
    model += 3 * x + 2 * y - z
    for constraint in 2 * x + y <= 14.5, x - y >= 0.7, z + x == 2.25:
        model += constraint
    model.writeMPS("pulp.mps")
    model.solve(pulp.HiGHS(msg=False))
    assert qpsolve.solve(qpsolve.read("pulp.mps")).objective == pytest.approx(pulp.value(model.objective))


@pytest.mark.parametrize(("domain", "curved"), [(pyo.Reals, 0), (pyo.Integers, 0), (pyo.Reals, 1)])
@pytest.mark.parametrize("sense", [pyo.minimize, pyo.maximize])
def test_pyomo(sense, domain, curved):
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(domain=domain, bounds=(0, None)), pyo.Var(domain=domain, bounds=(-3, 7))
    x, y = model.x, model.y
    bowl = (1 if sense == pyo.minimize else -1) * (x**2 + x * y + 2 * y**2) if curved else 0
    model.objective = pyo.Objective(expr=3 * x + 2 * y + 5 + bowl, sense=sense)
    model.rows = pyo.ConstraintList()
    model.rows.add(2 * x + y <= 14.5)
    model.rows.add(pyo.inequality(0.7, x - y, 9))
    model.write("pyomo.mps")
    pyo.SolverFactory("highs").solve(model)
    assert qpsolve.solve(qpsolve.read("pyomo.mps")).objective == pytest.approx(
        pyo.value(model.objective), abs=1e-6
    )
