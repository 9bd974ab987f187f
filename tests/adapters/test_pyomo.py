import io

import numpy as np
import pyomo.environ as pyo
import pyomo.kernel
import pytest
from pyomo import gdp
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.util import IncompatibleModelError, NoFeasibleSolutionError

import qpsolve
from qpsolve.adapters import SolverWarning
from qpsolve.adapters.pyomo import QPSOLVE
from tests.adapters.models import market_split

TOLERANT = {"raise_exception_on_nonoptimal_result": False}


def hard_model():
    A, b = market_split()
    model = pyo.ConcreteModel()
    model.x = pyo.Var(range(A.shape[1]), within=pyo.Binary)
    sums = [sum(a * model.x[j] for j, a in enumerate(row)) for row in A.tolist()]
    model.rows = pyo.Constraint(range(len(b)), rule=lambda _, i: sums[i] <= int(b[i]))
    model.objective = pyo.Objective(expr=sum(sums), sense=pyo.maximize)
    return model


def two_variables(**keywords):
    model = pyo.ConcreteModel()
    model.x, model.y = pyo.Var(**keywords), pyo.Var(**keywords)
    return model


def test_an_integer_qp_through_the_classic_factory():
    model = two_variables(within=pyo.Integers)
    model.objective = pyo.Objective(expr=(model.x - model.y - 0.9) ** 2 + (model.y - 2.2) ** 2)
    pyo.assert_optimal_termination(pyo.SolverFactory("qpsolve").solve(model))
    assert (model.x.value, model.y.value) == (3, 2)


def test_a_local_minimum_has_no_bound():
    model = two_variables(bounds=(1, 2))
    model.objective = pyo.Objective(expr=-model.x * model.y)
    results = QPSOLVE().solve(model)
    assert (results.incumbent_objective, results.objective_bound) == (-4, None)


def test_a_limit_with_a_point_and_a_bound():
    results = QPSOLVE().solve(hard_model(), solver_options={"Node Limit": 1}, **TOLERANT)
    assert results.termination_condition == TerminationCondition.iterationLimit
    assert results.solution_status == SolutionStatus.feasible
    assert results.incumbent_objective < results.objective_bound < market_split()[1].sum() + 1


@pytest.mark.parametrize("gap", [{"rel_gap": 0.1}, {"abs_gap": 300}])
def test_gaps(gap):
    results = QPSOLVE().solve(hard_model(), threads=2, **gap)
    assert 0 < results.objective_bound - results.incumbent_objective <= 300


def test_a_start_is_the_first_point():
    model = hard_model()
    for j in model.x:
        model.x[j].value = int(j in (3, 7))
    pyo.SolverFactory("qpsolve").solve(model, warmstart=True, options={"Solution Limit": 1})
    assert np.flatnonzero([model.x[j].value for j in model.x]).tolist() == [3, 7]


def test_kept_solutions():
    model = hard_model()
    results = QPSOLVE().solve(model, solver_options={"Keep Solutions": 2, "Node Limit": 200}, **TOLERANT)
    best = pyo.value(model.objective)
    assert results.solution_loader.get_solution_ids() == [0, 1]
    results.solution_loader.solution(1).load_vars()
    assert pyo.value(model.objective) == results.extra_info.result.solutions[1].objective <= best


def test_unbounded():
    model = two_variables()
    model.objective = pyo.Objective(expr=model.x)
    results = QPSOLVE().solve(model, load_solutions=False, **TOLERANT)
    assert results.termination_condition == TerminationCondition.unbounded


def test_the_log(capsys):
    log = io.StringIO()
    results = QPSOLVE().solve(hard_model(), rel_gap=0.1, tee=[log])
    assert "Incumbent" in log.getvalue() and results.solver_log == log.getvalue()
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize(
    "component",
    [
        lambda m: pyo.Constraint(expr=m.x * m.y <= 1),
        lambda m: pyo.Objective(expr=pyo.exp(m.x)),
        lambda m: gdp.Disjunction(expr=[[m.x == 0], [m.y == 0]]),
    ],
)
def test_what_it_cannot_take_is_named(component):
    model = two_variables(bounds=(0, 1))
    model.culprit = component(model)
    with pytest.raises(IncompatibleModelError, match="culprit"):
        QPSOLVE().solve(model)


def test_an_unknown_option():
    with pytest.raises(qpsolve.InputError, match=r"(?i)speed"):
        QPSOLVE().solve(hard_model(), solver_options={"speed": 11})


