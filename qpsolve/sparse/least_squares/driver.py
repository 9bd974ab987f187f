"""Gradient projection where it applies and converges, and otherwise the QP with residual variables."""

from collections.abc import Callable

from qpsolve.model.guess import Guess
from qpsolve.model.problem import Problem
from qpsolve.model.solution import Solution
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import is_good_enough
from qpsolve.runtime.control import Control
from qpsolve.sparse.least_squares.gradient_projection import GradientProjection, is_suitable
from qpsolve.sparse.least_squares.residual_form import restored, with_residuals, with_residuals_at
from qpsolve.sparse.qp.driver import wants_active_set

Backend = Callable[[Problem, Settings, Guess, Control], Solution]


def solve_least_squares(
    problem: Problem, settings: Settings, guess: Guess, control: Control, solve_qp: Backend
) -> Solution:
    spent = guess.iterations
    if settings.method == "auto" and not wants_active_set(settings, guess) and is_suitable(problem):
        control.stage(spent, "Gradient projection, with conjugate gradients.")
        method = GradientProjection(problem, guess, control)
        solution = method.solve(settings.iteration_limit)
        if solution and (solution.status != "optimal" or is_good_enough(solution, problem, settings, False)):
            return solution
        spent = method.iterations
    control.stage(spent, "Each residual becomes a variable, with a row of its own.")
    start = with_residuals_at(guess, problem)._replace(iterations=spent)
    solution = restored(solve_qp(with_residuals(problem), settings, start, control), problem)
    solution.iterations = max(solution.iterations, spent)  # after presolve the count starts anew
    return solution
