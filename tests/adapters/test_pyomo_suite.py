"""The solver tests that Pyomo ships for HiGHS, and its test of sets, run against our adapter.

Their lists of solvers are fixed at import, so we call the function inside each generated test. The other
generated tests are excluded, since they have quadratic or nonlinear constraints, or are about the NL writer.
"""

import inspect
import re

import pytest
from pyomo.contrib.solver.tests.solvers import test_solvers as shipped

from qpsolve.adapters.pyomo import QPSOLVE

SUITES = shipped.TestDualSignConvention, shipped.TestSolvers, shipped.TestLegacySolverInterface
GENERATED = re.compile(r"(test_\w+)_\d+_highs|(test_sos)_\d+_scip_direct")
CASES = {
    f"{suite.__name__}.{found[1] or found[2]}": (suite, inspect.getclosurevars(test).nonlocals["func"])
    for suite in SUITES
    for name, test in vars(suite).items()
    if (found := GENERATED.fullmatch(name))
}


class WithNodeLimitOfHighs(QPSOLVE):
    """`test_node_limit` spells its option as HiGHS does."""

    def solve(self, model, solver_options, **keywords):
        return super().solve(
            model, solver_options={"Node Limit": solver_options["mip_max_nodes"]}, **keywords
        )


def test_none_goes_missing():
    assert len(CASES) >= 47 and "TestSolvers.test_sos" in CASES


@pytest.mark.parametrize("name", CASES)
def test_shipped(name, monkeypatch):
    suite, test = CASES[name]
    solver = WithNodeLimitOfHighs if name.endswith("test_node_limit") else QPSOLVE
    monkeypatch.setattr(shipped, "dual_solvers", [("qpsolve", solver)])
    if suite is shipped.TestLegacySolverInterface:  # it asks the classic factory for NAME_v2
        classic = shipped.pyo.SolverFactory
        monkeypatch.setattr(shipped.pyo, "SolverFactory", lambda name: classic(name.removesuffix("_v2")))
    presolve = [None] * ("use_presolve" in inspect.signature(test).parameters)
    test(suite(), "qpsolve", solver, *presolve)