def test_an_abstract_model_needs_an_instance():
    model = pyo.AbstractModel()
    model.x = pyo.Var(bounds=(2, 3))
    model.objective = pyo.Objective(rule=lambda m: m.x)
    with pytest.raises(IncompatibleModelError, match="create_instance"):
        pyo.SolverFactory("qpsolve").solve(model)
    assert QPSOLVE().solve(model.create_instance()).incumbent_objective == 2


def test_a_kernel_model_is_refused():
    with pytest.raises(IncompatibleModelError, match="kernel"):
        QPSOLVE().solve(pyomo.kernel.block())


def test_a_fixed_variable_without_a_value_is_named():
    model = two_variables()
    model.row = pyo.Constraint(expr=model.x + model.y <= 1)
    model.y.fix()
    with pytest.raises(ValueError, match="y is fixed"):
        QPSOLVE().solve(model)


def covering(**keywords):
    """The optimum is x = 4 and y = 0, with a dual of 2."""
    model = two_variables(bounds=(0, 9), **keywords)
    model.objective = pyo.Objective(expr=2 * model.x + 3 * model.y)
    model.row = pyo.Constraint(expr=model.x + model.y >= 4)
    model.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    return model


@pytest.mark.parametrize(
    "limit",
    [
        {"timelimit": 0},
        {"options": {"Time Limit": 0}},
        {"solver_options": {"Time Limit": 0}},
        {"options_string": "time_limit=0"},
    ],
)
def test_classic_arguments_hold_for_one_solve(limit):
    solver = pyo.SolverFactory("qpsolve")
    with pytest.raises(NoFeasibleSolutionError, match="time limit"):
        solver.solve(covering(), **limit)
    pyo.assert_optimal_termination(solver.solve(covering()))


def test_classic_options_are_laid_over_the_solvers():
    solver = pyo.SolverFactory("qpsolve")
    solver.options["Time Limit"] = 0
    pyo.assert_optimal_termination(solver.solve(covering(), options={"time_limit": 60}))
    results = solver.solve(covering(), options={"Threads": 1}, load_solutions=False)
    assert results.solver.termination_condition == pyo.TerminationCondition.maxTimeLimit
    assert solver.options.value() == {"Time Limit": 0}


@pytest.mark.parametrize("tee", [False, True])
def test_a_logfile(tee, tmp_path, capsys):
    solver, path = pyo.SolverFactory("qpsolve"), tmp_path / "log"
    solver.solve(covering(), tee=tee, logfile=str(path))
    solver.solve(covering())
    assert path.read_text().count("Status      optimal") == 1
    assert capsys.readouterr().out == path.read_text() * tee


@pytest.mark.parametrize("given", [{"keepfiles": True}, {"solnfile": "answer"}, {"solver_io": "lp"}])
def test_classic_arguments_about_files_are_named(given):
    with pytest.warns(SolverWarning, match=next(iter(given))):
        pyo.SolverFactory("qpsolve").solve(covering(), **given)


def test_a_working_directory_is_named(tmp_path):
    with pytest.warns(SolverWarning, match="working_dir"):
        QPSOLVE().solve(covering(), working_dir=tmp_path)


def test_a_list_of_suffixes():
    model, solver = covering(), pyo.SolverFactory("qpsolve")
    solver.solve(model, suffixes=["dual"])
    assert model.dual[model.row] == pytest.approx(2)
    for name in "rc", "slack":
        with pytest.raises(ValueError, match=name):
            solver.solve(model, suffixes=[name])


def test_loading_later_with_integers_and_a_dual_suffix():
    model = covering(within=pyo.Integers)
    results = pyo.SolverFactory("qpsolve").solve(model, load_solutions=False)
    assert model.x.value is None
    model.solutions.load_from(results)
    assert (model.x.value, model.y.value, len(model.dual)) == (4, 0, 0)


def test_loading_later_without_an_objective():
    model = two_variables()
    model.row = pyo.Constraint(expr=2 * model.x == 6)
    model.solutions.load_from(pyo.SolverFactory("qpsolve").solve(model, load_solutions=False))
    assert model.x.value == pytest.approx(3)


def test_an_error_names_the_outcome():
    model = covering()
    model.x.ub = model.y.ub = 1
    with pytest.raises(NoFeasibleSolutionError, match="qpsolve: infeasible"):
        pyo.SolverFactory("qpsolve").solve(model)


def test_options_of_the_factory_outlast_a_solve():
    solver = pyo.SolverFactory("qpsolve", options={"time_limit": 0})
    pyo.assert_optimal_termination(solver.solve(covering(), options={"Time Limit": 60}))
    pyo.assert_optimal_termination(solver.solve(covering(), timelimit=60))
    assert solver.options.value() == {"time_limit": 0}
