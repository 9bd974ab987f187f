"""The sparse backend's entry point: set up, start, and iterate until the answer holds."""

from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import certified
from qpsolve.runtime.control import Control
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.log import SparseLog
from qpsolve.sparse.lp import SimplexDriver


def solve_sparse(problem: Problem, settings: Settings, guess: Guess, control: Control) -> Solution:
    log = SparseLog(control.logging, control.detailed)
    log.iteration = guess.iterations
    log.iteration_limit = settings.iteration_limit
    form = ScaledForm(problem, settings, log)
    if problem.hessian is not None or settings.method == "barrier":
        from qpsolve.sparse.qp.driver import solve_qp

        return solve_qp(form, guess, control)
    return certified(SimplexDriver(form, guess, control).attempt, problem, settings, log)
