"""The sparse backend's entry point: set up, start, and iterate until the answer holds."""

from qpsolve.model.guess import Guess, checked_start
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import certified
from qpsolve.runtime.control import Control
from qpsolve.sparse.form import ScaledForm
from qpsolve.sparse.log import SparseLog
from qpsolve.sparse.lp import PRIMAL_OPTIONS, SimplexDriver
from qpsolve.sparse.race import Race


def solve_sparse(problem: Problem, settings: Settings, guess: Guess, control: Control) -> Solution:
    log = SparseLog(control.logging, control.detailed)
    log.iteration = guess.iterations
    log.iteration_limit = settings.iteration_limit
    form = ScaledForm(problem, settings, log)
    if problem.hessian is not None:
        from qpsolve.sparse.qp.driver import solve_qp

        return solve_qp(form, guess, control)
    if settings.method == "barrier" and not has_its_basis(form, guess):
        from qpsolve.sparse.barrier.kkt import KKT
        from qpsolve.sparse.barrier.lp import by_barrier

        if (solution := by_barrier(form, KKT(form.H, form.A), control)) is not None:
            return solution
        log.stage("The barrier method does not converge.")
        guess = checked_start(None, problem)
    elif is_open_to_any_method(settings, guess):
        return Race(form, control).solve(guess)
    return certified(SimplexDriver(form, guess, control).attempt, problem, settings, log)


def has_its_basis(form: ScaledForm, guess: Guess) -> bool:
    """Whether a warm start is optimal, or is the barrier's own answer on its way back from presolve."""
    from qpsolve.sparse.barrier.driver import start_as_solution

    if guess.states is None:
        return False
    return guess.iterations > 0 or start_as_solution(guess, form, exact=False) is not None


def is_open_to_any_method(settings: Settings, guess: Guess) -> bool:
    if settings.method != "auto" or settings.policy.primal_only or guess.given:
        return False
    return not any(map(settings.is_chosen, PRIMAL_OPTIONS))
