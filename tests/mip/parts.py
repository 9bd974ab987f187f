"""A node LP to drive by hand, and the statistics of a whole search."""

import math

import numpy as np

import qpsolve
from qpsolve.dispatch.plan import make_plan
from qpsolve.mip.domain.domain import Domain
from qpsolve.mip.driver import BranchAndBound
from qpsolve.mip.incumbent import Incumbent
from qpsolve.mip.shared import SharedState
from qpsolve.options.statements import as_options
from qpsolve.runtime.control import Control
from tests.support import printed


def node_lp_of(problem):
    plan = make_plan(problem, as_options(None), None, None, "auto")
    incumbent = Incumbent(problem, plan.settings, lambda continuous: None, math.inf)
    driver = BranchAndBound(SharedState(plan.settings, Control(), incumbent), is_main=False)
    driver.set_up(problem, Domain(problem), plan.guess)
    return driver.node_lp


def with_statistics(problem, options=()):
    """The result, and the calls, work and successes of each part as the monitoring file gives them."""
    result, _, monitoring = printed(problem, options)
    table = monitoring[monitoring.index(" Part ") :].split("\n\n")[0].splitlines()[1:]
    rows = (line.strip().rsplit(maxsplit=3) for line in table)
    return result, {name: tuple(map(int, counts)) for name, *counts in rows}


def knapsacks(seed, n=25, m=4):
    """Several rows with correlated profits, which take a tree of some size."""
    rng = np.random.default_rng(seed)
    A = rng.integers(1, 99, (m, n))
    profits = A.sum(axis=0) + rng.integers(0, 40, n)
    return qpsolve.Problem(-profits, A, lower=0, upper=1, row_upper=A.sum(axis=1) // 2, integers=range(n))
