"""A solve with lazy rows, around any solver: what is left once the search has asked about its own points.

Without integers, the problem is solved again with each answer of the function. With or without, a ray shows
nothing until the function has accepted points all along it.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from qpsolve.dispatch.plan import Plan
from qpsolve.linalg.arrays import Floats
from qpsolve.model.guess import Guess
from qpsolve.model.lazy import Inconclusive, LazyFunction, LazyRows
from qpsolve.model.optimality import primal_residual
from qpsolve.model.pieces import with_bounds_at
from qpsolve.model.problem import Problem
from qpsolve.model.solution import SOLVED, Solution, without_later_rows
from qpsolve.model.states import BASIC
from qpsolve.options.settings import Settings
from qpsolve.runtime.certify import accepted_residuals, leniency_of
from qpsolve.runtime.control import Control
from qpsolve.text.errors import InputError

STRIDE = 16.0  # each point along a ray is so many times as far as the last
LARGEST_DENOMINATOR = 10**6  # of the ratios between a ray's integers
FARTHEST = 1e20  # along a ray, whatever the Infinite Bound Size


def lazy_rows(function: LazyFunction, plan: Plan, wants_findings: bool) -> LazyRows:
    settings = plan.settings
    if not callable(function):
        raise InputError(f"lazy must be a function of x, not {type(function).__name__}")
    if settings.policy.manual_options:
        raise InputError(f"{settings.routine.name.upper()} has no lazy rows; leave out the routine")
    if wants_findings:
        raise InputError("explain and ranging need all the rows; add Result.lazy_rows to the problem first")
    return LazyRows(function, plan.problem, accepted_residuals(settings)[0], settings.infinite_bound)


class LazySolve:
    def __init__(self, lazy: LazyRows, settings: Settings, control: Control) -> None:
        self.lazy = lazy
        self.settings = settings
        self.control = control

    def run(self, problem: Problem, guess: Guess, solve: Callable[[Problem, Guess], Solution]) -> Solution:
        """The solution has the problem's own rows. One with a tally is from a search, which has asked."""
        iterations = 0
        while True:
            count = self.lazy.count
            larger = self.lazy.known.added_to(problem)
            solution = solve(larger, guess)
            iterations += solution.iterations
            try:
                if self.stands(solution, larger, count):
                    break
            except Inconclusive:
                message = "the point still violates the rows that the lazy function returned for it"
                solution = cut_short(solution, "numerical_error", message)
                break
            if status := self.limit_reached(solution, iterations):
                solution = cut_short(solution, status, "")
                break
            if solution.tally is None:
                guess = warm_guess(solution, problem.n, self.lazy.count - count)
            guess = guess._replace(is_users=False)
            self.control.stage(iterations, f"Solving again, with {self.lazy.count} lazy rows.")
        return replace(self.finished(solution, larger, problem), iterations=iterations)

    def limit_reached(self, solution: Solution, iterations: int) -> str:
        if self.control.reason_to_stop():
            return self.control.stopped_status
        is_spent = solution.tally is None and self.settings.iterations_left(iterations) == 0
        return "iteration_limit" if is_spent else ""

    def stands(self, solution: Solution, problem: Problem, count: int) -> bool:
        """`count` rows were known when the solve began."""
        problem = with_bounds_at(problem, solution.values[: problem.n])
        x = np.clip(solution.values[: problem.n], problem.lower, problem.upper)
        if solution.status != "unbounded":
            return solution.tally is not None or solution.status not in SOLVED or self.lazy.accepts(x)
        if self.lazy.count > count or (solution.tally is None and not self.lazy.accepts(x)):
            return False
        if solution.ray is None:
            return True
        return all(map(self.lazy.accepts, self.along(problem, x, solution.ray))) and self.lazy.count == count

    def along(self, problem: Problem, x: Floats, ray: Floats) -> Iterator[Floats]:
        """Feasible points, ever farther out, until they count as infinite."""
        step = whole_step(ray, problem)
        farthest = min(self.settings.infinite_bound, FARTHEST)
        while True:
            point = np.clip(x + step, problem.lower, problem.upper)
            if not primal_residual(problem, point, leniency_of(self.settings)) <= self.lazy.tolerance:
                raise InputError(
                    "the problem is unbounded with the lazy rows so far, and there is no point along its ray "
                    f"to show to the function; give {problem.describe(int(np.abs(ray).argmax()))} bounds"
                )
            yield point
            if np.abs(step).max() >= farthest:
                return
            step = STRIDE * step

    def finished(self, solution: Solution, larger: Problem, problem: Problem) -> Solution:
        if solution.tally is None and solution.status in SOLVED:
            solution.final_residuals = solution.residuals(
                larger.as_minimization(), leniency_of(self.settings)
            )
        if solution.status == "infeasible" and self.lazy.count:
            solution = replace(solution, farkas=None, message="no point satisfies the lazy rows as well")
        has_point = solution.status in SOLVED or (solution.tally is not None and solution.tally.has_point)
        is_accepted = has_point or (solution.status == "unbounded" and solution.ray is not None)
        return replace(without_later_rows(solution, problem), awaits_lazy_rows=not is_accepted)


def cut_short(solution: Solution, status: str, message: str) -> Solution:
    tally = solution.tally and solution.tally._replace(has_point=False, points=())
    return replace(solution, status=status, detail="", message=message, ray=None, tally=tally)


def warm_guess(solution: Solution, n: int, new_rows: int) -> Guess:
    """The new rows are inactive."""
    states = np.append(solution.states, np.full(new_rows, BASIC, np.int32))
    multipliers = np.append(np.nan_to_num(solution.multipliers), np.zeros(new_rows))
    return Guess(solution.values[:n].copy(), states[:n], states, True, multipliers)


def whole_step(ray: Floats, problem: Problem) -> Floats:
    """A multiple of the ray that keeps the integers whole."""
    moves = ray[problem.integers]
    if not moves.any():
        return ray / np.abs(ray).max()
    step = ray / np.abs(moves).max()
    ratios = np.unique(step[problem.integers]).tolist()
    multiple = math.lcm(
        *(Fraction(ratio).limit_denominator(LARGEST_DENOMINATOR).denominator for ratio in ratios)
    )
    step *= float(min(multiple, FARTHEST))
    step[problem.integers] = np.rint(step[problem.integers])
    return step
