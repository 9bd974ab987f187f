import numpy as np

from qpsolve import Problem
from qpsolve.dispatch.plan import make_plan
from qpsolve.model.solution import Solution
from qpsolve.model.states import AT_LOWER
from qpsolve.options.statements import Options
from qpsolve.runtime.certify import certified
from qpsolve.sparse.log import SparseLog


def test_the_limit_on_polishing_does_not_outlast_it():
    """The point is acceptable but 1e-8 from exact, so further attempts are made, under a limit."""
    plan = make_plan(Problem([1.0], lower=1), Options(), None, None, "sparse")
    log, limits = SparseLog(False, False), []
    log.iteration_limit = 5000

    def attempt(feasibility, optimality):
        limits.append(log.iteration_limit)
        return Solution("optimal", np.array([1 + 1e-8]), np.ones(1), np.array([AT_LOWER]))

    assert certified(attempt, plan.problem, plan.settings, log).status == "optimal"
    assert limits[-1] < limits[0] == log.iteration_limit == 5000
