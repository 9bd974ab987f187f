"""Which solver the nodes get."""

from typing import NamedTuple

import numpy as np

from qpsolve.linalg.arrays import Floats
from qpsolve.linalg.chance import Chance
from qpsolve.mip.relaxation.base import Relaxation
from qpsolve.mip.relaxation.linear import LinearRelaxation
from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.options.settings import Settings
from qpsolve.runtime.control import Control
from qpsolve.sparse.dual.simplex import DualSimplex
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.log import SparseLog
from qpsolve.sparse.lp import DUAL_TOLERANCE, SimplexDriver, dual_tolerances

LARGEST_DENSE = 400_000  # n (n + m), up to which a dense dual iteration beats several sparse ones
LARGEST_CONDITION = 1e5  # of the Hessian's factor; bounds from the dense dual method must be trusted


class NodeSolver(NamedTuple):
    relaxation: Relaxation
    scales: Floats


def node_solver(
    problem: Problem, settings: Settings, guess: Guess, control: Control, chance: Chance
) -> NodeSolver:
    """The root starts from `guess`. Only H02CEF's monitoring file shows the iterations of each node."""
    policy = settings.policy
    may_use_dual = not policy.primal_only and settings.method != "primal"
    if problem.hessian is not None and may_use_dual:
        if (relaxation := definite_relaxation(problem, control)) is not None:
            return NodeSolver(relaxation, np.ones(problem.n + problem.m))
    form = node_form(problem, settings, control)
    tolerances = dual_tolerances(settings, settings.feasibility_tolerance, settings.optimality_tolerance)
    if problem.hessian is None and may_use_dual:
        relaxation = LinearRelaxation(form, dual_method(form, guess), control, chance)
        relaxation.dual.restart(*tolerances, True)
        return NodeSolver(relaxation, form.scales)
    from qpsolve.mip.relaxation.primal import PrimalRelaxation
    from qpsolve.sparse.qp.driver import ReducedGradientDriver

    if problem.hessian is None:
        method, repair = SimplexDriver(form, guess, control).primal, lambda: None
    else:
        active_set = ReducedGradientDriver(form, guess, control)
        method, repair = active_set.method, active_set.repair
    method.pricing.relative = False
    return NodeSolver(PrimalRelaxation(form, method, tolerances, repair, control), form.scales)


def node_form(problem: Problem, settings: Settings, control: Control) -> ScaledForm:
    log = SparseLog(settings.policy.logs_every_node and control.monitored, control.detailed)
    return ScaledForm(problem, settings, log, rows_only=not settings.policy.plain_search)


def dual_method(form: ScaledForm, guess: Guess) -> DualSimplex:
    form.start_from(guess, slack_basis=True)
    dual = DualSimplex(form.basis)
    dual.pivot_tolerance = form.settings.pivot_tolerance
    return dual


def definite_relaxation(problem: Problem, control: Control) -> Relaxation | None:
    assert problem.hessian is not None
    if problem.n * (problem.n + problem.m) > LARGEST_DENSE or not problem.hessian.diagonal().all():
        return None
    from qpsolve.dense.curvature import Curvature
    from qpsolve.dense.dual.driver import DualDriver
    from qpsolve.dense.log import DenseLog
    from qpsolve.linalg.dense.selection import kernels_for
    from qpsolve.mip.relaxation.definite import DefiniteRelaxation

    curvature = Curvature(problem, kernels_for(problem.n))
    if curvature.definite is None or curvature.definite.condition > LARGEST_CONDITION:
        return None
    driver = DualDriver(
        problem, curvature.definite.R, None, curvature.kernels, DenseLog(False, False), DUAL_TOLERANCE
    )
    driver.load()
    return DefiniteRelaxation(driver, control)
