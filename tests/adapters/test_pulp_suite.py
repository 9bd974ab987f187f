"""The solver tests that PuLP ships, run against our adapter. None is excluded.

Some check their subject only for solvers that they know by name, so those run again under such a name. The
two on time limits are timed; test_pulp.py has their subject, and the others name features of other solvers.
"""

import pytest
from pulp.tests import test_pulp as shipped

from qpsolve.adapters.pulp import QPSOLVE

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::ResourceWarning")
KNOWN_AS = {
    "test_initial_value": "GUROBI",
    "test_dual_variables_reduced_costs": "PULP_CBC_CMD",
    "test_sequential_solve": "GUROBI",
    "test_logPath": "PULP_CBC_CMD",
    "test_column_based_modelling_resolve": "COINMP_DLL",
    "test_colum_based_empty_constraints": "CPLEX_CMD",
}
NAMES = [name for name in vars(shipped.BaseSolverTest.PuLPTest) if name.startswith("test_")]


def run(name, solver):
    case = type("Case", (shipped.BaseSolverTest.PuLPTest,), {"solveInst": solver})(name)
    case.setUp()
    getattr(case, name)()


def test_none_goes_missing():
    assert len(NAMES) >= 80


@pytest.mark.parametrize("name", NAMES)
def test_shipped(name):
    run(name, QPSOLVE)


@pytest.mark.parametrize("name", KNOWN_AS)
def test_under_a_name_that_it_knows(name):
    run(name, type("Renamed", (QPSOLVE,), {"name": KNOWN_AS[name]}))
